"""verify/checker.py against the check of exchange/Checker.v, on valid and tampered certificates."""

import json
from collections.abc import Iterator
from itertools import product
from random import Random
from typing import Any

from hffavrp import Solution, all_solutions, exchanges
from verify.checker import check
from verify.truth.exchange.certificate import certify

from .model import Mismatch, ask, request
from .pairs import random_pairs, sizes

Certificate = dict[str, Any]


def edited_rows(rows: list[list[int]], rng: Random, top: int) -> Iterator[list[list[int]]]:
    """Copies of a table with one row changed, in each of several ways."""
    k = rng.randrange(len(rows))
    row = rows[k]
    i, x = rng.randrange(len(row)), rng.randint(0, top)
    before, entry, after = row[:i], row[i : i + 1], row[i + 1 :]
    replacements: list[list[list[int]]] = [
        [],
        [row, []],
        [row, row],
        [before, entry + after],
        [row[::-1]],
        [entry + after + before],
        [before + after],
        [[*before, x, *after]],
        [[*row, x]],
    ]
    for replacement in replacements:
        yield rows[:k] + replacement + rows[k + 1 :]


def tampered(valid: Certificate, rng: Random) -> Iterator[Certificate]:
    """Changed copies of a certificate. Some, such as a rotated cycle, are still valid."""
    a, b, d, moves, cycles, paths = (
        valid[key] for key in ("a", "b", "distance", "exchanges", "cycles", "paths")
    )
    changes: list[Certificate] = [{"distance": d + 1}, {"distance": max(d - 1, 0)}]
    for key in "exchanges", "cycles", "paths":
        if valid[key]:
            changes += [{key: rows} for rows in edited_rows(valid[key], rng, len(a))]
    for key in "a", "b":
        changes += [{key: rows[0]} for rows in edited_rows([valid[key]], rng, len(a)) if rows]
    new = max(a) + 1
    for tail in [0], [1], [new], [new, 0], [new + 1, 0]:
        changes.append({"a": a + tail, "b": b + tail, "cycles": [*cycles, tail[:1]]})
    changes.append({"a": [new, *a[1:]], "b": [new, *b[1:]], "cycles": [*cycles, [new]]})
    changes.append({"cycles": cycles + paths[:1], "paths": paths[1:], "distance": max(d - 1, 0)})
    # Forgeries whose counts add up: a longer sequence of exchanges, with cycles hidden to match.
    i, j = rng.randrange(len(a)), rng.randrange(len(a) + 1)
    greedy = [list(move) for move in exchanges(a, b, "simple-greedy")]
    for longer in [[i, j], *moves], [[i, j], [i, j], *moves], greedy:
        extra = len(longer) - d
        forged = {"exchanges": longer, "distance": len(longer)}
        joined = [x for cycle in cycles[: extra + 1] for x in cycle]
        changes += [
            {"exchanges": longer},
            forged,
            forged | {"cycles": cycles[extra:]},
            forged | {"cycles": cycles[extra:], "paths": paths + cycles[:extra]},
            forged | {"cycles": [joined, *cycles[extra + 1 :]]},
        ]
    return (valid | change for change in changes)


def verdict(certificate: Certificate) -> str:
    try:
        check(certificate)
    except ValueError:
        return "not valid"
    return "valid"


def agreed_verdicts(certificates: list[Certificate]) -> list[str]:
    answers = ask(
        request("check", [c["a"], c["b"], [c["distance"]]], c["exchanges"], c["cycles"], c["paths"])
        for c in certificates
    )
    for certificate, proved in zip(certificates, answers, strict=True):
        if verdict(certificate) != proved:
            raise Mismatch(f"Coq, unlike checker.py, finds {proved}: {json.dumps(certificate)}")
    return answers


def compare() -> str:
    small: list[tuple[Solution, Solution]] = list(random_pairs(100, 2, 40, seed=1))
    for nc, nv in sizes(5):
        small += product(all_solutions(nc, nv), all_solutions(nc, nv))
    valid = [certify(a, b) for a, b in [*small, *random_pairs(4, 100, 1000, seed=2)]]
    if set(agreed_verdicts(valid)) != {"valid"}:
        raise Mismatch("both checks refuse a certificate that the toolkit made")
    rng = Random(0)
    verdicts = agreed_verdicts([c for v in valid[: len(small)] for c in tampered(v, rng)])
    return (
        f"checker.py: the same verdict on {len(valid):,} valid certificates and "
        f"{len(verdicts):,} tampered ones, of which {verdicts.count('not valid'):,} are refused."
    )
