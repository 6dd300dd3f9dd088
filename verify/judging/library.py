"""Make sure of what users call: `exact`, and the public functions around the kernels.

A campaign reaches a kernel through one loop. `distance`, `pdist` and `cdist` have loops and
conversions of their own, so each run puts a sample through them too.
"""

import numpy as np

import hffavrp
from hffavrp.solution import entries_of
from verify.campaigns.base import Campaign
from verify.campaigns.tally import Tally
from verify.operators.base import Operator
from verify.subjects.base import BuiltIn
from verify.terms.claims import CLAIMS
from verify.terms.sizes import Size
from verify.truth import Disagreement, agreed

_TRIALS = 8  # Their pairs lie at all distances, unlike those of the uniform solutions beside them.


def require_sound_library(campaign: Campaign, tally: Tally) -> int:
    """Raise a Disagreement if the library is wrong. Returns the number of answers checked."""
    methods = {"exact"}
    if isinstance(campaign.subject, BuiltIn):
        methods.add(campaign.subject.name)
        for claim in CLAIMS:
            if found := tally.simplest("exact", claim.name):
                a, b = map(hffavrp.Solution, found.solutions[:2])
                said = ", ".join(
                    f"f({','.join(leg)}) = {v}"
                    for leg, v in zip(claim.legs, found.values, strict=True)
                )
                raise Disagreement(a, b, {"the truth": found.true, "hffavrp's own `exact`": said})
    operator = campaign.operator
    sizes = {
        Size(5, operator.metric.fleet or 3),
        Size(200, operator.metric.fleet or 20),
        campaign.largest(),
    }
    return sum(_sample(operator, size, sorted(methods)) for size in sorted(sizes))


def _sample(operator: Operator, size: Size, methods: list[str]) -> int:
    rng, room = np.random.default_rng(size), 50_000 // sum(size)
    trials = [operator.draw(rng, size, solved=False) for _ in range(min(_TRIALS, 1 + room // 3))]
    solutions = [s for trial in trials for s in (trial.a, trial.b, trial.c)]
    solutions += [hffavrp.random_solution(*size, rng) for _ in range(min(room, sum(size), 200))]
    rows = np.array([entries_of(s) for s in solutions])
    i, j = np.indices((len(rows), len(rows)))
    few = i[0, 1 : 3 * _TRIALS]
    checked = 0
    for method in methods:
        options = {"method": method, **operator.keywords()}
        wanted = np.array([operator.paired(method, rows[k], rows) for k in i])
        for k, trial in enumerate(trials):
            if method == "exact" and trial.known is not None:
                answers = {operator.known_by: trial.known, "`exact`": int(wanted[3 * k, 3 * k + 1])}
                agreed(trial.a, trial.b, answers)
        calls = {
            "pdist": (hffavrp.pdist(rows, **options), i[i < j], j[i < j]),
            "cdist": (hffavrp.cdist(solutions[1:], rows, **options), i[1:], j[1:]),
        }
        for form in (list, np.array, hffavrp.Solution):
            given = [(form(solutions[k - 1]), form(solutions[k])) for k in few]
            got = np.array([hffavrp.distance(a, b, **options) for a, b in given])
            calls[f"distance on a {form.__name__}"] = got, few - 1, few
        for name, (got, xs, ys) in calls.items():
            if got.shape != xs.shape:
                raise RuntimeError(f"hffavrp.{name} gave the shape {got.shape}, not {xs.shape}")
            for k in np.flatnonzero(got != wanted[xs, ys]).tolist():
                x, y = xs.flat[k], ys.flat[k]
                said = {f"the kernel of {method}": wanted[x, y], f"hffavrp.{name}": got.flat[k]}
                raise Disagreement(solutions[x], solutions[y], said)
            checked += got.size
    return checked
