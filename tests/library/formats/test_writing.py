import pytest

from hffavrp import InputError, Instance, random_solution, read_solution, write_solution
from tests.paths import HILLSIDE


@pytest.mark.parametrize("seed", range(8))
def test_what_is_written_is_read_back_by_us_and_by_vrplib(tmp_path, seed):
    vrplib = pytest.importorskip("vrplib")
    solution, path = random_solution(4, 1 + seed, seed), tmp_path / "new" / "a.sol"
    instance = Instance.from_arrays([1] * 4, 9, coordinates=[(k, k * k) for k in range(5)])
    for given in (None, instance):
        write_solution(path, solution.routes, given)
        assert read_solution(path, given) == solution
        stated = {"cost": instance.cost(solution)} if given else {}
        assert vrplib.read_solution(path) == {"routes": solution.routes, **stated}


def test_the_stated_cost_matches(command, hillside):
    write_solution("a.sol", "0 4 1 0 0 5 6 3 2 0", hillside)
    found, err = command("evaluate", HILLSIDE, "a.sol", "--json")
    assert (found["stated_cost"], found["matches_stated"], err) == (300, True, "")


def test_a_refusal_leaves_the_old_file(write, hillside, tmp_path):
    old = write("old")
    for arguments, cause in (
        ((old, "0 1 1 0"), "customer 1 is repeated"),
        ((old, "0 1 0", hillside), "the instance 6"),
        ((old, "0 1 0", "hillside.vrp"), "expected an Instance"),
        ((old, [[1]] + [[]] * 100_000), "the limit for a file"),
        ((None, "0 1 0"), "expected the path"),
        ((tmp_path, "0 1 0"), "it is a folder"),
    ):
        with pytest.raises(InputError, match=cause):
            write_solution(*arguments)
    assert list(tmp_path.iterdir()) == [old] and old.read_text() == "old"
