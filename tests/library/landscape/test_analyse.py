"""`hffavrp.analyse`, as a notebook would use it."""

import json
import pickle
from itertools import combinations, repeat

import numpy as np
import pytest
from scipy import stats

from hffavrp import (
    BrokenPairs,
    InputError,
    Instance,
    Relocate,
    Solution,
    analyse,
    broken_pairs,
    random_solution,
    read_solutions,
)
from tests.paths import FLEET, HILLSIDE

ROUTES = [[4, 1], [], [5, 6, 3, 2]]


def one_van(coordinates, **more):
    return Instance.from_arrays([1] * (len(coordinates) - 1), 99, coordinates=coordinates, **more)


def titles(figure):
    return [axes.get_title() for axes in figure.axes]


@pytest.fixture(scope="module")
def mixed():
    """Random tours, and descents from them: two groups far apart in cost."""
    rng = np.random.default_rng(0)
    instance = one_van(rng.random((21, 2)))
    return analyse(instance, [random_solution(20, 1, rng) for _ in range(12)], sample=25, steps=999)


def test_it_gives_the_commands_json_and_text(command, hillside, monkeypatch):
    monkeypatch.setattr("hffavrp.commands.landscape.render", lambda draw: b"")
    pool = {f"pool.txt:{k}": s for k, s in enumerate(read_solutions(FLEET / "pool.txt"), 1)}
    study = analyse(hillside, pool, Relocate.of(hillside), np.int64(9), 500, seed=3)
    words = ("landscape", HILLSIDE, FLEET / "pool.txt", "--operator", "relocate", "--sample", 9)
    printed, _ = command(*words, "--steps", 500, "--seed", 3, "--json")
    del printed["report"]
    assert study.to_json() == printed == json.loads(json.dumps(study.to_json()))
    assert f"{study}\n" == command(*words, "--steps", 500, "--seed", 3)[0]
    assert str(pickle.loads(pickle.dumps(study))) == str(study)


def test_any_form_is_padded_to_the_fleet_and_a_name_means_its_defaults(hillside):
    short = [[1, 2, 3], [4, 5, 6]]
    for given in ([short], np.array([short]), iter([Solution(short)]), ["0 1 2 3 0 4 5 6 0"]):
        study = analyse(hillside, given, steps=100)
        assert study.solutions == [Solution([*short, []])]
    assert study.to_json()["kinds"] == [*"112"] and "of 2 kinds" in str(study)
    study = analyse(hillside, [ROUTES], "relocate", steps=100)
    assert study.to_json()["kinds"] is None and "all vehicles differ" in str(study)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"instance": None}, "expected an Instance"),
        ({"instance": str(HILLSIDE)}, "expected an Instance"),
        ({"solutions": None}, "expected a collection"),
        ({"solutions": {}}, "empty"),
        ({"solutions": ROUTES}, "routes of one solution"),
        ({"solutions": {"a": ROUTES, "b": [[1]]}}, r"solutions\['b'\]: the solution has 1 cust"),
        ({"solutions": [ROUTES, [*ROUTES, []]]}, r"solutions\[1\]: the solution has 4 routes"),
        ({"solutions": ["0 1 2 3 4 5 6 0", "0 1 2 3 4 5 6 0 0"]}, "different sizes"),
        ({"solutions": repeat(ROUTES)}, "past the limit of 2,000"),
        ({"solutions": [[[1, 2, 3, 4, 5, 6]]], "sample": 1}, "none of those given is"),
        ({"operator": "broken-pairs"}, "not a move"),
        ({"operator": BrokenPairs()}, "not a move"),
        ({"operator": "swap"}, "operator must be"),
        ({"operator": Relocate([1, 2])}, "one label for each vehicle"),
        *(({"sample": n}, "sample must be an integer") for n in (-1, True, 1.0, 10**9)),
        *(({"steps": n}, "steps must be an integer") for n in (99, 10**7 + 1, "100")),
        *(({"seed": n}, "seed must be an integer") for n in (-1, None)),
    ],
)
def test_refusals_name_the_cause_and_no_flag(hillside, change, cause):
    with pytest.raises(InputError, match=cause) as caught:
        analyse(**{"instance": hillside, "solutions": [ROUTES]} | change)
    assert "--" not in str(caught.value)


def test_limits_come_before_any_solution_is_read():
    instance = one_van([(0, 0), (1, 1)], nv=99_999)
    with pytest.raises(InputError, match=r"1,500 solutions with nc \+ nv = 100,000"):
        analyse(instance, ["0 1 0", "0 1 0", *[None] * 1_498])
    with pytest.raises(InputError, match="limit with descents is 2,000"):
        analyse(instance, ["0 1 0"], sample=1)


def test_each_group_has_its_own_statistics_and_the_pooled_ones_are_not_shown(mixed):
    found = mixed.to_json()
    rows, measure = found["solutions"], found["broken_pairs"]
    shown = [str(mixed), mixed._repr_html_(), " ".join(titles(mixed.plot()))]
    for key in ("given", "descents"):
        members = [k for k, row in enumerate(rows) if row["sampled"] == (key == "descents")]
        others = [k for k in members if k not in found["best"]]
        r = stats.pearsonr([rows[k]["cost"] for k in others], np.take(measure["to_best"], others))
        low, high = r.confidence_interval()
        group = measure[key]
        assert [group["fdc"], *group["fdc_interval"]] == pytest.approx([r.statistic, low, high])
        assert group["fdc_solutions"] == len(others)
        assert all(f"{low:.2f} to {high:.2f}" in text for text in shown)
        pairs = combinations([mixed.solutions[k] for k in members], 2)
        mean = np.mean([broken_pairs(a, b, directed=False) for a, b in pairs])
        assert group["spread"]["mean"] == pytest.approx(mean)
    # Pooled, the random tours would pass for unsaturated, and cost for all but linear in distance.
    assert measure["given"]["saturated"] and not measure["saturated"]
    assert "broken-pairs distance is saturated: it puts the given solutions" in str(mixed)
    assert measure["fdc"] > 0.9 and not any(f"{measure['fdc']:.2f}" in text for text in shown)
    assert "from 12 starts" in str(mixed)


def test_the_figures_draw_the_numbers_of_the_json(mixed):
    found = mixed.to_json()
    costs = np.array([row["cost"] for row in found["solutions"]])
    given = mixed.plot("cost").axes[0].collections[0].get_offsets()
    assert given[:, 0].tolist() == found["exchange"]["to_best"][:12]
    assert given[:, 1].tolist() == pytest.approx(100 * (costs[:12] - costs.min()) / costs.min())
    axes, scaling = mixed.plot("map").axes[1], found["relocate"]["map"]
    assert axes.collections[1].get_offsets().tolist() == scaling["coordinates"][:12]
    assert f"capture {scaling['captured']:.0%}" in axes.get_title()
    assert ["saturated" in title for title in titles(mixed.plot("map"))] == [
        found[name]["given"]["saturated"] for name in ("exchange", "relocate", "broken_pairs")
    ]
    with pytest.raises(InputError, match="choose from cost, spread, map, walk"):
        mixed.plot("maps")


def test_a_best_cost_of_zero_has_no_gap():
    instance = Instance.from_arrays([1, 1], 2, lengths=[[0, 0, 5], [5, 0, 0], [0, 5, 0]])
    axes = analyse(instance, ["0 1 2 0", "0 2 1 0"], steps=100).plot().axes[0]
    assert axes.get_ylabel() == "cost" and axes.collections[0].get_offsets()[0, 1] == 15


def test_a_slow_drift_is_warned_of_and_a_plain_tour_is_not():
    """The number of customers on the dearer van changes far more slowly than their order."""
    places = np.random.default_rng(0).random((21, 2))
    slow = Instance.from_arrays([1] * 20, 20, coordinates=places, unit_costs=[1, 1.4])
    for instance, far in ((slow, True), (one_van(places), False)):
        study = analyse(instance, [[list(range(1, 21))]], "relocate", steps=30_000)
        assert study.to_json()["walk"]["far_from_exponential"] is far
        assert ("far from exponential" in str(study)) is far
        assert ("far from exponential" in titles(study.plot("walk"))) is far


def test_it_shows_itself_briefly_and_as_tables(mixed):
    assert repr(mixed).startswith("<LandscapeStudy of 'unnamed': given=12, descents=")
    assert mixed._repr_html_().count("<table>") == 3
