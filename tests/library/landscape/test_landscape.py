from collections import Counter
from dataclasses import replace
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from scipy import stats

from hffavrp import InputError, Solution, broken_pairs, distance, random_solution, read_instance
from hffavrp.landscape import analysis, moves, statistics
from hffavrp.landscape.statistics import Undefined
from hffavrp.model.cost_rules import RULES
from tests.paths import FLEET, HILLSIDE

BEST = Solution("0 4 1 0 0 5 6 3 2 0")
POOL = (HILLSIDE, FLEET / "best.sol", FLEET / "overloaded.sol", FLEET / "pool.txt")


@pytest.fixture
def roomy(write):
    """Unlike vehicles with room to spare, so that exchanges with a zero shift whole routes."""
    rng = np.random.default_rng(1)
    demands = "\n".join(f"{node} {rng.integers(1, 4)}" for node in range(2, 11))
    lengths = " ".join(map(str, rng.uniform(1, 50, 100)))
    fleet = "CAPACITIES 7 12 9 15\nVARIABLE_COSTS 1 2.5 1.5 3\nFIXED_COSTS 5 0 20 9"
    text = f"{fleet}\nNUMBER_OF_VEHICLES 2 1 1 1\nDEMAND_SECTION\n1 0\n{demands}"
    return read_instance(write(f"{text}\nEDGE_WEIGHT_SECTION\n{lengths}"))


def feasible_starts(instance, count):
    drawn = (random_solution(instance.nc, instance.nv, seed) for seed in range(1000))
    return [s for s in drawn if instance.is_feasible(s)][:count]


@pytest.mark.parametrize("rule", RULES)
def test_each_step_is_a_feasible_exchange_at_its_true_cost(roomy, rule):
    model, rng = moves.model_of(roomy, 5, rule), np.random.default_rng(0)
    (here,) = feasible_starts(roomy, 1)
    for _ in range(200):
        there, (cost,) = moves.walk(model, here, 1, rng)
        assert distance(here, there) == 1 and roomy.is_feasible(there)
        assert cost == pytest.approx(roomy.cost(there, rule), rel=1e-12)
        here = there


def test_a_step_is_uniform_over_the_feasible_neighbours(roomy):
    model, rng = moves.model_of(roomy, 5, "unrounded"), np.random.default_rng(0)
    (start,) = feasible_starts(roomy, 1)
    counts = Counter(moves.walk(model, start, 1, rng)[0] for _ in range(3000))
    assert set(counts) == set(filter(roomy.is_feasible, start.neighbours()))
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_a_descent_ends_in_a_local_optimum(roomy):
    model, rng = moves.model_of(roomy, 5, "unrounded"), np.random.default_rng(0)
    for start in feasible_starts(roomy, 25):
        end = moves.descend(model, start, rng)
        assert roomy.is_feasible(end) and roomy.cost(end) < roomy.cost(start)
        assert roomy.cost(end) <= min(map(roomy.cost, filter(roomy.is_feasible, end.neighbours())))


@pytest.mark.parametrize("fixed", [None, 60.0])
def test_an_exchange_is_taken_exactly_if_it_is_feasible_and_gains(roomy, fixed):
    if fixed:  # One tariff, so that four arcs decide the exchanges with a zero too.
        roomy = replace(roomy, unit_costs=(1.0,) * 5, fixed_costs=(fixed,) * 5)
    model = moves.model_of(roomy, 5, "unrounded")
    for start in feasible_starts(roomy, 30):
        for i, j in combinations(range(1, len(start) - 1), 2):
            end = start.exchange(i, j) if start[i] != start[j] else start
            gains = roomy.is_feasible(end) and roomy.cost(end) < roomy.cost(start) - 1e-9
            assert moves._sweep(model, moves._state(model, start), np.array([i, j])) == gains


def test_kernels_are_not_reached_with_a_bad_start(hillside):
    model = moves.model_of(hillside, 3, "unrounded")
    for start, cause in (("0 1 2 3 4 5 6 0 0 0", "not feasible"), ("0 1 0", "size")):
        with pytest.raises(ValueError, match=cause):
            moves.walk(model, Solution(start), 1, np.random.default_rng(0))


def test_the_walk_measures_the_autocorrelation_of_its_markov_chain(hillside):
    reached, frontier = {}, [BEST]
    while frontier:
        if (s := frontier.pop()) not in reached:
            reached[s] = list(filter(hillside.is_feasible, s.neighbours()))
            frontier += reached[s]
    # In the long run a walk on a graph crosses every edge equally often.
    cost = {s: hillside.cost(s) for s in reached}
    edges = np.array([(cost[s], cost[t]) for s in reached for t in reached[s]])
    model = moves.model_of(hillside, 3, "unrounded")
    _, costs = moves.walk(model, BEST, 400_000, np.random.default_rng(0))
    measured = statistics.autocorrelation(costs, 1)[1]
    assert measured == pytest.approx(np.corrcoef(edges.T)[0, 1], abs=0.01)


def test_statistics_say_when_they_are_undefined():
    correlation, rising = statistics.fitness_distance_correlation, np.arange(3)
    assert correlation(-2.0 * rising, rising) == pytest.approx(-1)
    assert statistics.correlation_length(np.array([1, np.exp(-0.25)])) == pytest.approx(4)
    for value in (
        correlation(rising[:2], rising[:2]),
        correlation(rising, np.ones(3)),
        correlation(np.array([0.1 + 0.2, 0.3, 0.3]), rising),
        statistics.autocorrelation(np.zeros(100), 5),
        statistics.correlation_length(np.array([1, -0.5])),
    ):
        assert isinstance(value, Undefined)


def test_every_number_can_be_recomputed_from_the_solutions(command, hillside, tmp_path):
    found, _ = command("landscape", *POOL, "--sample", 40, "--json")
    solutions = [Solution(row["entries"]) for row in found["solutions"]]
    assert len(set(solutions)) == len(solutions) > 7
    assert [row["cost"] for row in found["solutions"]] == list(map(hillside.cost, solutions))
    feasible = list(filter(hillside.is_feasible, solutions))
    best = [s for s in feasible if hillside.cost(s) == 300]
    assert [solutions[k] for k in found["best"]] == best
    others = [s for s in feasible if s not in best]
    report = (tmp_path / found["report"]).read_text()
    for key, measure in (("exchange", distance), ("broken_pairs", broken_pairs)):
        nearest = [min(measure(s, b) for b in best) for s in others]
        expected = stats.pearsonr(nearest, list(map(hillside.cost, others))).statistic
        assert found[key]["fdc"] == pytest.approx(expected) and f"{expected:.3f}" in report
        pairs = [measure(a, b) for k, a in enumerate(solutions) for b in solutions[:k]]
        assert found[key]["spread"]["mean"] == pytest.approx(np.mean(pairs))
    # The mean distance of random solutions follows from the layer sizes: the sum of j / (j + 1).
    mean = sum(j / (j + 1) for j in range(2, 8))
    assert found["exchange"]["random_spread"]["mean"] == pytest.approx(mean, abs=0.1)
    assert report.count("](landscape-hillside-") == len(list(tmp_path.glob("reports/*.png"))) == 3


def test_a_rerun_is_identical_and_another_seed_is_not(command, tmp_path):
    def files(seed, out):
        command("landscape", *POOL, "--sample", 9, "--canonical", "--seed", seed, "--out", out)
        return {path.name: path.read_bytes() for path in (tmp_path / out).iterdir()}

    first = files(1, "a")
    with matplotlib.rc_context({"font.size": 20}):
        assert first == files(1, "b")
    assert first["landscape-hillside-walk.png"] != files(2, "a")["landscape-hillside-walk.png"]


def test_canonical_order_makes_one_solution_of_two(command):
    pair = (FLEET / "best.sol", FLEET / "other-van.sol")
    found, err = command("landscape", HILLSIDE, *pair, "--canonical", "--json")
    assert found["exchange"]["spread"]["max"] == 0 and "Hint" not in err


def test_without_a_feasible_solution_nothing_is_made_up(command, tmp_path):
    found, _ = command("landscape", HILLSIDE, FLEET / "overloaded.sol", "--json")
    assert found["exchange"]["fdc"] is found["exchange"]["spread"] is None
    assert found["undefined"]["walk.autocorrelation"] == "no solution is feasible"
    assert "undefined: no solution is feasible" in (tmp_path / found["report"]).read_text()


def test_a_solution_that_cannot_move_and_names_that_stay_text(command, write, tmp_path):
    text = (
        "NAME: <b>*x*\nCAPACITY_SECTION\n1 5\n2 1\nDEMAND_SECTION\n1 0\n2 5\nEDGE_WEIGHT_SECTION\n"
    )
    files = write(text + "0 1 2 0", "a (b).vrp"), write("Route #1: 1\nCost 4", "$(x) a|b.sol")
    found, err = command("landscape", *files, "--sample", 2, "--json")
    assert found["undefined"]["walk.autocorrelation"].endswith("no feasible neighbour")
    report = (tmp_path / "reports" / "landscape-a__b_.md").read_text()
    assert r"\<b\>\*x\*" in report and r"| \$(x) a\|b.sol | 3 | 4 (fits no rule) |" in report
    assert f"'{files[1]}'" in report and "fits no rule" in err


def test_refusals_come_before_any_file(command, write, tmp_path, monkeypatch):
    precious = write(str(BEST), "landscape-hillside.md")
    monkeypatch.setattr(analysis, "MAX_SIZE", 8)
    for arguments, cause in (
        ((FLEET / "overloaded.sol", "--sample", 1), "none of those given is"),
        ((precious, "--sample", 10**9), "past the limit of 2,000"),
        ((precious,), r"nc \+ nv is 9; the limit for a landscape is 8"),
        ((precious, "--out", "."), "it is the input"),
    ):
        with pytest.raises(InputError, match=cause):
            command("landscape", HILLSIDE, *arguments)
    assert list(tmp_path.iterdir()) == [precious] and precious.read_text() == str(BEST)
