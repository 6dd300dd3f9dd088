"""Breadth-first search on a networkx graph: the definition, short enough to trust by reading."""

from collections.abc import Callable
from itertools import pairwise

import networkx as nx
import numpy as np

from hffavrp.model.space import all_solutions
from hffavrp.solution import Entries, Integers, Solution
from verify.truth import Disagreement
from verify.truth.moves import Ask
from verify.truth.relocate.definition import Vehicles
from verify.truth.table import NO_PATH


def class_graph(ask: Ask, fleet: Vehicles, nc: int) -> nx.DiGraph:
    """A node for each class of equivalent solutions, and an arc for each move that is yielded."""
    solutions = list(all_solutions(nc, len(fleet.kinds)))
    classes = {tuple(solution): fleet.class_of(solution.routes) for solution in solutions}
    graph = nx.DiGraph()
    graph.add_nodes_from(classes.values())
    for node, rows in zip(classes.values(), ask(np.array(solutions, np.uint32)), strict=True):
        for other in map(tuple, rows.tolist()):
            graph.add_edge(node, classes[other], gives=other)
    return graph


def require_same(
    graph: nx.DiGraph, fleet: Vehicles, nc: int, distances: Callable[[Entries, Entries], Integers]
) -> None:
    """Raise a Disagreement unless `distances`, from one solution to many, is always right."""
    solutions = list(all_solutions(nc, len(fleet.kinds)))
    rows, nodes = np.array(solutions, np.uint32), [fleet.class_of(s.routes) for s in solutions]
    lengths = dict(nx.all_pairs_shortest_path_length(graph))
    for a, row, node in zip(solutions, rows, nodes, strict=True):
        for b, other, got in zip(solutions, nodes, distances(row, rows).tolist(), strict=True):
            if got != (true := lengths[node].get(other, NO_PATH)):
                raise Disagreement(a, b, {"bfs": got, "bfs-plain": true})


def shortest(graph: nx.DiGraph, fleet: Vehicles, a: Solution, b: Solution) -> list[Solution] | None:
    try:
        nodes = nx.shortest_path(graph, fleet.class_of(a.routes), fleet.class_of(b.routes))
    except nx.NetworkXNoPath:
        return None
    return [Solution(graph.edges[arc]["gives"]) for arc in pairwise(nodes)]
