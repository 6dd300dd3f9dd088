"""What solvers give goes straight in: routes, padded arrays, other fleets, instances from code."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import hffavrp
from hffavrp import BrokenPairs, InputError, Instance, Relocate, Solution, cdist, distance, pdist
from tests.paths import ROOT

A, B = Solution("0 1 2 0 3 0 0"), Solution("0 2 0 3 1 0 0")
FORMS_OF_A = {
    "routes": [[1, 2], [3]],
    "with depots": [[0, 1, 2, 0], [0, 3, 0], [0, 0]],
    "with one depot": ((0, 1, 2), (3, 0)),
    "padded array": np.array([[1, 2, 0], [3, 0, 0], [0, 0, 0]], np.int16),
    "padded, from the depot": np.array([[0, 1, 2, 0], [0, 3, 0, 0]]),
    "arrays": [np.array([1, 2]), np.array([3]), np.array([])],
    "ragged array": np.array([[1, 2], [3]], object),
    "smaller fleet": Solution("0 1 2 0 3 0"),
}
SQUARE = [(0, 0), (3, 0), (3, 4)]


@pytest.mark.parametrize("form", FORMS_OF_A)
def test_every_function_takes_every_form(form):
    a = FORMS_OF_A[form]
    for operator in (None, "exchange", "relocate", "broken-pairs", Relocate([1, 1, 2])):
        wanted = distance(A, B, operator=operator)
        assert (
            distance(a, B, operator=operator) == distance(a, list(B), operator=operator) == wanted
        )
        assert pdist([a, B], operator=operator).tolist() == [wanted]
        assert cdist([a, a], [B], operator=operator).tolist() == [[wanted]] * 2
    assert hffavrp.exchanges(a, B) == hffavrp.exchanges(A, B)
    assert hffavrp.relocations(a, B, operator="relocate") == hffavrp.relocations(A, B, Relocate())
    assert hffavrp.broken_pairs(a, B) == 3 and next(hffavrp.path(a, B)) == A
    assert hffavrp.canonical(a).routes[:2] == A.routes[:2]
    assert Instance.from_arrays([1, 2, 3], 5, lengths=np.ones((4, 4))).cost(a) == 5


def test_kinds_pad_routes_but_not_the_papers_notation():
    assert distance([[1], [2]], [[2, 1]], operator=Relocate([1, 2, 2, 2])) == 1
    with pytest.raises(InputError, match="it has 4, and nv=2"):
        distance("0 1 0 2 0", "0 2 1 0 0", operator=Relocate([1, 2, 2, 2]))


def test_a_matrix_is_a_solution_a_row_and_a_cube_is_a_route_a_row():
    assert pdist(np.array([A, B])).tolist() == [distance(A, B)]
    cube = np.array([[[1, 2], [3, 0]], [[2, 0], [3, 1]]])
    assert pdist(cube).tolist() == [distance(A, B)]
    assert cdist([], [A]).shape == (0, 1) and cdist([], []).shape == (0, 0) and not len(pdist([]))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: distance("0 1 0", [0, 1, 0, 0]), "different sizes"),
        (
            lambda: pdist([[[1]], "0 1 0", "0 1 0 0"]),
            r"solutions\[1\] has nc=1, nv=1; solutions\[2\]",
        ),
        (lambda: distance([[1]], [[1, 2]]), "different sizes"),
        (lambda: pdist([[1, 2], [3]]), r"routes of one solution.*\[routes_a, routes_b\]"),
        (lambda: pdist(np.array([[0, 1, 2, 0], [0, 3, 0, 0]])), "routes of one solution"),
        (lambda: cdist([A], [[], [1, 2, 3]]), "ys holds the routes of one solution"),
        (lambda: pdist([[1, 2], [2, 1]]), "starts and ends with 0"),
        (lambda: distance(np.array([A, B]), A), "give them one at a time"),
        (lambda: distance([[0, 1, 2, 0], [0, 2, 1, 0]], A), "give them one at a time"),
        (lambda: distance([[1], [2, 4]], A), r"customer 4 \(route 2\) is outside 1..3"),
        (lambda: distance([[0, 1], [2, 3]], A), "route 1 alone holds a 0.*count customers from 1"),
        (lambda: distance([[3], [1, 2, 0]], A), "route 2 alone holds a 0"),
        (lambda: distance([[1, 2, 3], [0]], A), "route 2 alone holds a 0"),
        (lambda: distance(A, B, "relocate"), "pass it as operator='relocate'"),
        (lambda: pdist([A, B], Relocate()), "is an operator, and no method"),
        (lambda: Instance.from_arrays([1, 1], None, coordinates=SQUARE), "capacities is None"),
        (lambda: distance([[1, 2], [3, -1]], A), "route 2 holds -1; pad a route with zeros"),
        (lambda: distance([[1, 2], [3.0]], A), "route 2 holds 3.0, not an integer"),
        (lambda: distance([[1, 2], 3], A), "route 2 is 3"),
        (lambda: distance(A, B, operator="2-opt"), "'exchange', 'relocate', 'broken-pairs'"),
        (lambda: distance(A, B, operator=Relocate), "operator must be one of"),
        (lambda: distance(A, B, "on-hold", operator="broken-pairs"), "has one method"),
        (lambda: hffavrp.relocations(A, B, "relocate", operator="relocate"), "operator once"),
        (lambda: BrokenPairs("no"), "True or False"),
        (lambda: hffavrp.read_solution(None), "path of a file, not None"),
        (lambda: hffavrp.read_instance(3), "path of a file, not 3"),
        (lambda: Instance.from_arrays([1], 1), "give coordinates"),
        (lambda: Instance.from_arrays([1, 1, 1], 1, coordinates=SQUARE), "each of 2 customers"),
        (lambda: Instance.from_arrays([1, 1.5], 1, coordinates=SQUARE), r"demands\[1\] is 1.5"),
        (lambda: Instance.from_arrays([1, 1], -1, coordinates=SQUARE), "capacities is -1"),
        (
            lambda: Instance.from_arrays([1, 1], [1, 2], coordinates=SQUARE, nv=3),
            "of the 3 vehicles",
        ),
        (lambda: Instance.from_arrays([1, 1], [], coordinates=SQUARE), "nv is 0"),
        (
            lambda: Instance.from_arrays([1], 1, lengths=[[0, np.nan], [1, 0]]),
            r"lengths\[0, 1\] is nan",
        ),
        (lambda: Instance.from_arrays([1], 1, lengths=[[0, 1], [1]]), "not an array of numbers"),
        (lambda: Instance.from_arrays([1], 1, lengths=[[0, 1]]), "square"),
        (
            lambda: Instance.from_arrays([1, 1], 1, coordinates=SQUARE, rule="x"),
            "unknown cost rule",
        ),
        (lambda: Instance.from_pyvrp("file.vrp"), "expected a ProblemData"),
    ],
)
def test_what_cannot_be_read_in_one_way_is_refused_with_the_remedy(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_an_instance_from_arrays_equals_the_file(hillside):
    built = Instance.from_arrays(
        [0, *hillside.demands],
        hillside.capacities,
        lengths=hillside.lengths() + np.diag([np.inf] * 7),
        unit_costs=hillside.unit_costs,
        fixed_costs=hillside.fixed_costs,
    )
    built = pickle.loads(pickle.dumps(built))
    assert (Relocate.of(built), BrokenPairs.of(built)) == (Relocate([1, 1, 2]), BrokenPairs())
    for seed in range(20):
        s = hffavrp.random_solution(6, 3, seed)
        assert (built.cost(s), built.is_feasible(s)) == (hillside.cost(s), hillside.is_feasible(s))


def test_coordinates_and_lengths_are_readable_and_cannot_be_spoilt():
    instance = Instance.from_arrays([1, 1], 5, coordinates=[(0, 0), (1, 1), (3, 4)])
    instance.coordinates[:] = instance.lengths()[:, :2] = 9
    assert instance.coordinates[2].tolist() == [3, 4] and instance.nv is None
    assert instance.lengths("rounded").tolist() == [[0, 1, 5], [1, 0, 4], [5, 4, 0]]
    assert BrokenPairs.of(instance) == BrokenPairs(directed=False)


def test_reprs_are_short_at_any_size(hillside):
    assert (
        repr(hillside) == "<Instance 'hillside': nc=6, nv=3 of 2 kinds, asymmetric, rule unrounded>"
    )
    long = Solution([range(1, 1001), []])
    assert repr(long) == "<Solution with nc=1000, nv=2 (1 used): 0 1 2 3 4 5 6 7 8 9 10 11 ...>"


def test_small_commands_skip_numba_and_print_what_compiled_kernels_do():
    """Each process runs all the commands; the second has numba loaded, and so compiles."""
    script = """if True:
        import sys
        if sys.argv[1] == "compiled":
            import numba
        from hffavrp import METHODS, random_solution
        from hffavrp.cli import group
        a, b = (str(random_solution(30, 6, seed)) for seed in (1, 2))
        pool = "examples/fleet/pool.txt"
        variants = [["--method", method] for method in METHODS]
        free = ["--kinds", "identical", "--reversible"]
        variants += [["--operator", "relocate", *rest] for rest in ([], free)]
        commands = [["distance", a, b, "--path", *v] for v in variants] + [["diff", a, b, *free]]
        variants += [["--operator", "broken-pairs", way] for way in ("--directed", "--reversible")]
        for words in commands + [["matrix", pool, *v] for v in variants]:
            group.main(words, standalone_mode=False)
        assert ("numba" in sys.modules) == (sys.argv[1] == "compiled")
    """
    plain, compiled = (
        subprocess.check_output([sys.executable, "-W", "error", "-c", script, way], cwd=ROOT)
        for way in ("plain", "compiled")
    )
    assert plain == compiled and plain.count(b"\n") > 250
