"""One counterexample, shown so that a reader can follow it on paper or replay it."""

import shlex
from itertools import zip_longest

from hffavrp import markdown as md
from hffavrp.solution import Exchange, Solution
from verify.claims import EXACT, ONE_PAIR
from verify.oracles import leads
from verify.result import Counterexample
from verify.subjects.command import Command

_STEPS, _ENTRIES = 20, 30  # Longer sequences are cut; longer solutions are not shown step by step.


def describe(case: Counterexample) -> str:
    a, b = case.solutions[:2]
    origin = "found at nc={}, nv={}".format(*case.found_at)
    if (a.nc, a.nv) != case.found_at:
        origin += f", shrunk to nc={a.nc}, nv={a.nv}"
    return md.document(
        f"**{case.claim.name}** ({origin}; re-checked by {' and '.join(case.checked_by)}). "
        + md.text(case.summary()),
        md.block(case.listing()),
        _side_by_side(case, a, b) if case.claim in ONE_PAIR else "",
        md.block("\n".join(map(shlex.join, case.replays())), "sh"),
    )


def steps(a: Solution, exchanges: list[Exchange]) -> list[str]:
    """Each exchange with the solution it gives."""
    entries, lines = list(a), []
    for i, j in exchanges[:_STEPS]:
        entries[i], entries[j] = entries[j], entries[i]
        lines.append(f"({i}, {j})" + f"  {' '.join(map(str, entries))}" * (len(a) <= _ENTRIES))
    return lines + [f"and {len(exchanges) - _STEPS} more"] * (len(exchanges) > _STEPS)


def _side_by_side(case: Counterexample, a: Solution, b: Solution) -> str:
    columns = {"A shortest sequence": case.shortest}
    own = case.subject.exchanges(a, b)
    if own is not None:
        columns = {f"Exchanges of {md.code(case.subject.name)}": own} | columns
    cells = zip_longest(*([*map(md.code, steps(a, c))] for c in columns.values()), fillvalue="")
    rows = [[k, *row] for k, row in enumerate(cells, 1)]
    astray = own is not None and not leads(a, own, b)
    return md.document(
        md.table(["Step", *columns], rows) if rows else "",
        "The algorithm's swaps are not a path of legal exchanges from a to b." * astray,
    )


def pytest_case(case: Counterexample) -> str:
    """A test that fails until a foreign subject is right on the pair."""
    assert case.claim is EXACT
    a, b = map(list, case.solutions)
    subject, name = case.subject, "def test_exchange_distance():"
    if case.failure:  # A crash or a hang must not take pytest with it.
        lines = [
            *("import subprocess", "import sys", "", "", name),
            f"    replay = {case.replays()[0]!r}",
            "    assert subprocess.run([sys.executable, '-m', *replay]).returncode == 0",
        ]
    elif isinstance(subject, Command):
        request = "{} | {}\n\n".format(*case.solutions)
        lines = [
            *("import subprocess", "", "", name),
            f"    request = {request!r}",
            f"    reply = subprocess.check_output({subject.argv!r}, input=request, text=True)",
            f"    assert int(reply) == {case.true}",
        ]
    else:
        place, _, function = subject.name.rpartition(":")
        first, dot, rest = function.partition(".")
        if place.endswith(".py"):
            head = ["import runpy", "", "", "def test_exchange_distance(monkeypatch):"]
            head += [f"    monkeypatch.syspath_prepend({place.rpartition('/')[0] or '.'!r})"]
            head += [f"    distance = runpy.run_path({place!r})[{first!r}]{dot}{rest}"]
            function = "distance"
        else:
            head = [f"from {place} import {first}", "", "", name]
        lines = [*head, f"    assert {function}({a}, {b}) == {case.true}"]
    return "\n".join(lines)
