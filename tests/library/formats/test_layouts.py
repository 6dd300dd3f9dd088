"""Instances without keywords, nodes from 0, TSPLIB's length types, and LKH's conventions."""

import pickle
import re
from contextlib import suppress
from itertools import product

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hffavrp import InputError, read_instance, read_solution
from hffavrp.instance import assumptions

from .test_instance_files import ENCODINGS, POINTS, content, matrix_of

# One problem, a 3-4-5 triangle with two vans and a lorry, in each layout.
GOLDEN = "2\n0 0 0 0\n1 3 0 1\n2 3 4 2\n2\n2 10 1.5 0 2\n3 20 2.5 0 1\n"
BRANDAO = "2\n1 0 0\n2 3 0\n3 3 4\n1 0\n2 1\n3 2\n2\n2 10 1.5 0 2\n3 20 2.5 0 1\n"
HEAD = " // nc, kinds, ...\n2 2 999999.0 0 0 0\n2 2 10 1.5\n1 3 20 2.5\n"
PRINS = HEAD + "0 0\n3 0 1\n3 4 2\n"
DUHAMEL = HEAD + "0 // dépôt\n0 3000 5000\n3000 0 4000\n5000 4000 0\n// demands\n1 1\n2 2\n"
LI = (
    "NODE_COORD_SECTION\n0 0 0\n1 3 0\n2 3 4\nDEMAND_SECTION\n0 0\n1 1\n2 2\nDEPOT_SECTION\n1\n-1\n"
    "CAPACITIES\n2 3\nFIXED_COSTS\n10 20\nCOST_COEFFICIENTS\n1.5 2.5\nVEHICLES_AVAILABLE\n2 1\n"
)
LAYOUTS = {"golden": GOLDEN, "brandao": BRANDAO, "prins": PRINS, "duhamel": DUHAMEL, "li": LI}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_problem_in_every_layout_however_it_was_saved(write, layout):
    instance = read_instance(write(LAYOUTS[layout]))
    assert (instance.demands, instance.capacities, instance.ignored) == ((1, 2), (2, 2, 3), ())
    assert instance.cost("0 1 0 0 2 0") == (10 + 1.5 * 6) + (20 + 2.5 * 10)
    assert pickle.loads(pickle.dumps(instance)).cost("0 0 0 1 2 0") == 20 + 2.5 * 12
    assert layout == "duhamel" or instance.coordinates.tolist() == [[0, 0], [3, 0], [3, 4]]
    text = f"2024 tournées\n# A remark\n{LAYOUTS[layout]}EOF".replace(" ", "\t ")
    for encoding, newline in product(ENCODINGS, ["\r\n", "\r", " \n\n"]):
        path = write(text.replace("\n", newline).encode(encoding))
        assert content(read_instance(path)) == content(instance)


@pytest.mark.parametrize("text", [GOLDEN, BRANDAO, PRINS, DUHAMEL])
def test_the_counts_catch_any_lost_or_doubled_row(write, text):
    rows = [row for row in text.splitlines() if not row.strip().startswith("//")]
    for k, times in product(range(len(rows)), (0, 2)):
        with pytest.raises(InputError):
            read_instance(write("\n".join(rows[:k] + [rows[k]] * times + rows[k + 1 :])))


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from(list(LAYOUTS.values())),
    st.randoms(use_true_random=True),
    st.text("0129-.e/\n x", max_size=3),
)
def test_a_damaged_instance_is_refused_or_still_makes_sense(write, original, rng, patch):
    at = rng.randrange(len(original))
    with suppress(InputError):
        instance = read_instance(write(original[:at] + patch + original[at + rng.randrange(4) :]))
        assert 0 <= instance.cost("0 1 2 0") < float("inf")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GOLDEN.replace("2", "4000000000", 1), "line 5: Golden's layout has node 4 of 4000000001"),
        (GOLDEN.replace("2 3 4", "1 3 4"), "line 4: node 1 is repeated"),
        (GOLDEN.replace("0 0 0 0", "0 0 0 7"), "line 2: the first node is the depot, but has a"),
        (GOLDEN.replace("0 1\n", "0 400000\n"), "gives 400,002 vehicles"),
        (PRINS + "5 5 1", "line 8: by its counts, this file in Prins's layout ends before '5 5 1'"),
        (HEAD + "0 0\n3 0 1", "the file ends, but Prins's layout has customer 2 of 2"),
        (DUHAMEL.replace("0 //", "1 //"), "line 5: the depot's index is 1"),
        (DUHAMEL.replace("2 2 9", "4000000000 2 9"), "the head gives 4000000000 customers"),
        (LI.replace("1\n-1", "2\n-1"), "node 2 is the depot, but has a demand"),
        (LI.replace("0 0 0\n", "3 0 0\n"), "node 3 is outside 0..2"),
        ("C101\nVEHICLE\nNUMBER CAPACITY\n25 200", "The layouts that are read are TSPLIB's"),
        ("0 1 2 0 3 0", "this looks like a solution"),
        ("[[1], [2]]", "this looks like a solution"),
    ],
)
def test_a_fault_is_named(write, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_instance(write(text))


def test_constraints_without_a_keyword_are_named_too(write):
    limited = read_instance(write(PRINS.replace("999999.0 0", "200 10")))
    assert limited.ignored == ("a limit on route length", "a service time")
    least = read_instance(write(GOLDEN.replace("2.5 0", "2.5 1")))
    assert least.ignored == ("a least number of vehicles",)


def test_the_depot_among_nodes_from_0(write):
    named, usual = (read_instance(write(LI.replace("1\n-1", end))) for end in ("0\n-1", ""))
    assert content(named) == content(usual) == content(read_instance(write(LI)))
    doubtful = read_instance(write(LI.replace("1 1\n", "1 0\n")))
    assert doubtful.coordinates[0].tolist() == [3, 0] and "node 1" in assumptions(doubtful)[0]


def pair(write, kind, a, b, more=""):
    head = f"CAPACITY: 1\n{more}\nEDGE_WEIGHT_TYPE: {kind}\nDEMAND_SECTION\n1 0\n2 1\n"
    return read_instance(write(f"{head}NODE_COORD_SECTION\n1 {a}\n2 {b}"))


@pytest.mark.parametrize(
    ("kind", "a", "b", "length", "tenfold"),
    [
        ("MAN_2D", "0 0", "1.4 -2.2", 4, 36),
        ("MAX_2D", "0 0", "1.4 -2.2", 2, 22),
        ("MAN_3D", "0 0 1", "1.4 -2.2 3.5", 6, 61),
        ("MAX_3D", "0 0 1", "1.4 -2.2 3.5", 3, 25),
        ("EUC_3D", "0 0 0", "1 1 1", 2, 17),
        ("CEIL_3D", "0 0 0", "1 1 1", 2, 18),
        ("FLOOR_3D", "0 0 0", "1 1 1", 1, 17),
        ("EUC_2D", "0 0", "2 2", 3, 28),
        ("FLOOR_2D", "0 0", "2 2", 2, 28),
        ("ATT", "0 0", "1 3", 1, 10),
        ("ATT", "0 0", "2 3", 2, 12),
        # A degree of the equator is 111.3 km, and 0.60 is sixty minutes. Each arc gets 1 more.
        ("GEO", "0 0", "0 -0.60", 112, 1123),
        ("GEO", "60 0", "60 1", 56, 566),
        ("GEO", "5 5", "5 5", 1, 10),
    ],
)
def test_each_length_type_with_and_without_a_scale(write, kind, a, b, length, tenfold):
    assert pair(write, kind, a, b).cost("0 1 0 0") == 2 * length
    scaled = pair(write, kind, a, b, "SCALE: 10")
    assert (scaled.cost("0 1 0 0"), scaled.ignored) == (2 * tenfold, ())


def test_a_scale_applies_to_a_matrix_and_leaves_the_other_rules_alone(write):
    text = "CAPACITY: 1\nSCALE: 100\nDEMAND_SECTION\n1 0\n2 1\nEDGE_WEIGHT_SECTION\n0 1.234 2 0"
    instance = read_instance(write(text))
    assert (instance.cost("0 1 0"), instance.cost("0 1 0", "rounded")) == (323, 3)
    assert matrix_of(instance)[0, 1] == 1.234


def test_a_map_has_longitude_across(write):
    assert pair(write, "GEO", "50 3", "48 2").coordinates.tolist() == [[3, 50], [2, 48]]


def test_one_vehicle_that_cannot_do_means_the_least_fleet(write):
    text = POINTS.replace("EOF", "VEHICLES : 1")
    instance = read_instance(write(text))
    tour = read_solution(write("TOUR_SECTION\n1 2 5 3 4 -1"), instance)
    assert (instance.nv, tour.routes, instance.is_feasible(tour)) == (2, [[1], [2, 3]], True)
    assert read_instance(write(text.replace("CAPACITY : 10", "CAPACITY : 12"))).nv == 1
