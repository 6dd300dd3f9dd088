"""Files that were once read wrongly without a word, or refused for no good reason."""

import warnings
from pathlib import Path

import pytest

from hffavrp import InputError, Instance, read_instance, read_solution, read_solutions
from tests.paths import HILLSIDE

CASES = Path(__file__).with_name("cases")


@pytest.mark.parametrize(
    ("instance", "solution", "cost", "rule", "said"),
    [
        ("i.vrp", "objective.txt", 62, "rounded", "3262, which fits no rule"),
        ("solomon.txt", "yesterday.sol", 62.2131, "unrounded", "has time windows"),
        ("geo.vrp", "geo.tour", 1615166, "scaled", ""),
        ("fixed.vrp", "fixed.sol", 1123, "truncated", ""),
        ("kinds.vrp", "0 1 0 0", 7.2111, "unrounded", "no cost is stated"),
        ("surplus.txt", "0 1 2 0", 14.5, "metres", "line 10 is skipped"),
        ("back.vrp", "0 1 2 0", 20, "rounded", "BACKHAUL_SECTION"),
    ],
)
def test_the_cost_and_what_is_said(command, instance, solution, cost, rule, said):
    given = solution if solution[0] == "0" else CASES / solution
    found, err = command("evaluate", CASES / instance, given, "--json")
    assert (found["cost"], found["rule"], found["feasible"]) == (cost, rule, True)
    assert said in err if said else not err


@pytest.mark.parametrize(
    "text",
    [
        "Route #1 (type 1): 5 6 3 2\nRoute #2 (type 0): 4 1",
        "Route #1 (vehicle type 1, load 13): 5 6 3 2\nRoute #2 (vehicle type 0, load 6): 4 1",
        "Route 1 (vehicle 3): 5 6 3 2\nRoute 2 (vehicle #1): 4 1",
        '[{"truck": 3, "route": [5, 6, 3, 2]}, {"truck": 1, "route": [4, 1]}]',
        "# vehicle, stop\n0,4,1,0\n0,0\n0,5,6,3,2,0",
        "route,customer\n0,4,1,0,0,5,6,3,2,0",
    ],
)
def test_the_lorry_keeps_its_route(write, hillside, text):
    assert read_solution(write(text), hillside).routes == [[4, 1], [], [5, 6, 3, 2]]


def test_only_lkhs_list_of_backhauls_takes_a_demand_away(write):
    text = (CASES / "back.vrp").read_text()
    assert read_instance(write(text)).demands == (4, 0)
    assert read_instance(write(text.replace("3 -1", "1 0\n2 3\n3 2"))).demands == (4, 4)
    with pytest.raises(InputError, match="the backhaul 9 is outside"):
        read_instance(write(text.replace("3 -1", "9 -1")))


def test_solomons_fleet_in_either_spelling(write):
    text = (CASES / "solomon.txt").read_text()
    other = text.replace("VEHICLE\nNUMBER     CAPACITY\n  2 ", "VEHICLE NUMBER 2\nCAPACITY")
    assert other != text
    for instance in map(read_instance, (write(text, "a"), write(other, "b"))):
        assert (instance.capacities, instance.demands) == ((10, 10), (3,) * 6)
    with pytest.raises(InputError, match="line 12: Solomon's layout has node 3"):
        read_instance(write(text.replace(" 2 6 8 3", " 2 6 8")))


@pytest.mark.parametrize(
    ("text", "nv", "routes", "warning"),
    [
        ("[]\n[2]\n[1]", None, [[], [2], [1]], None),
        (",\n2,\n1,3", 3, [[], [2], [1, 3]], None),
        (",\n,\n1,2", 3, [[], [], [1, 2]], None),
        ("2,\n,\n1,3\n,", 4, [[2], [], [1, 3], []], None),
        ("2,\n,\n1,3", 2, [[2], [1, 3]], None),
        ("Monday,\n,\n2,\n,\n1,3", 3, [[2], [], [1, 3]], None),
        ("2,\n,\n1,3", None, [[2], [1, 3]], "ambiguous"),
        ("2,\n,\n1,3", 5, [[2], [1, 3]], "ambiguous"),
        ("2\n\n1 3", 3, [[2], [], [1, 3]], "taken for an unused vehicle"),
        ("2\n\n1 3\n\n4", 5, [[2], [1, 3], [4]], None),
        ("0 2 0\n\n0 1 3 0", 3, [[2], [1, 3]], None),
        ("0 2 0 1", 2, [[2], [1]], "at one end only"),
    ],
)
def test_a_row_without_a_customer(write, text, nv, routes, warning):
    n = sum(map(len, routes))
    instance = nv and Instance.from_arrays([1] * n, 9, coordinates=[(0, 0)] * (n + 1), nv=nv)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert read_solution(write(text), instance).routes == routes
    assert [warning in str(item.message) for item in caught] == ([True] if warning else [])


@pytest.mark.parametrize(
    "text",
    [
        "Route #1: 4 1\nRoute #2: 5 6 3 2",
        "TOUR_SECTION\n1 5 2 8 9 6 7 4 3",
        '{"van": [4, 1], "lorry": [5, 6, 3, 2]}',
        "Route for vehicle 1: 0 4 1 0\nRoute for vehicle 2: 0 5 6 3 2 0",
    ],
)
def test_python_warns_of_the_vehicles_as_the_commands_do(command, write, hillside, text):
    said = command("evaluate", HILLSIDE, write(text))[1].splitlines()
    for read in (read_solution, read_solutions):
        with pytest.warns(UserWarning) as caught:
            read(write(text), hillside)
        assert [str(item.message) for item in caught] == [line.split(": ", 1)[1] for line in said]
        assert caught[0].filename == __file__


@pytest.mark.parametrize("shape", ["{routes}\nCost {cost}\n", "Log\nCost {cost}\n{routes}\n"])
def test_each_solution_of_a_log_keeps_its_own_cost(command, write, shape):
    runs = {"Route #1: 4 1\nRoute #3: 5 6 3 2": 300, "Route #1: 1 2 3 4 5 6\nRoute #3:": 7}
    log = write("".join(shape.format(routes=routes, cost=cost) for routes, cost in runs.items()))
    err = command("matrix", log, "--instance", HILLSIDE)[1]
    assert "file.txt:2 states the cost 7" in err and "file.txt:1" not in err


def test_missing_customers_are_listed_and_diff_takes_them(command):
    with pytest.raises(InputError, match=r"customers 2, 6 are missing.*`hffavrp diff`"):
        command("evaluate", CASES / "i.vrp", CASES / "dropped.txt")
    run = ("diff", CASES / "yesterday.sol", CASES / "dropped.txt", "--instance", CASES / "i.vrp")
    found, _ = command(*run, "--json")
    # Route 1 is 5 + 7 + 10 long, and route 2 is 13 + 7 + 10.
    assert (found["dropped"], found["distance"], found["cost"]["b"]) == ([2, 6], 0, 52)
    assert "not served: 0 in A, 2 in B" in command(*run)[0]
    found, _ = command("diff", CASES / "yesterday.sol", CASES / "replan.sol", "--json")
    assert (found["added"], found["dropped"], found["distance"]) == ([7], [2], 1)
    with pytest.raises(InputError, match="customer 7 is outside the instance"):
        command(*run[:2], CASES / "replan.sol", *run[3:])


def test_unit_costs_that_pyvrp_has_cut_down_are_named(command, write):
    text = (CASES / "i.vrp").read_text().replace("EOF", "VEHICLES_UNIT_DISTANCE_COST: 2.5")
    solution = write("Route #1: 1 2 3\nRoute #2: 4 5 6\nCost 124")
    assert "as PyVRP reads them" in command("evaluate", write(text, "i.vrp"), solution)[1]


def test_the_vehicles_of_a_plan_that_lacks_customers_are_doubted_too(command):
    plans = '{"van": [4, 1], "lorry": [5]}', '{"van": [4], "lorry": [5, 1]}'
    assert "taken in sorted order" in command("diff", *plans, "--instance", HILLSIDE)[1]
