"""The part of a report that says what was covered, and by what method."""

from typing import Any

from hffavrp.presentation import markdown as md
from verify.judging.result import Result
from verify.subjects.base import BuiltIn

_SHRINKING = (
    "**Counterexamples** are shrunk to the fewest entries, then the shortest distance. The subject "
    "is then asked again and the true distance re-checked."
)


def exhaustive(result: Result) -> list[str]:
    facts = result.facts
    sizes = [size for size in facts["sizes"] if size["layer_sizes"]]
    checks = facts["oracle_checks"]
    inexact = [name for name, found in result.algorithms.items() if found.wrong]
    by_size = md.table(
        ["nc", "nv", "Ordered pairs", *map(md.code, inexact)],
        [[s["nc"], s["nv"], s["pairs"], *(s["wrong"][name] for name in inexact)] for s in sizes],
    )
    return [
        *["## Wrong pairs by size", by_size] * (len(sizes) > 1 and bool(inexact)),
        "## Layer sizes",
        layers(sizes),
        "## Method",
        f"**Pairs.** {facts['pairs_evaluated']:,} pairs were evaluated, and stand for "
        f"{facts['pairs_covered']:,} of the {facts['pairs']:,} in scope. {_why(result)}",
        "**Truth.** Breadth-first search over the graph of all solutions. "
        + (
            "Each first solution has a search of its own."
            if facts["symmetry"] == "none"
            else result.operator.symmetry_text
        )
        + f" CP-SAT confirmed {checks['cpsat']:,} pairs drawn from every layer"
        + f", and a plain BFS {checks['bfs-plain']:,} of them" * bool(checks["bfs-plain"])
        + "."
        + _undecided(facts),
        "**Axioms.** Identity is checked on each pair evaluated. Symmetry and the triangle "
        "inequality are checked directly, on every pair and triple, where the size allows. "
        "Elsewhere they follow for an exact function from those of shortest paths; an inexact one "
        "is searched near its smallest error, and is inconclusive if that finds nothing.",
        _SHRINKING,
    ]


def layers(sizes: list[dict[str, Any]]) -> str:
    """How many solutions lie at each distance from any one, and the diameter beside nc."""
    rows = [
        [
            *(size[key] for key in ("nc", "nv", "solutions")),
            size["diameter"] if size["diameter"] == size["nc"] else f"**{size['diameter']}**",
            ", ".join(map(str, size["layer_sizes"])),
        ]
        for size in sizes
    ]
    header = [
        "nc",
        "nv",
        "Solutions",
        "Diameter",
        "Solutions at distance 0, 1, 2, ... from any one",
    ]
    differs = any(size["diameter"] != size["nc"] for size in sizes)
    return md.table(header, rows) + "\n\nA diameter in bold is not nc." * differs


def _why(result: Result) -> str:
    if result.facts["symmetry"] != "renaming":
        return "No symmetry of the subject is assumed."
    reason = (
        "The built-in algorithms compare customers only for equality, so renaming them changes no "
        "result."
        if isinstance(result.subject, BuiltIn)
        else "**By `--assume-symmetry` the user vouches that renaming the customers changes no "
        "result; this run did not check that.**"
    )
    return (
        f"{reason} Only first solutions with their customers in increasing order are evaluated, "
        "against every second solution, and each pair counts nc! times."
    )


def sampled(result: Result) -> list[str]:
    facts = result.facts
    checks, confirmed, sources = (
        facts["oracle_checks"],
        facts["planted_confirmed"],
        facts["sources"],
    )
    inexact = [name for name, found in result.algorithms.items() if found.wrong]
    ranges = {
        "small": "nc 1-6, nv 1-5",
        "medium": "nc 7-64, nv 1-80",
        "paper": "the nine sizes of the paper's Table 2",
        "large": "nc 65-1000, nv 1-500",
        "requested": "as requested",
    }
    return [
        "## Coverage",
        md.table(
            ["Sizes", "Trials", *(f"{md.code(name)} wrong" for name in inexact)],
            [
                [ranges[family], found["trials"], *(found["wrong"][name] for name in inexact)]
                for family, found in facts["families"].items()
            ],
        ),
        md.table(
            ["Distance, % of the size's largest", *(f"{k}-{k + 10}" for k in range(0, 100, 10))],
            [["Trials", *facts["distance_tenths"]]],
        ),
        md.table(["With", *facts["traits"]], [["Trials", *facts["traits"].values()]]),
        "## Method",
        f"**Pairs.** {sources['planted']:,} were planted at a chosen distance, "
        f"{sources['uniform']:,} drawn uniformly and {sources['paper']:,} made by the paper's "
        "generator. Each has a third solution for the triangle inequality; for most planted pairs "
        "it lies on a shortest path, where the inequality is tight.",
        "**Truth** never comes from an algorithm or the closed form. BFS gave it in "
        f"{checks['bfs']:,} trials, CP-SAT in {checks['cpsat']:,} and planting in "
        f"{checks['planted']:,}; where several apply they must agree. BFS confirmed "
        f"{confirmed['bfs']:,} planted distances and CP-SAT {confirmed['cpsat']:,}."
        + _undecided(facts),
        _SHRINKING,
    ]


def _undecided(facts: dict[str, Any]) -> str:
    undecided = facts["oracle_undecided"]
    return f" CP-SAT ran out of time on {undecided:,} pairs." * bool(undecided)
