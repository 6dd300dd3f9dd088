"""Neighbourhoods and walks by their definitions, sharing nothing with the kernels."""

import numpy as np

from hffavrp import Solution


def relocated(solution):
    """Every solution that comes of taking one customer out and putting it back elsewhere."""
    found = set()
    for customer in range(1, solution.nc + 1):
        rest = [entry for entry in solution if entry != customer]
        found |= {Solution([*rest[:j], customer, *rest[j:]]) for j in range(1, len(rest))}
    return found - {solution}


def lag_one_of_the_chain(instance, start, neighbours):
    """The autocorrelation that an endless uniform walk over feasible neighbours would measure."""
    reached, frontier = {}, [start]
    while frontier:
        if (s := frontier.pop()) not in reached:
            reached[s] = list(filter(instance.is_feasible, neighbours(s)))
            frontier += reached[s]
    # In the long run a walk on a graph crosses every edge equally often.
    cost = {s: instance.cost(s) for s in reached}
    edges = np.array([(cost[s], cost[t]) for s in reached for t in reached[s]])
    return np.corrcoef(edges.T)[0, 1]


def scattered(nc, capacity):
    """The text of an instance with customers of demand 1 at random places."""
    points = np.random.default_rng(0).integers(0, 1000, (nc + 1, 2))
    places = "".join(f"{node} {x} {y}\n" for node, (x, y) in enumerate(points, 1))
    demands = "".join(f"{node} 1\n" for node in range(2, nc + 2))
    return f"CAPACITY: {capacity}\nNODE_COORD_SECTION\n{places}DEMAND_SECTION\n1 0\n{demands}"
