"""A remark in a file is skipped; data that only looks like one is never dropped in silence."""

import pytest

from hffavrp import InputError, canonical, read_instance, read_solution, read_solutions
from tests.paths import FLEET, HILLSIDE

ROUTES = "Route #2: 1 2\nRoute #3: 3 4\n"
POOL = "0 1 2 0 3 0\n0 3 2 0 1 0\n"


@pytest.mark.parametrize(
    "remark",
    [
        "Solution #1:",
        "Run #3: best found",
        "Loads: 3 2 11",
        "Saved at 12:30",
        "Time: 5",
        "Route A:",
        "Route, customer",
    ],
)
def test_a_remark_above_or_below_the_routes(remark, write):
    for text in (f"{remark}\n{ROUTES}", f"{ROUTES}{remark}\n"):
        assert read_solution(write(text)).routes == [[], [1, 2], [3, 4]]


@pytest.mark.parametrize("lost", ["Vehicle 1: 5 6", "Rout #1: 6 5", "6 5", "Truck: 2 5"])
def test_a_mistyped_first_route_is_no_title(lost, write):
    with pytest.raises(InputError, match="line 1: expected 'Route #k"):
        read_solution(write(f"{lost}\n{ROUTES}"))


@pytest.mark.parametrize(
    "title",
    ["Run 3 seed 0", "Run 1 of 2", "2024-01-10", "Tour 1", "Route 1 (van)", "Vehicle 1: big"],
)
def test_a_title_above_a_pool(title, write):
    assert len(read_solutions(write(f"{title}\n{POOL}"))) == 2


@pytest.mark.parametrize("first", ["0.0 2.0 1.5 0.0 3.0 0.0", "0=2=1=0=3=0", "O 2 1 O 3 O"])
def test_a_mistyped_first_solution_is_no_title(first, write):
    with pytest.raises(InputError, match="line 1"):
        read_solutions(write(f"{first}\n{POOL}"))


@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be"])
def test_utf_32_without_a_mark(encoding, write):
    assert read_solution(write(ROUTES.encode(encoding))).nc == 4


def test_a_total_cost_is_a_stated_cost(command, write):
    text = (FLEET / "best.sol").read_text().replace("Cost", "Total cost")
    assert command("evaluate", HILLSIDE, write(text), "--json")[0]["stated_cost"] == 300


def tiny(write, header="", title="", tail=""):
    return write(
        f"{title}\nNAME: tiny\n{header}\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        f"NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\nDEMAND_SECTION\n1 0\n2 1\n3 1\nEOF\n{tail}",
        "tiny.vrp",
    )


def test_no_setting_of_an_instance_is_dropped_in_silence(write):
    assert read_instance(tiny(write, "VEHICLES FIXED COST : 100")).fixed_costs == (100,)
    assert read_instance(tiny(write, "DISTANCE 50")).ignored == ("DISTANCE",)
    assert read_instance(tiny(write, title="Depot Lille", tail="Thanks!")).ignored == ()
    with pytest.raises(InputError, match="VEHICLES comes after the EOF"):
        read_instance(tiny(write, tail="VEHICLES : 4"))


@pytest.mark.parametrize(
    ("text", "ignored"),
    [
        ({"title": "DISTANCE 50"}, ("DISTANCE",)),
        ({"header": "Max distance 50"}, ("MAX_DISTANCE",)),
        ({"header": "DISTANCE : 50km\nOPEN : true"}, ("DISTANCE", "OPEN")),
        ({"header": "SCALE : 0.5"}, ("SCALE",)),
        ({"tail": "SERVICE_TIME : 9"}, ("SERVICE_TIME",)),
        ({"tail": "TIME_WINDOW_SECTION\n1 0 5"}, ("TIME_WINDOW_SECTION",)),
        ({"header": "COMMENT distance 50\nDATE : 2024-05-01\nOPEN : false"}, ()),
        ({"title": "Best distance 784", "tail": "Total distance: 784"}, ()),
    ],
)
def test_a_constraint_is_named_however_it_is_written(write, text, ignored):
    assert read_instance(tiny(write, **text)).ignored == ignored


@pytest.mark.parametrize(("cost", "warned"), [(12, False), (40, True)])
def test_a_tour_whose_cost_does_not_come_out_may_have_another_instance(
    cost, warned, command, write
):
    tour = write(f"COMMENT: Length = {cost}\nTOUR_SECTION\n1\n2\n3\n4\n-1\n", "a.tour")
    for name in ("distance", "matrix"):
        assert ("misread" in command(name, tour, tour, "--instance", tiny(write))[1]) == warned


def test_a_path_is_not_taken_for_an_instance():
    for function, solution in ((read_solution, FLEET / "best.sol"), (canonical, "0 1 0")):
        with pytest.raises(InputError, match="from read_instance"):
            function(solution, str(HILLSIDE))


def test_a_number_in_a_title_is_no_vehicle(write):
    assert read_solution(write("Run 3:\n0 2 1 0")).routes == [[2, 1]]
