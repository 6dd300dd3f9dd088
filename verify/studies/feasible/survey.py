"""Search the graph of permitted solutions from every one of them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from hffavrp.machine.compiled import compiled
from hffavrp.machine.cores import in_threads
from hffavrp.solution import Integers
from verify.operators.exchange import EXCHANGE
from verify.studies import Node, neighbours

_UNREACHED = -1
_PIECE = 64  # Searches a thread takes at a time.


class Pair(NamedTuple):
    """Two permitted solutions. Of two pairs of one kind, the lesser tuple is the simpler."""

    paper: int  # The paper's distance, which ignores the rules.
    restricted: int | None  # The least exchanges through permitted solutions, if there is a way.
    a: Node
    b: Node


@dataclass(frozen=True)
class Survey:
    """`counts` maps the smallest pair of each (paper, restricted) to how many such pairs exist."""

    graph: nx.Graph
    components: list[list[Node]]  # The largest first.
    counts: dict[Pair, int]

    @property
    def unreachable(self) -> list[Pair]:
        return sorted(pair for pair in self.counts if pair.restricted is None)

    @property
    def longer(self) -> list[Pair]:
        return sorted(pair for pair in self.counts if (pair.restricted or 0) > pair.paper)

    @property
    def diameter(self) -> int:
        return max(pair.restricted or 0 for pair in self.counts)

    def smallest_at(self, restricted: int) -> Pair:
        return min(pair for pair in self.counts if pair.restricted == restricted)

    def total(self, kinds: list[Pair]) -> int:
        return sum(self.counts[pair] for pair in kinds)


def survey(nodes: list[Node], advance: Callable[[int], None] = lambda _: None) -> Survey:
    """Compare the two distances on every ordered pair of `nodes`, which are sorted."""
    graph = _graph(nodes)
    number = {node: k for k, node in enumerate(nodes)}
    starts = np.cumsum([0, *(len(graph[node]) for node in nodes)])
    targets = np.array([number[other] for node in nodes for other in graph[node]], np.uint32)
    rows = np.array(nodes, np.uint32)
    width = rows.shape[1]  # More than any of the paper's distances.

    def tally(sources: range) -> tuple[Counter[int], dict[int, tuple[Node, Node]]]:
        counts: Counter[int] = Counter()
        first: dict[int, tuple[Node, Node]] = {}
        for i in sources:
            kinds = (_depths(starts, targets, i) + 1) * width + EXCHANGE.paired(
                "exact", rows[[i]], rows
            )
            sizes = np.bincount(kinds)
            for kind in np.flatnonzero(sizes).tolist():
                counts[kind] += int(sizes[kind])
                if kind not in first:
                    first[kind] = nodes[i], nodes[np.argmax(kinds == kind)]
        advance(len(sources))
        return counts, first

    pieces = [range(len(nodes))[k : k + _PIECE] for k in range(0, len(nodes), _PIECE)]
    tallies = in_threads(tally, pieces)
    counts = {}
    for kind, count in sum((tallied for tallied, _ in tallies), Counter[int]()).items():
        depth, paper = kind // width - 1, kind % width
        a, b = min(first[kind] for _, first in tallies if kind in first)
        counts[Pair(paper, None if depth == _UNREACHED else depth, a, b)] = count
    components = sorted(map(sorted, nx.connected_components(graph)), key=lambda c: (-len(c), c))
    found = Survey(graph, components, counts)
    if sum(counts.values()) != len(nodes) ** 2:
        raise RuntimeError("the searches did not cover every pair once")
    if found.total(found.unreachable) != len(nodes) ** 2 - sum(len(c) ** 2 for c in components):
        raise RuntimeError("the searches and networkx disagree on the components")
    if any(pair.restricted is not None and pair.restricted < pair.paper for pair in counts):
        raise RuntimeError("a path through permitted solutions beats the unrestricted distance")
    return found


def _graph(nodes: list[Node]) -> nx.Graph:
    graph = nx.Graph()
    graph.add_nodes_from(nodes)
    for node in nodes:
        for i, j, other in neighbours(node):
            if node[i] < node[j] and other in graph:
                graph.add_edge(node, other)
    return graph


@compiled(allocates=True)
def _depths(starts: Integers, targets: NDArray[np.uint32], source: int) -> Integers:
    """Breadth-first search. The neighbours of node k are targets[starts[k]:starts[k + 1]]."""
    depths = np.full(len(starts) - 1, _UNREACHED)
    queue = np.empty(len(depths), np.uint32)
    depths[source], queue[0] = 0, source
    head, tail = 0, 1
    while head < tail < len(queue):
        node = queue[head]
        head += 1
        for other in targets[starts[node] : starts[node + 1]]:
            if depths[other] == _UNREACHED:
                depths[other], queue[tail] = depths[node] + 1, other
                tail += 1
    return depths
