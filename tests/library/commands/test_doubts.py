"""What the commands say on standard error of the files that they read."""

import pytest

from hffavrp import Solution, read_instance, read_solution
from hffavrp.commands.arguments import pair_of
from tests.paths import FLEET, HILLSIDE

BEST = FLEET / "best.sol"
# The best solution, numbered by its used routes: a van gets the lorry's load.
USED = "Route #1: 4 1\nRoute #2: 5 6 3 2\n"
NODES = "NODE_COORD_SECTION\n1 0 0\n2 {} 0\n3 1 1\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"


def test_every_way_in_warns_once_of_the_vehicles_and_the_cost(command, write, capsys):
    path = write(USED + "Cost 300")
    pair_of(str(path), str(BEST), read_instance(HILLSIDE))
    for err in (
        capsys.readouterr().err,
        command("evaluate", HILLSIDE, path)[1],
        command("distance", BEST, path, "--instance", HILLSIDE)[1],
        command("matrix", BEST, path, "--instance", HILLSIDE)[1],
    ):
        for words in (
            "may count routes",
            "overloads vehicle 2, but fits vehicle 3",
            "fits no rule",
        ):
            assert err.count(words) == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (USED + "Vehicle types: 0 1", ""),
        ("Route #1: 4 1\nRoute #3: 5 6 3 2", ""),
        (USED + "Route #3:", ""),
        ("Route #1: 4\nRoute #2: 1\nRoute #3: 5 6 3 2", ""),
        ("Route #1: 5 6 3 2\nRoute #2: 1\nRoute #3: 4", "fits vehicle 3"),
        ("[[4, 1], [5, 6, 3, 2]]", "may count routes"),
        ("0 4 1 0\n0 5 6 3 2 0", "may count routes"),
        ("Route #1: C3\nRoute #2: C0\nRoute #3: C4 C5 C2 C1", "does not say which vehicle"),
        ("TOUR_SECTION\n1 5 2 8 9 6 7 4 3", "does not say which vehicle"),
        ("COMMENT: Length = 300\nTOUR_SECTION\n1 5 2 8 9 6 7 4 3", ""),
        ("Route for vehicle 1: 0 4 1 0\nRoute for vehicle 2: 0 5 6 3 2 0", "count from 0"),
    ],
)
def test_when_the_vehicles_are_in_doubt(command, write, text, said):
    err = command("evaluate", HILLSIDE, write(text))[1]
    assert said in err if said else not err


@pytest.mark.parametrize(
    ("fleet", "warned"),
    [
        ("CAPACITY: 2\nVEHICLES: 2", False),
        ("CAPACITIES\n2 3\nNUMBER_OF_VEHICLES\n1 1", True),
        ("CAPACITIES\n2 3\nNUMBER_OF_VEHICLES\n1 1\nFIXED_COSTS\n0 5", False),
    ],
)
def test_a_stated_cost_settles_the_vehicles_only_if_their_costs_differ(
    command, write, fleet, warned
):
    files = write(NODES.format(1) + fleet, "i.vrp"), write("Route #1: 1 2\nCost 3")
    assert ("the fleet is mixed" in command("evaluate", *files)[1]) == warned


def test_a_literal_names_the_vehicles_only_if_it_has_them_all(command):
    assert "may count routes" in command("evaluate", HILLSIDE, "0 4 1 0 5 6 3 2 0")[1]
    assert not command("evaluate", HILLSIDE, "0 5 6 3 2 0 1 0 4 0")[1]


@pytest.mark.parametrize("text", ["0 4 1 0 0 5 6 3 2 0\nCost 7", "Cost 7\n0 4 1 0 0 5 6 3 2 0"])
def test_a_cost_beside_the_papers_notation_is_checked(command, write, text):
    assert "states the cost 7" in command("evaluate", HILLSIDE, write(text))[1]


@pytest.mark.parametrize(
    ("cost", "said"),
    [
        (6.83, " It comes out without the fixed costs."),
        (8.41, " It comes out with every unit cost at 1."),
        (3.41, " It comes out as the length alone."),
        (9.99, ""),
    ],
)
def test_a_cost_that_counts_only_some_of_the_prices(command, write, cost, said):
    fleet = "CAPACITY: 2\nVEHICLES_FIXED_COST: 5\nVEHICLES_UNIT_DISTANCE_COST: 2"
    files = write(NODES.format(1) + fleet, "i.vrp"), write(f"Route #1: 1 2\nCost {cost}")
    assert command("evaluate", *files)[1].endswith(f"metres 5.01.{said}\n")


def test_types_need_the_instance(command, write):
    typed = write(USED + "Vehicle types: 0 1")
    assert command("distance", typed, BEST, "--instance", HILLSIDE) == ("0\n", "")
    assert "mean nothing without the instance" in command("distance", typed, BEST)[1]


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("Route #1: 1 2\nDrivers: Ann", "line 2: skipped 'Drivers: Ann'"),
        ("Run 7\n0 1 2 0", "line 1: skipped 'Run 7'"),
        ('{"routes": [[1, 2]], "vehicles": [2]}', 'skipped \'"vehicles"'),
        ("0 1 0\n0 2 0\nLoad of all routes: 9", "line 3: skipped"),
        ("TOUR_SECTION\n1 2 3 -1\nEOF\n3 2 1", "line 4: skipped '3 2 1'"),
        ("Route #1: 1 2\nCost 3 Vehicle types: 0", "line 2: skipped 'Vehicle types: 0'"),
        ("Route #1: 1 2\nCost inf", "line 2: skipped 'Cost inf'"),
        ("Route #1: 1 2\nVehicle types van", "line 2: skipped 'Vehicle types van'"),
        ('{"routes": [[1, 2]], "cost": Infinity}', "Infinity"),
        ("COMMENT: Vehicle types: 0\nTOUR_SECTION\n1 2 3", "line 1: skipped 'Vehicle types: 0'"),
        ("COMMENT: Length = 3\nCOMMENT: Length = 4\nTOUR_SECTION\n1 2 3", "line 2: skipped"),
        ("COMMENT: Length = 3 on truck 2\nTOUR_SECTION\n1 2 3", "skipped 'on truck 2'"),
        ("TYPE: TOUR\n3 2 1\nTOUR_SECTION\n1 2 3", "line 2: skipped '3 2 1'"),
        ("COMMENT: Cost = 70_3\nTOUR_SECTION\n1 2 3", "the penalty 70,"),
        ("t, Cost: 7_3\nThe tours traveled by the 1 salesmen\n1 2 3 1 (#2) Cost: 3", "penalty 7,"),
        ("My plan\n=======\n# 1 remark\nRoute #1: 1 2\nCost 3 (optimal)", ""),
        (
            "NAME: a.3.tour\nCOMMENT: Cost = 0_3\nCOMMENT: Found by LKH in 2018\nCOMMENT: Mine\n"
            "TOUR_SECTION\n1 2 3",
            "",
        ),
    ],
)
def test_no_data_is_skipped_without_a_word(command, write, text, skipped):
    instance = write(NODES.format(1) + "CAPACITY: 2", "i.vrp")
    err = command("matrix", write(text), "--instance", instance)[1]
    assert skipped in err if skipped else not err


def test_many_like_notes_are_counted_and_hide_no_other(command, write):
    files = [write(f"Route #1: 1\nTime: {k}.5", f"{k}.sol") for k in range(8)]
    err = command("matrix", *files, write("Route #1: 1\nTruck: big"))[1]
    assert err.count("Time") == 5 and "and 3 more" in err and "Truck" in err


def test_a_reversed_tour_is_named_and_its_instance_not_blamed(command, write):
    text = "CAPACITY: 5\nEDGE_WEIGHT_SECTION\n0 1 99\n99 0 1\n1 99 0\nDEMAND_SECTION\n1 0\n2 1\n3 1"
    files = write(text, "i.vrp"), write("COMMENT: Length = 3\nTOUR_SECTION\n1 3 2")
    found, err = command("evaluate", *files, "--json")
    assert (found["cost"], found["matches_stated"], found["stated_is_reversed"]) == (
        297,
        False,
        True,
    )
    assert "reverse gives the stated 3" in err and "misread" not in err


def test_with_no_stated_cost_the_other_rule_is_named(command, write):
    real = write(NODES.format(1.4) + "CAPACITY: 2", "i.vrp")
    assert "TSPLIB's rule, gives 4." in command("evaluate", real, "0 1 0 2 0")[1]
    assert not command("evaluate", real, "0 1 0 2 0", "--rule", "rounded")[1]
    whole = write(NODES.format(1) + "CAPACITY: 2", "i.vrp")
    assert "unrounded gives 3.41421" in command("evaluate", whole, "0 1 2 0")[1]


def test_an_ignored_constraint_stands_beside_feasible(command, write):
    instance = write(HILLSIDE.read_text().replace("EOF", "DISTANCE : 5"))
    assert command("evaluate", instance, BEST, "--json")[0]["ignored"] == ["DISTANCE"]
    assert "feasible  yes, ignoring DISTANCE\n" in command("evaluate", instance, BEST)[0]
    assert command("evaluate", HILLSIDE, BEST, "--json")[0]["ignored"] == []


def test_the_least_fleet_is_announced(command, write):
    instance = write(NODES.format(1) + "CAPACITY: 1\nVEHICLES: 1")
    err = command("distance", "0 1 0 2 0", "0 2 0 1 0", "--instance", instance)[1]
    assert err.count("the least fleet: 2") == 1


def test_what_pyvrp_prints(command, write):
    pyvrp = pytest.importorskip("pyvrp")
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 2\nVEHICLES: 1\n"
    instance = write(f"{head}{NODES.format(3)}DEPOT_SECTION\n1\n-1\n", "i.vrp")
    data = pyvrp.read(instance, "dimacs")
    result = pyvrp.solve(data, pyvrp.stop.MaxIterations(5), display=False)
    assert read_solution(write(str(result.best))) == Solution.from_pyvrp(result.best, data)
    found, _ = command("evaluate", instance, write(str(result)), "--json")
    assert (found["stated_cost"], found["rule"]) == (result.cost(), "tenths")
