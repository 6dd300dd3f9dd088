from itertools import permutations

import pytest

from hffavrp import InputError, Instance, Solution, distance, read_instance, read_solution
from tests.paths import HILLSIDE

pyvrp = pytest.importorskip("pyvrp")


def solution_of(data, *routes):
    return pyvrp.Solution(data, [pyvrp.Route(data, clients, kind) for kind, clients in routes])


def test_clients_count_from_0_and_routes_go_to_their_type():
    data = pyvrp.read(HILLSIDE)
    theirs = solution_of(data, (1, [4, 5, 2, 1]), (0, [3, 0]))
    assert Solution.from_pyvrp(theirs, data) == Solution("0 4 1 0 0 5 6 3 2 0")


@pytest.mark.parametrize("lorry", [2, 3])
def test_cost_and_feasibility_agree_even_if_equal_vehicles_are_apart(write, lorry):
    text = HILLSIDE.read_text()
    if lorry == 2:
        for van, other in ((6, 13), (2, 3), (10, 25)):
            text = text.replace(f"1 {van}\n2 {van}\n3 {other}", f"1 {van}\n2 {other}\n3 {van}")
    path = write(text)
    instance, data = read_instance(path), pyvrp.read(path)
    assert instance.capacities[lorry - 1] == 13
    rng = pyvrp.RandomNumberGenerator(seed=1)
    for _ in range(30):
        theirs = pyvrp.Solution.make_random(data, rng)
        ours = Solution.from_pyvrp(theirs, data)
        assert instance.cost(ours) == theirs.distance_cost() + theirs.fixed_vehicle_cost()
        assert instance.is_feasible(ours) == theirs.is_feasible()


def test_a_solved_benchmark_costs_what_pyvrp_says(benchmarks):
    path = benchmarks / "X115-HVRP.vrp"
    data = pyvrp.read(path, "exact")
    best = pyvrp.solve(data, pyvrp.stop.MaxIterations(20), seed=1, display=False).best
    ours = Solution.from_pyvrp(best, data)
    cost = read_instance(path).cost(ours, "thousandths")
    assert cost == best.distance_cost() + best.fixed_vehicle_cost()
    assert ours.nv == read_solution(benchmarks / "X115-HVRP.sol").nv


def test_refusals():
    data = pyvrp.read(HILLSIDE)
    partial = solution_of(data, (0, [0, 1]))
    with pytest.raises(InputError, match="visits 2 clients, but its data has 6"):
        Solution.from_pyvrp(partial, data)
    with pytest.raises(InputError, match="expected a Solution and its ProblemData"):
        Solution.from_pyvrp(data, partial)
    with pytest.raises(InputError, match="too few vehicles of type 1"):
        vans = data.replace(vehicle_types=data.vehicle_types()[:1])
        Solution.from_pyvrp(solution_of(data, (1, [0])), vans)
    with pytest.raises(InputError, match="several depots"):
        Solution.from_pyvrp(partial, data.replace(depots=data.depots() * 2))
    with pytest.raises(InputError, match=r"Solution\.from_pyvrp"):
        distance(partial, partial)


def test_an_instance_from_pyvrp_costs_what_pyvrp_says():
    model = pyvrp.Model()
    places = [model.add_location(x, 7 * x % 5) for x in range(5)]
    model.add_depot(places[3])
    for k in (4, 0, 2, 1):
        model.add_client(places[k], delivery=k + 1)
    model.add_vehicle_type(2, capacity=5, fixed_cost=7)
    model.add_vehicle_type(1, capacity=9, unit_distance_cost=3)
    for (i, tail), (j, head) in permutations(enumerate(places), 2):
        model.add_edge(tail, head, distance=10 * i + j)
    data, rng = model.data(), pyvrp.RandomNumberGenerator(seed=1)
    instance = Instance.from_pyvrp(data)
    assert instance.ignored == () and instance.coordinates[:2].tolist() == [[3, 1], [4, 3]]
    for _ in range(20):
        theirs = pyvrp.Solution.make_random(data, rng)
        ours = Solution.from_pyvrp(theirs, data)
        assert instance.cost(ours) == theirs.distance_cost() + theirs.fixed_vehicle_cost()
        assert instance.is_feasible(ours) == theirs.is_feasible()
    model.add_client(places[1], pickup=1, tw_late=50)
    assert Instance.from_pyvrp(model.data()).ignored == ("time windows", "pickups")
