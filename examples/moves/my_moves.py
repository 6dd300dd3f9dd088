"""A move of one's own, and a guess at its distance. docs/your-move.md goes through them."""

from itertools import permutations


def last_to_end(routes):
    """The last customer of one route goes to the end of another."""
    for k, m in permutations(range(len(routes)), 2):
        if routes[k]:
            new = list(routes)
            new[k], new[m] = routes[k][:-1], routes[m] + routes[k][-1:]
            yield tuple(new)


def misplaced(a, b):
    """The customers past the start that a route shares with its goal. Each has to move."""
    count = 0
    for route, goal in zip(a, b, strict=True):
        shared = 0
        while shared < min(len(route), len(goal)) and route[shared] == goal[shared]:
            shared += 1
        count += len(route) - shared
    return count
