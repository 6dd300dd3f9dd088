"""The published costs, and the vrplib package as a second reader where it reads correctly."""

import numpy as np
import pytest

from hffavrp import Solution, broken_pairs, canonical, distance, read_instance, read_solution

from .test_instance_files import content, matrix_of


@pytest.mark.parametrize(
    ("instance", "solution", "nc", "nv", "used", "cost", "rule"),
    [
        ("X110-HD", "X110-HD.sol", 109, 13, 12, 15859.34, "hundredths"),
        ("X115-HVRP", "X115-HVRP.sol", 114, 19, 14, 19412.56, "hundredths"),
        ("X106-FSMD", "X106-FSMD.sol", 105, 315, 32, 31566.26, "hundredths"),
        ("X148-HVRP", "X148-HVRP.sol", 147, 55, 53, 8028527330, "thousandths"),
        ("X148-HVRP", "X148-HVRP.older.sol", 147, 55, 53, 80285.74, "hundredths"),
        ("X115-HVRP.original", "X115-HVRP.sol", 114, 19, 14, 19412.56, "unrounded"),
        ("A034-02f", "A034-02f.1406.tour", 33, 2, 2, 1406, "unrounded"),
        ("A036-05f", "A036-05f.2110.tour", 35, 5, 5, 2110, "unrounded"),
        ("A036-05f", "A036-05f.2115.tour", 35, 5, 5, 2115, "unrounded"),
        ("A-U-4-1", "A-U-4-1.1671.tour", 15, 16, 4, 1671, "unrounded"),
        ("A-n32-k5", "A-n32-k5.sol", 31, 5, 5, 784, "rounded"),
        ("P-n16-k8", "P-n16-k8.sol", 15, 8, 8, 450, "rounded"),
        ("X-n101-k25", "X-n101-k25.sol", 100, 26, 26, 27591, "rounded"),
        ("E-n13-k4", "E-n13-k4.sol", 12, 4, 4, 247, "unrounded"),
        ("c50_13hd", "c50_13hd.sol", 50, 17, 17, 1517.84, "unrounded"),
        ("vfmpfv03", "vfmpfv03.sol", 20, 100, 10, 1144.22, "unrounded"),
        ("HVRP_DLP_92", "HVRP_DLP_92.sol", 34, 10, 3, 564.39, "metres"),
    ],
)
def test_every_stated_cost(benchmarks, command, instance, solution, nc, nv, used, cost, rule):
    if instance in ("c50_13hd", "vfmpfv03", "HVRP_DLP_92") and not (benchmarks / solution).exists():
        pytest.skip(f"{solution} is not published with its instance")
    (path,) = (p for end in ("vrp", "txt") if (p := benchmarks / f"{instance}.{end}").exists())
    found, err = command("evaluate", path, benchmarks / solution, "--json")
    keys = ("nc", "nv", "vehicles_used", "cost", "stated_cost", "rule", "feasible")
    assert [found[key] for key in keys] == [nc, nv, used, cost, cost, rule, True]
    assert found["matches_stated"] and not err


def test_taillards_fleet_is_not_the_one_in_its_header(benchmarks):
    instance = read_instance(benchmarks / "Taillard_13.txt")
    assert (instance.nc, instance.nv, sum(instance.capacities)) == (50, 17, 1020)
    assert (instance.unit_costs[-1], instance.fixed_costs[-1]) == (3.2, 400)


def test_lis_depot_is_node_0_whatever_its_depot_section_says(benchmarks):
    instance = read_instance(benchmarks / "Li_H1.txt")
    assert (instance.nc, instance.nv, instance.demands[:2]) == (200, 22, (10, 30))
    assert matrix_of(instance)[0, 1] == 30


def test_used_routes_find_their_vehicles_by_kind(benchmarks, command, write):
    instance, slots = benchmarks / "X115-HVRP.vrp", benchmarks / "X115-HVRP.sol"
    used = [route for route in read_solution(slots).routes if route]
    text = "".join(f"Route #{k}: {' '.join(map(str, r))}\n" for k, r in enumerate(used, 1))
    out, err = command("distance", write(text), slots, "--instance", instance)
    assert out != "0\n" and "may count routes" in err and "overloads vehicle 7" in err
    typed = write(text + "Vehicle types:" + " 0" * 6 + " 1" * 7 + " 2")
    assert command("distance", typed, slots, "--instance", instance) == ("0\n", "")


def test_one_instance_by_kind_and_by_vehicle(benchmarks):
    a, b = (read_instance(benchmarks / f"X115-HVRP{kind}.vrp") for kind in ("", ".original"))
    assert (a.capacities, a.demands, content(a)[1]) == (b.capacities, b.demands, content(b)[1])
    assert a.unit_costs == pytest.approx(100 * np.array(b.unit_costs))


def test_two_best_known_solutions(benchmarks, command):
    pair = [benchmarks / f"X148-HVRP{age}.sol" for age in ("", ".older")]
    assert command("distance", *pair)[0] == "135\n"
    instance = benchmarks / "X148-HVRP.vrp"
    assert command("distance", *pair, "--canonical", "--instance", instance)[0] == "137\n"
    assert broken_pairs(*map(read_solution, pair), directed=False) == 26


def test_what_the_distance_does_not_see(benchmarks):
    best = read_solution(benchmarks / "X-n101-k25.sol")
    moved = Solution([0, *best[2:-1], best[1], 0])
    rotated = Solution.from_routes(best.routes[1:] + best.routes[:1])
    seen = [
        (
            distance(best, s),
            distance(canonical(best), canonical(s)),
            broken_pairs(best, s, directed=False),
        )
        for s in (moved, rotated, Solution.from_routes(r[::-1] for r in best.routes))
    ]
    assert seen == [(100, 13, 2), (100, 0, 0), (42, 42, 0)]


@pytest.mark.parametrize(
    "name", ["A-n32-k5", "P-n16-k8", "X-n101-k25", "E-n13-k4", "X110-HD", "X148-HVRP", "A-U-4-1"]
)
def test_vrplib_agrees(benchmarks, name):
    vrplib = pytest.importorskip("vrplib")
    path = benchmarks / f"{name}.vrp"
    ours, theirs = read_instance(path), vrplib.read_instance(path)
    assert np.allclose(matrix_of(ours), theirs["edge_weight"], rtol=1e-12)
    assert list(ours.demands) == theirs["demand"][1:].tolist()
    assert np.all(np.array(ours.capacities) == theirs["capacity"])
    assert np.all(np.array(ours.fixed_costs) == theirs.get("vehicles_fixed_cost", 0))
    assert np.all(np.array(ours.unit_costs) == theirs.get("vehicles_unit_distance_cost", 1))
    for path in benchmarks.glob(f"{name}*.sol"):
        assert read_solution(path).routes == vrplib.read_solution(path)["routes"]
