"""The statistics, against scipy and against series and shapes whose answer is known."""

import numpy as np
import pytest
from scipy import linalg, signal, stats
from scipy.spatial.distance import pdist, squareform

from hffavrp.landscape import statistics
from hffavrp.landscape.statistics import Undefined, classical_scaling, far_from_exponential


@pytest.mark.parametrize("n", [4, 5, 40, 1_000])
def test_the_interval_is_scipys(n):
    x, noise = np.random.default_rng(n).normal(size=(2, n))
    expected = stats.pearsonr(x, noise - x)
    r = statistics.fitness_distance_correlation(x, noise - x)
    assert statistics.confidence_interval(r, n) == pytest.approx(expected.confidence_interval())


@pytest.mark.parametrize(("r", "n"), [(0.5, 3), (1.0, 9), (-1.0, 9), (Undefined("why"), 9)])
def test_no_interval_is_made_up(r, n):
    assert isinstance(statistics.confidence_interval(r, n), Undefined)


def autoregression(rho, steps, rng):
    """A series of variance 1 whose autocorrelation at lag s is rho^s."""
    return signal.lfilter([(1 - rho**2) ** 0.5], [1, -rho], rng.normal(size=steps + 999))[999:]


@pytest.mark.parametrize("steps", [100, 1_000, 30_000])
@pytest.mark.parametrize("rho", [0.6, 0.98])
def test_an_exponential_decay_passes_however_short_the_walk(rho, steps):
    rng = np.random.default_rng(0)
    for _ in range(40):
        curve = statistics.autocorrelation(autoregression(rho, steps, rng), min(steps // 10, 200))
        assert far_from_exponential(curve, steps) is None


def test_two_time_scales_or_a_wave_are_far_from_exponential():
    rng, steps = np.random.default_rng(0), 50_000
    for other in (autoregression(0.995, steps, rng), np.sin(np.arange(steps) / 10)):
        curve = statistics.autocorrelation(autoregression(0.8, steps, rng) + other, 200)
        lag, measured, implied = far_from_exponential(curve, steps)
        assert (measured, implied) == pytest.approx((curve[lag], curve[1] ** lag))


@pytest.mark.parametrize("sign", [-1, 1])
def test_the_allowance_for_chance_is_bartletts_sum(sign):
    rho, s, k = 0.9, 7, np.arange(1, 999)
    error = np.sqrt(((rho ** (k + s) + rho ** abs(k - s) - 2 * rho ** (k + s)) ** 2).sum() / 500)
    for beyond in (-1e-6, 1e-6):
        curve = rho ** np.arange(20.0)
        curve[s] += sign * (0.1 + 3 * error + beyond)
        assert (far_from_exponential(curve, 500) is not None) == (beyond > 0)


def test_a_map_recovers_points_of_a_plane_and_of_a_line():
    for points in (np.random.default_rng(0).normal(size=(9, 2)), [[0], [1], [5]], [[0], [3]]):
        found = classical_scaling(squareform(pdist(points)))
        assert pdist(found.coordinates) == pytest.approx(pdist(points), abs=1e-5)
        assert found.captured == pytest.approx(1)
    assert isinstance(classical_scaling(np.zeros((3, 3), int)), Undefined)


def test_a_map_of_other_distances_says_what_it_misses_and_never_flips():
    rng = np.random.default_rng(1)
    matrix = squareform(pdist(rng.integers(99, size=(12, 5)), "cityblock"))
    centre = np.eye(12) - 1 / 12
    values = linalg.eigvalsh(-centre @ matrix**2 @ centre / 2)
    found = classical_scaling(matrix)
    assert values[0] < -1 and found.captured == pytest.approx(values[-2:].sum() / abs(values).sum())
    assert (found.coordinates**2).sum(axis=0) == pytest.approx(values[:-3:-1])
    for order in (rng.permutation(12) for _ in range(9)):
        again = classical_scaling(matrix[np.ix_(order, order)])
        assert again.coordinates == pytest.approx(found.coordinates[order], abs=1e-5)
