import io
import math

import pytest

from hffavrp import InputError, Instance, Relocate, compare, random_solution
from hffavrp.diff import as_edges, as_rows, on_map
from tests.library.plans.test_compare import MONDAY, TUESDAY


def on_a_curve(nc, capacities=999):
    return Instance.from_arrays(
        [1] * nc, capacities, coordinates=[(k, k * k % 7) for k in range(nc + 1)]
    )


def drawn(axes, name):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_gid() == name]


def words(axes):
    return {label.get_text() for label in axes.texts}


def test_two_maps_from_a_tables_coordinates():
    a, b = compare(MONDAY, TUESDAY).plot().axes
    assert (a.get_title(), b.get_title()) == ("A: monday.csv", "B: tuesday.csv")
    assert {"Van A", "Van B", "Library"} <= words(a) and "Pharmacy" in words(b) - words(a)
    east = math.cos(math.radians(50.633))
    for axes, name, lon, lat in (
        (a, "dropped", 3.081, 50.620),
        (b, "added", 3.057, 50.644),
        (b, "moved", 3.071, 50.636),
    ):
        assert drawn(axes, name) == [[pytest.approx([east * lon, lat], abs=1e-4)]]
    assert not drawn(a, "added")


def test_a_route_keeps_its_colour_on_another_kind_of_vehicle():
    instance = on_a_curve(4, [5, 9])
    figure = compare([[1, 2], [3, 4]], [[3, 4], [1, 2]], instance).plot()
    a, b = (
        {line.get_xdata()[0]: line.get_color() for line in axes.lines if line.get_gid() == "route"}
        for axes in figure.axes
    )
    assert a == b and len({*a.values()}) == 2
    assert "route 2, kind 2" in words(figure.axes[0])
    assert figure.get_suptitle().endswith("Without them the distance is 0.")
    ours, theirs = on_map.colours({1: [1, 2, 3], 2: [9]}, {1: [1, 8], 2: [2, 3]})
    assert ours[1] == theirs[2] and len({*ours.values(), *theirs.values()}) == 3


def test_many_changes_are_one_map_of_the_edges_that_differ(monkeypatch):
    instance, route = on_a_curve(200), [*range(1, 201)]
    found = compare([route], [route[:20] + route[20:100][::-1] + route[100:]], instance)
    (axes,) = found.plot().axes
    lost, gained = ([[x for x, _ in s] for s in c.get_segments()] for c in axes.collections[3::2])
    assert (lost, gained) == ([[20, 21], [100, 101]], [[20, 100], [21, 101]])
    monkeypatch.setattr(as_edges, "MAX_EDGES", 3)
    with pytest.raises(InputError, match="4 edges differ; the limit for a picture is 3"):
        found.plot()


def test_edges_that_do_not_differ_are_explained_and_a_failed_geocode_is_left_out():
    def plan(vans):
        rows = [[vans[k % 2], k + 100, 50 + k / 99, 3 + k % 7 / 99] for k in range(60)]
        rows[0][2:] = 0, 0
        return [dict(zip(("van", "client", "lat", "lon"), row, strict=True)) for row in rows]

    figure = compare(plan("AB"), plan("BA")).plot()
    assert "and so no edge: 2.\nStops left out for lack of coordinates: 1" in figure.get_suptitle()
    assert figure.axes[0].get_ylim()[0] > 49


def test_a_pdf_fits_a_page_and_has_no_type_3_font():
    for found in (compare(MONDAY, TUESDAY), compare({"$_$": ["$^$" * 30]}, {"B": ["x"]})):
        figure = found.plot()
        figure.savefig(data := io.BytesIO(), format="pdf")
        assert b"/FontFile2" in data.getvalue() and b"/Type3" not in data.getvalue()
        assert min(figure.get_size_inches()) <= 8.27 and max(figure.get_size_inches()) <= 11


@pytest.mark.parametrize("seed", range(10))
def test_rows_spell_both_routes_and_align_those_that_stay(seed):
    a, b = random_solution(20, 3, seed), random_solution(23, 3, seed + 100)
    found = compare(a, b, operator=Relocate("identical", reversible=True))._changes
    moved = {item.customer for item in found.moved}
    for pair in found.pairs:
        columns = as_rows.aligned(pair, moved)
        assert [x for x, _ in columns if x] == pair.before
        assert [y for _, y in columns if y] == pair.after[:: -1 if pair.reversed else 1]
        assert {x for x, y in columns if x == y} == set(pair.before) - moved


def test_rows_that_do_not_fit_are_owned_up_to(monkeypatch):
    monkeypatch.setattr(as_rows, "_MAX_STRIPS", 2)
    for other, remark in (
        ("0 1 0 2 0 3 0 4 0", "Only the first rows fit."),
        ("0 1 0 2 0 3 4 0 0", "Rows without a change are left out."),
        ("0 4 0 1 0 3 0 2 0", "Moves that start further down: 1."),
    ):
        (legend,) = compare("0 1 0 2 0 3 0 4 0", other).plot().legends
        assert remark in legend.get_title().get_text()


@pytest.mark.parametrize("last", ["0,0", "0,1", ","])
def test_odd_maps_and_names_are_drawn(command, write, tmp_path, last):
    table = "van,stop,x,y\n$_$,$^$,0,0\n$_$,b,0,0\n{},c," + last
    files = write(table.format("B"), "1/$^_{$.csv"), write(table.format("C"), "2/$^_{$.csv")
    command("diff", *files, "--plot", "d.svg")
    picture = (tmp_path / "d.svg").read_text()
    assert "A: 1/$^_{$.csv" in picture and ("lack of coordinates: 1" in picture) == (last == ",")
