"""What each distance makes of independent PyVRP runs: the table of docs/landscape.md.

    python -m benchmarks.solver_runs X148-HVRP.vrp X-n101-k25.vrp

The seeds and the number of iterations are fixed, so one version of PyVRP always gives the same
table. Each instance needs its best-known solution beside it, as a .sol file of the same name.
"""

import argparse
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import pyvrp
from pyvrp.stop import MaxIterations

from hffavrp import Solution, read_instance, read_solution
from hffavrp.formats.routes import Loaded
from hffavrp.landscape.analysis import Settings, analyse
from hffavrp.landscape.report import named_measures
from hffavrp.landscape.statistics import Undefined
from hffavrp.presentation import markdown

RUNS, ITERATIONS = 40, 500
HEADER = [
    "Instance",
    "Distance",
    "To the best",
    "Between solutions",
    "Random",
    "Share",
    "Correlation",
]


def solver_runs(path: Path, runs: int = RUNS, iterations: int = ITERATIONS) -> list[Solution]:
    """The best solution of each run, for the seeds 1, 2, ..."""
    data = pyvrp.read(path, "exact")
    results = (
        pyvrp.solve(data, MaxIterations(iterations), seed, collect_stats=False, display=False)
        for seed in range(1, runs + 1)
    )
    return [Solution.from_pyvrp(result.best, data) for result in results]


def rows(path: Path, runs: list[Solution]) -> Iterator[list[str]]:
    instance = read_instance(path)
    solutions = [read_solution(path.with_suffix(".sol"), instance), *runs]
    if instance.nv is None:
        # PyVRP then has a vehicle for each customer. Unused ones would distort the baseline.
        used = [[route for route in solution.routes if route] for solution in solutions]
        nv = max(map(len, used))
        solutions = [Solution.from_routes(routes + [[]] * (nv - len(routes))) for routes in used]
    given = [Loaded(str(seed), solution, None) for seed, solution in enumerate(solutions)]
    landscape = analyse(instance, given, Settings(None, False, sample=0, steps=100, seed=0))
    if landscape.best[:1] != [0] or not all(point.feasible for point in landscape.points):
        raise SystemExit(f"{path}: a solution is infeasible, or a run beats the .sol file")
    for name, m in named_measures(landscape).items():
        assert m.to_best is not None
        means = (f"{values.mean():.0f}" for values in (m.to_best[1:], m.pairs, m.random_pairs))
        share = f"{m.share_of_random:.0%}{', saturated' if m.saturated is True else ''}"
        r = "undefined" if isinstance(m.correlation, Undefined) else f"{m.correlation:.2f}"
        yield [markdown.text(path.stem), name, *means, share, r]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("instances", nargs="+", type=Path, metavar="INSTANCE")
    paths = parser.parse_args().instances
    for file in (*paths, *(path.with_suffix(".sol") for path in paths)):
        if not file.is_file():
            parser.error(f"there is no file {file}")
    print(markdown.table(HEADER, [row for path in paths for row in rows(path, solver_runs(path))]))
    print(f"\nPyVRP {metadata.version('pyvrp')}, {RUNS} runs of {ITERATIONS} iterations.")


if __name__ == "__main__":
    main()
