"""Implementations of the distance as a researcher might write them: right, wrong and broken."""

import ctypes
import os
import subprocess
import sys
import time


def _cycles(a, b):
    arrows, cycles = {x: y for x, y in zip(a, b, strict=True) if x}, 0
    while arrows:
        start, here = arrows.popitem()
        while here in arrows:
            here = arrows.pop(here)
        cycles += here == start
    return cycles


def by_cycles(a, b):
    return max(a) - _cycles(a, b)


def by_union_find(a, b):
    parent, merges = list(range(len(a))), 0

    def root(x):
        while parent[x] != x:
            parent[x] = x = parent[parent[x]]
        return x

    for x, y in zip(a, b, strict=True):
        x, y = root(x), root(y)
        merges += x != y
        parent[x] = y
    return merges


def in_place_from_the_right(a, b):
    goal, count = {x: i for i, x in enumerate(b)}, 0
    for i in reversed(range(len(a))):
        while a[i] and (j := goal[a[i]]) != i:
            a[i], a[j] = a[j], a[i]
            count += 1
    a.clear()
    b.reverse()
    return count


def numpy_and_chatty(a, b):
    import numpy as np

    print("{not json")
    os.write(1, b"nor this\n")
    return np.uint16(by_cycles(a, b))


def by_dispatch(a, b):
    return globals()["by_" + "cycles"](a, b)


RIGHT = [by_cycles, by_union_find, in_place_from_the_right, numpy_and_chatty]


def off_by_one(a, b):
    return by_cycles(a, b) + (a != b)


def nonzero_on_equal_solutions(a, b):
    return max(1, by_cycles(a, b))


def half_of_hamming(a, b):
    return (sum(x != y for x, y in zip(a, b, strict=True)) + 1) // 2


def misplaced_customers(a, b):
    return sum(0 != x != y for x, y in zip(a, b, strict=True))


def zeros_told_apart(a, b):
    def numbered(s):
        names = iter(range(max(s) + 1, len(s) + 1))
        return [x or next(names) for x in s]

    return by_cycles(numbered(a), numbered(b))


def first_zero_will_do(a, b):
    count = 0
    for i, wanted in enumerate(b):
        if a[i] != wanted:
            j = a.index(wanted, i)
            a[i], a[j], count = a[j], a[i], count + 1
    return count


def zeros_dropped(a, b):
    return by_cycles([x for x in a if x], [x for x in b if x])


def empty_routes_dropped(a, b):
    def packed(s):
        kept = [x for i, x in enumerate(s) if x or i == 0 or s[i - 1]]
        return kept + [0] * (len(s) - len(kept))

    return by_cycles(packed(a), packed(b))


def counter_of_8_bits(a, b):
    return by_cycles(a, b) % 256


def entries_of_8_bits(a, b):
    return by_union_find([x % 256 for x in a], [x % 256 for x in b])


def wrong_only_at_the_maximum(a, b):
    return min(by_cycles(a, b), max(a) - 1)


def last_index_skipped(a, b):
    return by_union_find([*a[:-2], 0, 0], [*b[:-2], 0, 0]) + (a[-2] != b[-2] != 0)


def only_the_first_route(a, b):
    end = a.index(0, 1)
    return 0 if a[:end] == b[:end] else by_cycles(a, b)


def wrong_when_short_and_large(a, b):
    d = by_cycles(a, b)
    return d + (len(a) > 500 and 0 < d <= 3)


def wrong_with_more_vehicles_than_customers(a, b):
    return by_cycles(a, b) * (a.count(0) <= max(a) + 1)


def wrong_with_many_vehicles(a, b):
    return by_cycles(a, b) + (a.count(0) > 256 and a != b)


def wrong_only_backwards(a, b):
    return by_cycles(a, b) + (a > b and len(a) > 40)


_cache = {}


def cached_by_first_solution(a, b):
    return _cache.setdefault(tuple(a), by_cycles(a, b))


_total = [0]


def counter_never_reset(a, b):
    _total[0] += by_cycles(a, b)
    return _total[0]


def wrong_for_customer_3(a, b):
    return by_cycles(a, b) + (a[1] == 3 and b[1] == 0)


def wrong_on_one_pair(a, b):
    return by_cycles(a, b) + ((a, b) == ([0, 4, 0, 2, 1, 0, 3, 0], [0, 3, 1, 0, 0, 4, 2, 0]))


def wrong_past_a_handful(a, b):
    d = by_cycles(a, b)
    return d + (d >= 7)


WRONG = [
    off_by_one,
    nonzero_on_equal_solutions,
    half_of_hamming,
    misplaced_customers,
    zeros_told_apart,
    first_zero_will_do,
    zeros_dropped,
    empty_routes_dropped,
    counter_of_8_bits,
    entries_of_8_bits,
    wrong_only_at_the_maximum,
    last_index_skipped,
    only_the_first_route,
    wrong_when_short_and_large,
    wrong_with_more_vehicles_than_customers,
    wrong_with_many_vehicles,
    wrong_only_backwards,
    cached_by_first_solution,
    counter_never_reset,
    wrong_for_customer_3,
    wrong_on_one_pair,
    wrong_past_a_handful,
]


def _at_distance_2(misbehave):
    return lambda a, b: misbehave() if by_cycles(a, b) == 2 else by_cycles(a, b)


def _hang():
    child = subprocess.Popen(["sleep", "600"])
    with open("pids", "a") as file:
        print(os.getpid(), child.pid, file=file)
    time.sleep(600)


raises = _at_distance_2(lambda: [][0])
exits = _at_distance_2(lambda: sys.exit(0))
vanishes = _at_distance_2(lambda: os._exit(0))
crashes = _at_distance_2(lambda: ctypes.string_at(0))
hangs = _at_distance_2(_hang)
reads_input = _at_distance_2(input)
returns_float = _at_distance_2(lambda: 2.0)
returns_none = _at_distance_2(lambda: None)
returns_bool = _at_distance_2(lambda: True)
returns_underflow = _at_distance_2(lambda: 2**64 - 1)
_seen = set()


def right_only_once(a, b):
    key = (*a, *b)
    again = key in _seen
    _seen.add(key)
    return by_cycles(a, b) + again
