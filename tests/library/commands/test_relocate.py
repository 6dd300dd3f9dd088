"""`--operator relocate` on `distance` and `matrix`."""

import click
import pytest

from hffavrp import InputError, Relocate, Solution, cdist, random_solution
from hffavrp import read_solution as read
from hffavrp import read_solutions as read_all
from tests.paths import FLEET, HILLSIDE

RELOCATE = ("--operator", "relocate")
BEST, POOL = FLEET / "best.sol", FLEET / "pool.txt"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ((), 5),
        (("--reversible",), 2),
        (("--kinds", "van, van,lorry"), 3),
        (("--kinds", "van,lorry,van"), 5),
        (("--kinds", "identical", "--reversible"), 0),
        (("--instance", HILLSIDE), 3),
        (("--instance", HILLSIDE, "--reversible"), 0),
        (("--instance", HILLSIDE, "--kinds", "1,2,3"), 5),
    ],
)
def test_the_options_override_the_instance(command, options, expected):
    other = "0 0 4 1 0 2 3 6 5 0"  # The other van, and the lorry backwards.
    assert command("distance", BEST, other, *RELOCATE, *options)[0] == f"{expected}\n"


@pytest.mark.parametrize("seed", range(5))
def test_the_printed_moves_lead_from_a_to_b(command, seed):
    a, b = random_solution(12, 4, seed), random_solution(12, 4, seed + 100)
    run = ("distance", a, b, *RELOCATE, "--kinds", "1,1,2,1", "--reversible", "--path")
    out, err = command(*run)
    found, _ = command(*run, "--json")
    count, *lines = out.splitlines()
    assert lines == [" ".join(map(str, move.values())) for move in found["moves"]]
    assert int(count) == len(lines) == found["distance"]
    routes = a.routes
    for move in found["moves"]:
        assert routes[move["from_route"]].pop(move["from_position"]) == move["customer"]
        routes[move["to_route"]].insert(move["to_position"], move["customer"])
    for k, match in enumerate(found["matches"]):
        assert routes[k][:: -1 if match["reversed"] else 1] == b.routes[match["route"]]
        assert (f"{k} is {match['route']}" in err) == (match["route"] != k or match["reversed"])


def test_without_the_option_the_json_has_the_released_keys(command):
    found, _ = command("distance", BEST, BEST, "--path", "--json")
    assert " ".join(found) == "format distance method canonical nc nv a b exchanges"


def test_a_matrix_of_relocations(command, tmp_path):
    found, _ = command(
        "matrix", POOL, *RELOCATE, "--instance", HILLSIDE, "--heatmap", "m.svg", "--json"
    )
    assert (
        found["matrix"]
        == cdist(read_all(POOL), read_all(POOL), operator=Relocate([1, 1, 2])).tolist()
    )
    assert (found["operator"], found["kinds"], found["reversible"]) == ("relocate", [*"112"], False)
    assert "relocate distance" in (tmp_path / "m.svg").read_text()


@pytest.mark.parametrize("words", [("distance", BEST, BEST), ("matrix", POOL)], ids=lambda w: w[0])
def test_options_that_do_not_go_together(command, words):
    for options, cause in (
        (("--kinds", "identical"), "--kinds needs --operator relocate"),
        (("--reversible",), "--reversible needs --operator relocate"),
        ((*RELOCATE, "--kinds", "identicl"), "1 label for 3 vehicles.*'identical'"),
        ((*RELOCATE, "--method", "on-hold"), "--method on-hold counts exchanges"),
        ((*RELOCATE, "--canonical"), "--canonical is for exchanges"),
    ):
        with pytest.raises(InputError, match=cause):
            command(*words, *options)
    with pytest.raises(click.BadParameter, match="empty label"):
        command(*words, *RELOCATE, "--kinds", "1,,2")


def test_real_pairs_by_every_variant(command, benchmarks):
    def row(name, other):
        pair = ("distance", benchmarks / f"{name}.sol", other)
        with_kinds = (*RELOCATE, "--instance", benchmarks / f"{name}.vrp")
        variants = (), RELOCATE, (*with_kinds, "--directed"), with_kinds
        return [int(command(*pair, *options)[0]) for options in variants]

    assert row("X148-HVRP", benchmarks / "X148-HVRP.older.sol") == [135, 138, 66, 35]
    best = read(benchmarks / "X-n101-k25.sol")
    assert row("X-n101-k25", Solution([0, *best[2:-1], best[1], 0])) == [100, 1, 1, 1]
    rotated = Solution.from_routes(best.routes[1:] + best.routes[:1])
    assert row("X-n101-k25", rotated) == [100, 100, 0, 0]
    reversed_routes = Solution.from_routes(route[::-1] for route in best.routes)
    assert row("X-n101-k25", reversed_routes) == [42, 74, 74, 0]
    # Single draws scatter by a few customers around the means.
    drawn = [row("X148-HVRP", random_solution(147, 55, seed)) for seed in range(10)]
    for values, seen in zip(zip(*drawn, strict=True), [144, 147, 130, 130], strict=True):
        assert min(values) <= seen <= max(values)
