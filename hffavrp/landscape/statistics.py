"""The statistics of a landscape. One that the data does not define comes back as `Undefined`."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hffavrp.solution import Floats, Integers

# A distance is saturated once its mean reaches this share of the mean for random solutions.
SATURATION = 0.9


class Undefined(NamedTuple):
    reason: str


class Spread(NamedTuple):
    pairs: int
    min: int
    mean: float
    sd: float
    max: int


def spread(distances: Integers) -> Spread | Undefined:
    if not len(distances):
        return Undefined("one solution makes no pair")
    low, high = int(distances.min()), int(distances.max())
    return Spread(len(distances), low, float(distances.mean()), float(distances.std()), high)


def share_of_random(pairs: Integers, random_pairs: Integers) -> float | Undefined:
    """The mean distance of some solutions over that of random ones."""
    if not len(pairs):
        return Undefined("one solution makes no pair")
    if not random_pairs.any():
        return Undefined("even random solutions are all at distance 0")
    return float(pairs.mean() / random_pairs.mean())


def fitness_distance_correlation(costs: Floats, distances: Integers) -> float | Undefined:
    """Pearson's coefficient. Any two points lie on a line, so it takes three."""
    if len(costs) < 3:
        return Undefined("fewer than 3 feasible solutions cost more than the best")
    if _is_constant(costs):
        return Undefined("the solutions other than the best all cost the same")
    if _is_constant(distances):
        return Undefined("the solutions are all equally far from the best")
    return float(np.corrcoef(costs, distances)[0, 1])


def autocorrelation(costs: Floats, lags: int) -> Floats | Undefined:
    """The sample autocorrelation of a walk's costs at lags 0..`lags`."""
    if not len(costs):
        return Undefined("the best solution has no feasible neighbour")
    if _is_constant(costs):
        return Undefined("the cost never changes along the walk")
    # Padded with zeros, so that the end of the walk does not wrap round to its start.
    size = 1 << (len(costs) + lags).bit_length()
    sums = np.fft.irfft(np.abs(np.fft.rfft(costs - costs.mean(), size)) ** 2, size)[: lags + 1]
    return sums / sums[0]


def correlation_length(curve: Floats | Undefined) -> float | Undefined:
    """-1 / ln r(1): the steps in which r would fall to 1/e, if it decayed exponentially."""
    if isinstance(curve, Undefined):
        return curve
    if not 0 < curve[1] < 1:
        return Undefined("the autocorrelation at lag 1 is not between 0 and 1")
    return -1 / math.log(curve[1])


def _is_constant(values: NDArray[np.number]) -> bool:
    # Equal costs summed in another order differ in their last bits, which would correlate.
    return bool(np.ptp(values) <= 1e-12 * np.abs(values).max())
