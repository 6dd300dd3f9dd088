"""Draw a small graph of permitted solutions, in columns by distance from one solution."""

from itertools import pairwise
from statistics import fmean

import networkx as nx
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from hffavrp.presentation.figures import BLUE, RED
from verify.studies import Node
from verify.studies.feasible.study import Study

MAX_DRAWN = 80


def draw(study: Study, figure: Figure) -> None:
    """Show the pair that fares worst: an unreachable one, else a longer one, else the farthest."""
    graph, examples = study.survey.graph, study.counterexamples
    pair = examples["connected"] or examples["same-distance"] or study.farthest
    components = sorted(study.survey.components, key=lambda c: (pair.a not in c, pair.b not in c))
    layouts = [_columns(graph, pair.a if pair.a in c else c[0]) for c in components]

    # The components are stacked from the top down.
    place: dict[Node, tuple[float, float]] = {}
    top, rules = 0.0, []
    for columns in layouts:
        height = max(map(len, columns))
        for x, column in enumerate(columns):
            for k, node in enumerate(column):
                place[node] = x, top + (k + 0.5) * height / len(column)
        top += height + 0.5
        rules.append(top - 0.25)
    width = max(map(len, layouts))
    figure.set_size_inches(max(6.5, width * (0.6 + 0.14 * len(pair.a))), 1.3 + 0.36 * top)

    axes = figure.subplots()
    path = {frozenset(edge) for edge in pairwise(study.paths[pair])}
    for u, v in graph.edges:
        marked = frozenset((u, v)) in path
        rise = abs(place[u][1] - place[v][1])
        bend = min(0.9, 2.2 / rise) if place[u][0] == place[v][0] else 0
        edge = FancyArrowPatch(place[u], place[v], arrowstyle="-", zorder=1 + marked)
        edge.set_connectionstyle("arc3", rad=bend)
        edge.set(color=RED if marked else "0.75", linewidth=2.2 if marked else 0.7)
        axes.add_patch(edge)
    for node, point in place.items():
        end = node in (pair.a, pair.b)
        box = {"boxstyle": "round", "fc": RED if end else "white", "ec": RED if end else BLUE}
        label = " ".join(map(str, node))
        colour = "white" if end else "black"
        axes.text(*point, label, ha="center", va="center", size=8, color=colour, bbox=box, zorder=3)
    for y in rules[:-1]:
        axes.axhline(y, color="0.4", linewidth=0.8, linestyle=":")
    way = "no permitted path" if pair.restricted is None else f"{pair.restricted} under the rules"
    axes.set_title(f"The marked pair: {pair.paper} apart for the paper, {way}", size=11)
    axes.set(xlim=(-0.5, width - 0.5), ylim=(top - 0.4, -0.1), xticks=range(width), yticks=[])
    axes.set_xlabel("Exchanges from the leftmost solution of the component")
    axes.spines["left"].set_visible(False)


def _columns(graph: nx.Graph, root: Node) -> list[list[Node]]:
    """The layers around `root`, each solution level with its neighbours in the layer before."""
    columns = [[root]]
    for layer in list(nx.bfs_layers(graph, [root]))[1:]:
        row = {node: k for k, node in enumerate(columns[-1])}
        level = {node: fmean(row[v] for v in graph[node] if v in row) for node in layer}
        columns.append(sorted(sorted(layer), key=level.__getitem__))
    return columns
