import enum
import sys
import threading
from collections import deque
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from hffavrp import InputError, Solution, distance, random_solution
from hffavrp.distances import admission
from hffavrp.distances.admission import admit


class Index:
    """It can index a list, yet it is no integer."""

    def __index__(self):
        return 1


class Backwards(list):
    def __iter__(self):
        return reversed(self)


Small = enum.IntEnum("Small", ["one", "two"])

ODD_ENTRIES = [
    *(True, False, np.True_, 1.0, 0.0, "1", None, [1], Fraction(1), Index(), np.array(1)),
    *(Small.one, np.int8(1), np.uint64(2), -1, 2**32, 2**32 + 1, 2**63, 2**64 + 1, -(10**30)),
]
CONTAINERS = [
    *(list, tuple, deque, Backwards, np.array, np.ma.array),
    *(lambda x, t=t: np.array(x).astype(t) for t in ("u1", "i1", ">i2", "u4", ">u8", "f8", "?")),
    lambda x: np.array(x, object),
    lambda x: np.array([x]),
    lambda x: np.repeat(x, 2)[::2],
    lambda x: np.array(x[::-1])[::-1],
    lambda x: np.ma.masked_equal(x, 1),
    lambda x: np.array(x) + (np.array(x) == 1) * 2**32,
    lambda x: np.array(x).astype(np.uint64) + (np.array(x) == 1) * np.uint64(2**63),
]


def spellings(seed, count):
    """Solutions and near misses, in every container."""
    rng = np.random.default_rng(seed)
    for k in range(count):
        entries = list(random_solution(*rng.integers(1, 6, 2), rng))
        if rng.random() < 0.5:
            entries[rng.integers(len(entries))] = int(rng.integers(-1, len(entries) + 2))
        yield CONTAINERS[k % len(CONTAINERS)](entries)
        odd = ODD_ENTRIES[rng.integers(len(ODD_ENTRIES))]
        same = [i for i, entry in enumerate(entries) if entry == odd]
        entries[rng.choice(same or len(entries))] = odd
        yield (list, tuple)[k % 2](entries)


def outcome(read, value):
    try:
        entries, nc = read(value)
    except InputError as error:
        return str(error).removeprefix("name: ")
    return list(entries), nc


def agree(value):
    expected = outcome(lambda x: (Solution(x), Solution(x).nc), value)
    assert outcome(lambda x: admit(x, "name"), value) == expected
    return not isinstance(expected, str)


def test_every_short_sequence_is_judged_as_solution_judges_it():
    sequences = [s for n in range(6) for s in product(range(-1, min(n + 1, 5)), repeat=n)]
    assert (
        sum(map(agree, sequences)) == sum(agree(np.array(s, int)) for s in sequences) == 1 + 4 + 15
    )


def test_odd_input_gets_the_answer_or_the_message_of_solution():
    assert 300 < sum(map(agree, spellings(0, 2000))) < 2000


@pytest.mark.parametrize("container", [list, tuple, np.array, np.uint16])
def test_ordinary_input_does_not_take_the_slow_way(container, monkeypatch):
    monkeypatch.delattr(admission, "as_solution")
    assert admit(container([0, 2, 0, 1, 0]), "name")[1] == 2


@pytest.mark.parametrize("container", [list, np.array])
def test_an_entry_that_another_thread_changes_never_reaches_a_kernel(container):
    b = random_solution(2000, 1, seed=0)
    a, done = container(list(b)), threading.Event()

    def spoil():
        while not done.is_set():
            for value in (2**31, b[1]):
                a[1] = value

    interval, thread = sys.getswitchinterval(), threading.Thread(target=spoil)
    sys.setswitchinterval(1e-6)
    thread.start()
    try:
        outcomes = [outcome(lambda x: ([], distance(x, b)), a) for _ in range(100)]
    finally:
        done.set()
        thread.join()
        sys.setswitchinterval(interval)
    assert all(found == ([], 0) or found.startswith("first solution: ") for found in outcomes)
