"""The algorithms, one a file.

Each module has two kernels of `(a, b, work)`. `distance` only counts; `exchanges` gives the same
count and leaves the exchanges in `work`.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from hffavrp.errors import InputError, excerpt

# The module of a method has its name, with underscores.
METHODS = (
    "exact",
    "permutation-adapted",
    "simple-greedy",
    "with-choice",
    "on-hold",
    "on-hold-literal",
)


def kernel_of(method: str, *, with_exchanges: bool = False) -> Callable[..., int]:
    """The compiled kernel of a method. Its first use compiles it or loads it from the cache."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; choose from {', '.join(METHODS)}")
    return _load(method, with_exchanges)


@cache
def _load(method: str, with_exchanges: bool) -> Callable[..., int]:
    module = import_module(f"{__name__}.{method.replace('-', '_')}")
    return module.exchanges if with_exchanges else module.distance
