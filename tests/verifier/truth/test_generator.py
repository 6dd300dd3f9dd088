from collections import Counter

import numpy as np
import pytest

from hffavrp import Solution, distance
from verify.studies.paper.generator_claims import outcomes
from verify.studies.paper.spaces import space_of
from verify.truth.exchange.generator import READINGS, paper_pair


def drawn(nc, nv, d, reading, times):
    rng = np.random.default_rng(0)
    pairs = (paper_pair(nc, nv, d, rng, reading) for _ in range(times))
    return Counter((tuple(a.tolist()), tuple(b.tolist())) for a, b in pairs)


@pytest.mark.parametrize("d", range(4))
def test_it_makes_the_pairs_that_the_plain_enumeration_does(d):
    possible = {(o.a, o.b) for o in outcomes([space_of(3, 2)]) if o.d == d}
    assert set(drawn(3, 2, d, "random", 1500)) == possible
    assert set(drawn(3, 2, d, "higher", 300)) | set(drawn(3, 2, d, "lower", 300)) <= possible


def test_a_step_is_uniform_over_the_allowed_pairs():
    counts = drawn(4, 3, 1, "higher", 8400)  # 3 initial solutions, 14 exchanges of each.
    assert len(counts) == 42
    assert all(140 < count < 260 for count in counts.values())


def test_the_readings_retire_different_indices():
    # Retiring the higher index, the runs are (1, 2) (1, 3); (1, 3) (1, 2); and (2, 3) (1, 2). Only
    # the second ends in 2 3 1. Retiring the lower index is the mirror image.
    ends = {r: drawn(3, 1, 2, r, 3000)[(0, 1, 2, 3, 0), (0, 2, 3, 1, 0)] / 3000 for r in READINGS}
    assert ends == pytest.approx({"higher": 1 / 3, "random": 1 / 2, "lower": 2 / 3}, abs=0.04)


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("d", [0, 1, 50, 99, 100])
def test_large_pairs_are_solutions_at_distance_d(reading, d):
    a, b = paper_pair(100, 20, d, np.random.default_rng(d), reading)
    assert all(Solution(a).routes)
    assert distance(a, b) == d


@pytest.mark.parametrize("size", [(3, 4, 1), (3, 0, 1), (3, 2, 4), (3, 2, -1)])
def test_it_refuses_what_the_paper_leaves_undefined(size):
    with pytest.raises(ValueError, match="not defined"):
        paper_pair(*size, np.random.default_rng(0))
