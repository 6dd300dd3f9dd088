"""The README's picture and the manual's table of solver runs say what the code says."""

import runpy
from importlib.metadata import version
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from hffavrp import Relocate, Solution, cdist, read_instance, read_solution
from tests.paths import ROOT

FIGURES = ROOT / "docs" / "figures"


def test_the_readme_draws_a_shortest_sequence_of_exchanges():
    script, figure = runpy.run_path(str(FIGURES / "draw.py")), Figure()
    script["draw"](figure)
    steps = []
    for axes in figure.axes:
        cells = (text for text in axes.texts if text.get_fontweight() == "bold")
        steps.append(Solution([int(cell.get_text()) for cell in cells]))
        arrows = [(t.xyann, t.xy) for t in axes.texts if not t.get_text()]
        places = [script["PLACES"][entry] for entry in steps[-1]]
        assert arrows[: len(places) - 1] == list(pairwise(places))
    assert all(b in a.neighbours() for a, b in pairwise(steps))
    nearer = {steps[0]}
    for _ in steps[2:]:
        nearer |= {t for s in nearer for t in s.neighbours()}
    assert steps[-1] not in nearer and f"is {len(steps) - 1}:" in figure.get_suptitle()
    with Image.open(FIGURES / "distance.png") as committed:
        assert committed.info["Description"] == " -> ".join(map(str, steps))


@pytest.mark.slow
def test_the_table_of_solver_runs(benchmarks):
    pytest.importorskip("pyvrp")
    from benchmarks.solver_runs import rows, solver_runs

    path, manual = benchmarks / "X148-HVRP.vrp", (ROOT / "docs" / "landscape.md").read_text()
    runs, best = solver_runs(path), read_solution(path.with_suffix(".sol"))
    kinds = Relocate.of(read_instance(path)).kinds
    operators = None, Relocate(), Relocate(kinds), Relocate(kinds, reversible=True)
    distances = np.array([cdist([best], runs, operator=op)[0] for op in operators])
    # The means of another 40 short runs, rounded. Two such means differ by chance.
    margin = 0.5 + 3 * distances.std(axis=1) * (2 / len(runs)) ** 0.5
    assert (abs(distances.mean(axis=1) - [144, 143, 105, 93]) <= margin).all(), distances.mean(
        axis=1
    )
    if f"PyVRP {version('pyvrp')}," in manual:
        for row in rows(path, runs):
            assert f"| {' | '.join(row)} |" in manual
