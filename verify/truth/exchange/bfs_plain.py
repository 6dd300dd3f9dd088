"""Breadth-first search on a networkx graph: the definition, short enough to trust by reading."""

from functools import lru_cache
from itertools import combinations, pairwise, permutations
from math import perm

import networkx as nx

from hffavrp.solution import Exchange, Solution


def solution_graph(nc: int, nv: int) -> nx.Graph:
    """A node for each solution, as a tuple, and an edge for each exchange."""
    interior = range(1, nc + nv)
    graph = nx.Graph()
    for places in permutations(interior, nc):
        entries = [0] * (nc + nv + 1)
        for customer, place in enumerate(places, 1):
            entries[place] = customer
        node = tuple(entries)
        graph.add_node(node)
        for i, j in combinations(interior, 2):
            if node[i] < node[j]:  # Unequal entries; the other end of the edge has them reversed.
                other = entries.copy()
                other[i], other[j] = other[j], other[i]
                graph.add_edge(node, tuple(other))
    return graph


_graph = lru_cache(maxsize=4)(solution_graph)


def reaches(a: Solution, b: Solution) -> bool:
    return len(a) <= 16 and perm(a.nc + a.nv - 1, a.nc) <= 5040


def eccentricity(a: Solution) -> int:
    """The distance from `a` to the solutions farthest from it."""
    return nx.eccentricity(_graph(a.nc, a.nv), tuple(a))


def shortest(a: Solution, b: Solution, seconds: float) -> list[Exchange]:
    exchanges = []
    for before, after in pairwise(nx.shortest_path(_graph(a.nc, a.nv), tuple(a), tuple(b))):
        i, j = (k for k in range(len(a)) if before[k] != after[k])
        exchanges.append((i, j))
    return exchanges
