"""The successor distance: a lower bound on the number of 2-opt-star moves.

    verify compare --operator 2-opt-star --algorithm successors.py:distance --routes

List the successor of each customer and then of each vehicle's start, with 0 for the depot. Trading
two tails exchanges two entries of that list, so it takes at least the exchange distance of the two
lists. In genome rearrangement the same count is known as the double-cut-and-join distance.
"""


def successors(routes):
    after = {c: then for route in routes for c, then in zip(route, [*route[1:], 0], strict=False)}
    return [after[c] for c in sorted(after)] + [route[0] if route else 0 for route in routes]


def distance(a, b):
    """The closed form of the exchange distance: the customers, less the cycles of customers."""
    arrows = {x: y for x, y in zip(successors(a), successors(b), strict=True) if x}
    count = len(arrows)
    while arrows:
        start, x = arrows.popitem()
        while x in arrows:
            x = arrows.pop(x)
        count -= x == start
    return count
