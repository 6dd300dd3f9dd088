"""Trials that look like real solutions, and the wrong distances that only they refute."""

from contextlib import suppress

import pytest

from hffavrp import Solution, distance
from tests.verifier.shortcuts import WRONG_ON


@pytest.mark.parametrize("function", WRONG_ON, ids=lambda function: function.__name__)
def test_each_shortcut_is_wrong_somewhere(function):
    operator, *pair = WRONG_ON[function]
    a, b = (list(Solution.from_routes(routes)) for routes in pair)
    with suppress(RecursionError):
        assert function(a, b) != distance(a, b, operator=operator)
