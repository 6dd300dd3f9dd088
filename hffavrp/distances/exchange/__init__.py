"""The algorithms, one a file.

Each module has two kernels of `(a, b, work)`. `distance` only counts; `exchanges` gives the same
count and leaves the exchanges in `work`. A module may add `two_distances(a, b, c, work)`, which
takes the steps of the pairs (a, b) and (a, c) in turn, so that one runs while the other waits on
memory. Only `pdist` and `cdist` use that; the verifier's verdicts are about `distance`.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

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


def module_of(method: str) -> ModuleType:
    """The module of a method. Refuses any other name, hashable or not."""
    if method not in METHODS:
        raise InputError(f"unknown method {excerpt(method)}; choose from {', '.join(METHODS)}")
    return import_module(f"{__name__}.{method.replace('-', '_')}")


def kernel_of(method: str, *, with_exchanges: bool = False) -> Callable[..., int]:
    """The compiled kernel of a method. Its first use compiles it or loads it from the cache."""
    module = module_of(method)
    return module.exchanges if with_exchanges else module.distance
