"""The compiled on-hold kernels against Algorithm 1 of exchange/Statement.v."""

from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import hffavrp
from hffavrp import Solution

from .model import Mismatch, ask, request
from .pairs import random_pairs, sizes

CLEARS_TEMP = {"on-hold": True, "on-hold-literal": False}
MAX_SIZE = 7
MAX_NC = 1000
ROWS_A_JOB = 60


def compare_block(xs: Sequence[Solution], ys: Sequence[Solution]) -> int:
    """Compare both readings from each of `xs` to each of `ys`, and return the number of pairs."""
    for method, clear in CLEARS_TEMP.items():
        answers = ask([request("on-hold", [[int(clear)]], xs, ys)])
        distances = hffavrp.cdist(xs, ys, method).ravel().tolist()
        for (a, b), distance, proved in zip(product(xs, ys), distances, answers, strict=True):
            found = f"{distance} {hffavrp.exchanges(a, b, method)}"
            if found != proved:
                raise Mismatch(f"{method} from {a} to {b} gives {found}, but Coq gives {proved}")
    return len(xs) * len(ys)


def compare_size(nc: int, nv: int) -> int:
    solutions = list(hffavrp.all_solutions(nc, nv))
    return compare_block(solutions, solutions)


def compare() -> str:
    compare_size(1, 1)  # Compiles the kernels once, before the workers need them.
    spaces = [list(hffavrp.all_solutions(nc, nv)) for nc, nv in sizes(MAX_SIZE)]
    blocks = [(s[k : k + ROWS_A_JOB], s) for s in spaces for k in range(0, len(s), ROWS_A_JOB)]
    # The extracted algorithm searches plain lists and takes cubic time, so large pairs are few.
    pairs = [*random_pairs(300, 2, 100, seed=0), *random_pairs(10, 100, MAX_NC, seed=0)]
    jobs = [([a], [b]) for a, b in pairs] + blocks
    with ProcessPoolExecutor() as pool:
        counts = list(pool.map(compare_block, *zip(*jobs, strict=True)))
    return (
        f"on-hold, both readings: the same exchanges on all {sum(counts[len(pairs) :]):,} pairs "
        f"with nc + nv <= {MAX_SIZE}, and on {len(pairs)} random pairs up to nc = {MAX_NC:,}."
    )
