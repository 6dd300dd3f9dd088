import pickle
from collections import Counter

import numpy as np
import pytest

from hffavrp import InputError, Solution, all_solutions, count_solutions, random_solution
from hffavrp.solution import entries_of

ENTRIES = [0, 1, 3, 2, 0, 0, 4, 0]


@pytest.mark.parametrize(
    "spelling",
    [
        "0 1 3 2 0 0 4 0",
        " (0 1 3 2 0 0 4 0)\n",
        "[0, 1, 3, 2, 0, 0, 4, 0]",
        "0,1,3,2,0,0,4,0",
        tuple(ENTRIES),
        [np.int8(x) for x in ENTRIES],
        np.array(ENTRIES, np.uint64),
        np.array(ENTRIES, ">i2"),
        np.repeat(ENTRIES, 2)[::2],
        Solution(ENTRIES),
    ],
)
def test_every_spelling_gives_the_same_solution(spelling):
    solution = Solution(spelling)
    assert (list(solution), solution.nc, solution.nv) == (ENTRIES, 4, 3)
    assert {solution} == {Solution(ENTRIES)}


def test_round_trips_keep_empty_routes():
    for solution in all_solutions(2, 4):
        assert Solution.from_routes(solution.routes) == solution == Solution(str(solution))
        assert pickle.loads(pickle.dumps(solution)) == solution


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ("0 1 1 0", r"customer 1 is repeated \(indices 1 and 2\) and customer 2 is missing"),
        ("0 1 3 0", r"customer 3 \(index 2\) is outside 1..2 and customer 2 is missing"),
        ("1 2 0", "starts with 1"),
        ("0 1 2", "ends with 2"),
        ("0 0", "no customer"),
        ("", "no customer"),
        ("0 1,,2 0", "index 2 holds ''"),
        ("0 1 x 0", "index 2 holds 'x'"),
        ("(0 1 0]", "index 0 holds"),
        ("(01320)", "separate the entries"),
        ([0, -1, 0], "index 1 holds -1"),
        ([0, 1.0, 0], "index 1 holds 1.0"),
        ([0, True, 0], "index 1 holds True"),
        ([0, 2**32 + 1, 0], "outside 1..1"),
        ([0, 10**5000, 0], "index 1 holds a number too large"),
        (np.array([0, 2**63 + 1, 0], np.uint64), "outside 1..1"),
        (np.array([0.0, 1.0, 0.0]), "float64"),
        (np.zeros((2, 3, 1), int), "shape"),
        ([0, [1], 0], "index 1 holds"),
        ({0, 1}, "not set"),
        (None, "not NoneType"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_bad_entries_are_refused_with_their_cause(entries, cause):
    with pytest.raises(InputError, match=cause):
        Solution(entries)


@pytest.mark.parametrize("routes", [[[1, 0, 2]], [1, 2], "12", [{1, 2}], [], None])
def test_bad_routes_are_refused(routes):
    with pytest.raises(InputError):
        Solution.from_routes(routes)


def test_a_solution_cannot_be_changed_after_validation():
    source = np.array(ENTRIES, np.uint32)
    solution = Solution(source)
    source[1] = np.asarray(solution)[2] = 99
    assert list(solution) == ENTRIES
    with pytest.raises(ValueError, match="WRITEABLE"):
        entries_of(solution).setflags(write=True)


@pytest.mark.parametrize("indices", [(0, 1), (1, 7), (-2, 1), (4, 5), (2, 2), (1.0, 2), (True, 2)])
def test_an_exchange_needs_two_unequal_interior_entries(indices):
    with pytest.raises(InputError):
        Solution(ENTRIES).exchange(*indices)


def test_neighbours_are_distinct_and_mutual():
    solution = Solution(ENTRIES)
    neighbours = list(solution.neighbours())
    assert len(set(neighbours)) == len(neighbours) == 14
    assert all(solution in neighbour.neighbours() for neighbour in neighbours)


@pytest.mark.parametrize(("nc", "nv", "count"), [(1, 1, 1), (4, 1, 24), (3, 3, 60), (2, 5, 30)])
def test_enumeration_and_counting_agree(nc, nv, count):
    solutions = list(all_solutions(nc, nv))
    assert len(solutions) == len(set(solutions)) == count_solutions(nc, nv) == count


def test_sampling_is_uniform():
    rng = np.random.default_rng(0)
    seen = Counter(random_solution(2, 3, rng) for _ in range(6000))
    assert len(seen) == 12
    assert sum((n - 500) ** 2 / 500 for n in seen.values()) < 31.3  # chi-squared(11) at 0.1 %


@pytest.mark.parametrize("function", [count_solutions, all_solutions, random_solution])
@pytest.mark.parametrize("size", [(0, 1), (1, 0), (2.0, 1), (2**40, 1)])
def test_bad_sizes_are_refused(function, size):
    with pytest.raises(InputError):
        function(*size)
