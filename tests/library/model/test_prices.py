import pytest

from hffavrp import Solution, random_solution
from hffavrp.model.cost_rules import RULES
from hffavrp.model.prices import Prices


def test_each_route_has_its_vehicles_price(hillside):
    costs = Prices(hillside, 3, "unrounded").of_routes(Solution("0 4 1 0 0 5 6 3 2 0"))
    assert costs.tolist() == [10 + 2 * (14 + 15 + 9), 0, 25 + 3 * (23 + 12 + 7 + 7 + 14)]


@pytest.mark.parametrize("rule", RULES)
def test_the_routes_add_up_to_the_cost(hillside, rule):
    for s in (random_solution(6, 3, seed) for seed in range(10)):
        assert Prices(hillside, 3, rule).of_routes(s).sum() == pytest.approx(hillside.cost(s, rule))
