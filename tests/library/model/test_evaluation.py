from decimal import Decimal

import pytest

from hffavrp import Solution, read_instance
from hffavrp.model.evaluation import agrees, choose_rule, common_rule

# Arcs of 2.83, 2.83 and 4: the rules all differ.
TRIANGLE = "CAPACITY: 5\nNODE_COORD_SECTION\n1 0 0\n2 2 2\n3 4 0\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
TOUR = Solution("0 1 2 0")


@pytest.mark.parametrize(
    ("stated", "rule", "matches"),
    [
        ("10", "rounded", True),
        ("9.66", "unrounded", True),
        ("8", "truncated", True),
        ("9.6", "dimacs", True),
        ("96", "tenths", True),
        ("9656", "thousandths", True),
        ("9.656850", "unrounded", True),
        ("9.656840", "unrounded", False),
        ("7", "truncated", False),
        ("96.5", "tenths", False),
        ("50", "rounded", False),
    ],
)
def test_the_nearest_rule_is_chosen(write, stated, rule, matches):
    instance, cost = read_instance(write(TRIANGLE)), Decimal(stated)
    assert choose_rule(instance, TOUR, cost) == common_rule(instance, [(TOUR, cost)]) == rule
    assert agrees(instance.cost(TOUR, rule), cost) == matches


def test_a_common_rule_fits_as_many_as_it_can_from_the_first_on(write):
    instance = read_instance(write(TRIANGLE))

    def rule(*costs):
        return common_rule(instance, [(TOUR, cost and Decimal(cost)) for cost in costs])

    assert rule(None, None) == "rounded"
    assert rule(None, "77", "8") == rule("8", "10") == "truncated"
    # Rounded to tens, the first fits several rules; the second tells which.
    assert (rule("1e1"), rule("1e1", "9.6")) == ("rounded", "dimacs")


@pytest.mark.parametrize(
    ("function", "rule"),
    [("trunc", "truncated"), ("round", "rounded"), ("dimacs", "tenths"), ("exact", "thousandths")],
)
def test_pyvrps_rounding_functions(write, function, rule):
    pyvrp = pytest.importorskip("pyvrp")
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nVEHICLES_FIXED_COST: 7\n"
    path = write(f"{head}{TRIANGLE}DEPOT_SECTION\n1\n-1\n")
    theirs = pyvrp.Solution(pyvrp.read(path, function), [[0, 1]])
    ours = read_instance(path).cost(TOUR, rule)
    assert ours == theirs.distance_cost() + theirs.fixed_vehicle_cost()
