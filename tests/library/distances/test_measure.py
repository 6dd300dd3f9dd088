import numpy as np
import pytest
from scipy.spatial import distance as scipy_distance

from hffavrp import METHODS, InputError, cdist, distance, pdist, random_solution

SOLUTIONS = [random_solution(12, 5, seed) for seed in range(11)]


@pytest.mark.parametrize("piece", [1, 500, 10**9])
@pytest.mark.parametrize("method", METHODS)
def test_matrices_have_scipys_layout_however_the_work_is_cut(method, piece, monkeypatch):
    monkeypatch.setattr("hffavrp.distances.pairing._PIECE", piece)
    rows = np.array(SOLUTIONS)

    def metric(a, b):
        return distance(a.astype(int), b.astype(int), method)

    assert np.array_equal(pdist(rows, method), scipy_distance.pdist(rows, metric))
    expected = scipy_distance.cdist(rows[:4], rows, metric)
    assert np.array_equal(cdist(SOLUTIONS[:4], map(str, SOLUTIONS), method), expected)


def test_empty_collections():
    assert pdist([]).shape == pdist(SOLUTIONS[:1]).shape == (0,)
    assert (cdist([], SOLUTIONS).shape, cdist(SOLUTIONS, []).shape) == ((0, 11), (11, 0))


def test_a_matrix_holds_distances_past_16_bits():
    a, b = (random_solution(100_000, 10, seed) for seed in (1, 2))
    assert pdist([a, b])[0] == cdist([a], [b])[0, 0] == distance(a, b) > 2**16


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: distance("0 1 2 0", "0 1 0 0"), "different sizes.*nc=2, nv=1.*nc=1, nv=2"),
        (lambda: distance("0 1 0", "0 2 0"), "second solution: customer 2"),
        (lambda: distance("0 1 0", "0 1 0", "fast"), "unknown method 'fast'"),
        (lambda: pdist([], "fast"), "unknown method"),
        (lambda: pdist(np.array([[0, 1, 0], [0, 9, 0]])), r"solutions\[1\]: customer 9"),
        (lambda: pdist("0 1 0"), "collection of solutions"),
        (lambda: cdist(["0 1 2 0"], ["0 1 0 0"]), r"xs\[0\] has nc=2.*ys\[0\] has nc=1"),
    ],
)
def test_nothing_unvalidated_reaches_a_kernel(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
