import re

import numpy as np
import pytest
from matplotlib.figure import Figure

from hffavrp import InputError, Relocate, Solution, distance, random_solution, read_instance
from hffavrp.diff import as_rows, on_map
from hffavrp.diff.changes import changes_between as compare
from hffavrp.distances.operators import metric_of
from tests.library.landscape.plain import scattered
from tests.paths import FLEET, HILLSIDE

BEST = FLEET / "best.sol"
VARIANTS = {
    (): Relocate(),
    ("--kinds", "identical"): Relocate("identical"),
    ("--kinds", "1,2,1,2,2", "--reversible"): Relocate([1, 2, 1, 2, 2], reversible=True),
}


@pytest.mark.parametrize("options", VARIANTS)
@pytest.mark.parametrize("seed", range(6))
def test_the_moves_are_the_fewest_and_explain_every_change(command, seed, options):
    a, b = random_solution(9, 5, seed), random_solution(9, 5, seed + 100)
    found, _ = command("diff", a, b, *options, "--json")
    moved = {move["customer"] for move in found["moves"]}
    assert len(moved) == len(found["moves"]) == distance(a, b, operator=VARIANTS[options])
    out, _ = command("diff", a, b, *options)
    for move in found["moves"]:
        for solution, at in ((a, move["from"]), (b, move["to"])):
            assert solution.routes[at["route"] - 1][at["stop"] - 1] == move["customer"]
        places = (f" +route {at['route']}, stop {at['stop']}" for at in (move["from"], move["to"]))
        match = next(pair["a"] for pair in found["routes"] if pair["b"] == move["to"]["route"])
        renumbered = any(pair["a"] != pair["b"] for pair in found["routes"] if not pair["same"])
        end = f" +route {match}" * renumbered
        assert re.search(f"^  {move['customer']}{''.join(places)}{end}$", out, re.M)
    for pair in found["routes"]:
        before, after = a.routes[pair["a"] - 1], b.routes[pair["b"] - 1]
        assert pair["customers"] == {"a": before, "b": after}
        after = after[::-1] if pair["reversed"] else after
        staying = [customer for customer in before if customer not in moved]
        assert staying == [customer for customer in after if customer not in moved]
        assert (pair["kept"], pair["same"]) == (len(staying), before == after)
    for side in "ab":
        assert sorted(c for pair in found["routes"] for c in pair["customers"][side]) == [
            *range(1, 10)
        ]


def test_cost_and_load_change_route_by_route(command, hillside):
    other = Solution("0 0 1 0 5 4 6 3 2 0")
    found, _ = command("diff", BEST, other, "--instance", HILLSIDE, "--json")
    # The van drives 14 + 15 + 9 and then 12 + 9; the lorry 23 + 12 and then 23 + 8 + 22 to reach 6.
    van, lorry = found["routes"]
    assert (van["a"], van["b"], van["load"]["change"], van["cost"]["change"]) == (1, 2, -3, -34)
    assert (lorry["load"], lorry["cost"]["change"]) == ({"a": 13, "b": 16, "change": 3}, 54)
    assert found["cost"] == {"a": 300, "b": hillside.cost(other), "change": 20}
    assert van["cost"]["a"] + lorry["cost"]["a"] == 300
    assert (found["feasible"], found["ignored"]) == ({"a": True, "b": False}, [])
    out, _ = command("diff", BEST, other, "--instance", HILLSIDE, "--rule", "hundredths")
    assert "change +0.20 (+6.667%)" in out and "B no (1 route overloaded: 3)" in out
    assert "-0.34" in out


def test_nothing_changed(command):
    out, _ = command(
        "diff", BEST, FLEET / "other-van.sol", "--instance", HILLSIDE, "--plot", "d.pdf"
    )
    assert "move: 0 of 6" in out and "1=2 3=3" in out and "Moves" not in out


def test_a_route_that_changes_its_kind_of_vehicle_is_named(command):
    run = ("diff", "0 1 2 0 0 3 0 0", "0 0 3 0 0 2 1 0", "--kinds", "a,b,b,c")
    assert command(*run, "--json")[0]["handed_over"] == []
    assert command(*run, "--reversible", "--json")[0]["handed_over"] == [{"a": 1, "b": 4}]
    out, _ = command(*run, "--reversible")
    assert "moved whole\n  1=4" in out and "Moves to another kind of vehicle: 2." in out
    assert "on another vehicle, so" in command("diff", "0 1 0 0", "0 0 1 0")[0]
    figure = Figure()
    found = compare(*map(Solution, run[1:3]), metric_of(Relocate(list("abbc"))), None)
    on_map.draw(found, np.eye(4, 2), ("A", "B"), figure)
    assert figure.get_suptitle().endswith("Moves to another kind of vehicle: 2.")


def test_one_rule_costs_both_and_what_is_ignored_is_named(command, write):
    instance = write(HILLSIDE.read_text().replace("EOF", "DISTANCE : 5"), "i.vrp")
    stating = write(BEST.read_text().replace("300", "3.00"), "b.sol")
    run = ("diff", "0 4 1 0 0 5 6 3 2 0", stating, "--instance", instance)
    found, _ = command(*run, "--json")
    assert (found["rule"], found["cost"]["a"], found["ignored"]) == ("hundredths", 3, ["DISTANCE"])
    assert "Feasible (ignoring DISTANCE): A yes, B yes." in command(*run)[0]


def test_the_default_rule_is_explained_if_no_cost_is_stated(command, write):
    run = ("diff", "0 1 2 0", "0 2 1 0", "--instance", write(scattered(2, capacity=2)))
    assert "no cost is stated" in command(*run)[1]
    assert command(*run, "--rule", "rounded")[1] == ""


def test_the_map_marks_the_moved_customers_on_both_sides(write):
    points = read_instance(write(scattered(5, capacity=5))).coordinates
    a, b = Solution("0 1 2 3 0 4 0 5 0"), Solution("0 5 0 1 3 0 4 2 0")
    figure = Figure()
    on_map.draw(compare(a, b, metric_of(Relocate("identical")), None), points, ("A", "B"), figure)
    for axes, drawn in zip(figure.axes, ([[1, 2, 3], [4]], [[1, 3], [4, 2]]), strict=True):
        *_, paths, _, rings = axes.collections
        assert [p.vertices.tolist() for p in paths.get_paths()] == [
            points[r].tolist() for r in drawn
        ]
        assert rings.get_offsets().tolist() == [points[2].tolist()]
        assert [label.get_text() for label in axes.texts] == ["2"]


@pytest.mark.parametrize("seed", range(10))
def test_rows_spell_both_routes_and_align_those_that_stay(seed):
    a, b = random_solution(20, 3, seed), random_solution(20, 3, seed + 100)
    found = compare(a, b, metric_of(Relocate("identical", reversible=True)), None)
    moved = {item.customer for item in found.moved}
    for pair in found.pairs:
        top, bottom = np.array(as_rows.aligned(pair, moved)).T
        assert top[top > 0].tolist() == pair.before
        assert bottom[bottom > 0].tolist() == pair.after[:: -1 if pair.reversed else 1]
        assert set(top[top == bottom]) == set(pair.before) - moved


def test_rows_that_do_not_fit_are_owned_up_to(command, tmp_path, monkeypatch):
    monkeypatch.setattr(as_rows, "_MAX_STRIPS", 2)
    for other, remark in (
        ("0 1 0 2 0 3 0 4 0", "Only the first rows fit."),
        ("0 1 0 2 0 3 4 0 0", "Rows without a move are left out."),
        ("0 4 0 1 0 3 0 2 0", "Moves that start further down: 1."),
    ):
        command("diff", "0 1 0 2 0 3 0 4 0", other, "--plot", "d.svg")
        assert remark in (tmp_path / "d.svg").read_text()


@pytest.mark.parametrize("places", ["1 0 0\n2 0 0\n3 0 0", "1 0 0\n2 0 1\n3 0 2", None])
def test_odd_maps_and_names_are_drawn(command, write, tmp_path, places):
    text = f"CAPACITY: 2\nDEMAND_SECTION\n1 0\n2 1\n3 1\nNODE_COORD_SECTION\n{places}"
    instance = ("--instance", write(text, "i.vrp")) if places else ()
    write("0 1 2 0 0", "$^_{$.txt")
    command("diff", "$^_{$.txt", "0 1 0 2 0", *instance, "--plot", "d.svg")
    picture = (tmp_path / "d.svg").read_text()
    assert "A: $^_{$.txt" in picture and ("depot" in picture) == bool(places)


def test_refusals_come_before_any_file(command, write, tmp_path):
    precious = write("0 1 0", "in.png")
    for words, cause in (
        ((precious, "0 1 0", "--plot", precious), "it is the input"),
        ((precious, precious, "--plot", "d.jpg"), r"must end in \.png"),
        ((precious, BEST, "--plot", "d.png"), "different sizes"),
        (("0 1 0", "0 1 0 0"), "different sizes"),
        ((BEST, BEST, "--kinds", "1,2", "--plot", "d.png"), "2 labels for 3 vehicles"),
        ((BEST, BEST, "--rule", "rounded"), "--rule needs --instance"),
    ):
        with pytest.raises(InputError, match=cause):
            command("diff", *words)
    assert list(tmp_path.iterdir()) == [precious] and precious.read_text() == "0 1 0"


def test_a_literal_may_be_longer_than_a_file_name(command, write):
    write("old", "d.png")
    a = random_solution(200, 3, 0)
    assert command("diff", a, a, "--plot", "d.png", "--json")[0]["distance"] == 0


def test_the_two_best_known_solutions_of_x148(command, benchmarks):
    pair = [benchmarks / f"X148-HVRP{age}.sol" for age in ("", ".older")]
    found, _ = command("diff", *pair, "--instance", benchmarks / "X148-HVRP.vrp", "--json")
    assert (found["distance"], found["cost"]["a"]) == (35, pytest.approx(80285.27, abs=0.01))
    assert sum(pair["same"] for pair in found["routes"]) == 40
    changes = sum(pair["cost"]["change"] for pair in found["routes"])
    assert changes == pytest.approx(found["cost"]["change"])
