"""Random files for timing whole `hffavrp` commands. Each function returns their paths."""

from pathlib import Path

import numpy as np

import hffavrp


def instance_and_solutions(folder: Path, nc: int, nv: int, count: int) -> list[str]:
    rng, nodes = np.random.default_rng(0), range(1, nc + 2)
    lines = [f"DIMENSION: {nc + 1}", f"VEHICLES: {nv}", f"CAPACITY: {nc}", "NODE_COORD_SECTION"]
    lines += [f"{node} {rng.integers(1000)} {rng.integers(1000)}" for node in nodes]
    lines += ["DEMAND_SECTION", *(f"{node} {int(node > 1)}" for node in nodes)]
    paths = [folder / "instance.vrp", *(folder / f"{k}.sol" for k in range(count))]
    paths[0].write_text("\n".join(lines))
    instance = hffavrp.read_instance(paths[0])
    for path in paths[1:]:
        hffavrp.write_solution(path, hffavrp.random_solution(nc, nv, rng), instance)
    return list(map(str, paths))


def two_plans(folder: Path, stops: int, vehicles: int) -> list[str]:
    """Unrelated plans, so that nearly every stop moves. One stop in a hundred is replaced."""
    paths = [folder / "monday.csv", folder / "tuesday.csv"]
    for day, path in enumerate(paths):
        rows = [
            f"Van {k},{order},Shop {stop + day * stops // 100}"
            for k, route in enumerate(hffavrp.random_solution(stops, vehicles, day).routes)
            for order, stop in enumerate(route, 1)
        ]
        path.write_text("\n".join(["vehicle,order,stop", *rows]))
    return list(map(str, paths))
