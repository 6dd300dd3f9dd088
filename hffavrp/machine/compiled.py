"""How kernels are compiled."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba import types
from numba.extending import is_jitted

F = TypeVar("F", bound=Callable[..., Any])

# Numba's types for one solution and for a matrix with a solution in each row.
ROW = types.Array(types.uint32, 1, "C", readonly=True)
ROWS = types.Array(types.uint32, 2, "C", readonly=True)

# Numba tests a signed index for being negative at each use. This cast in a kernel spares the test.
unsigned: Callable[[int], int] = np.uint32  # type: ignore[assignment]


def compiled(signature: Any = None, *, allocates: bool = False) -> Callable[[F], F]:
    """Compile a kernel with numba: cached on disk, with the GIL released.

    Unless it `allocates`, the kernel is built without reference counting, which on short solutions
    costs as much as the algorithm. Kernels check no bounds, so callers validate first.
    """

    def compile_kernel(function: F) -> F:
        function.__qualname__ += _stamp(function)
        options = {"nogil": True, "_nrt": allocates, "error_model": "numpy", "forceinline": True}
        try:
            return numba.njit(signature, cache=True, **options)(function)
        except RuntimeError:  # No folder for the cache is writable.
            return numba.njit(signature, **options)(function)

    return compile_kernel


def _stamp(function: Callable[..., Any]) -> str:
    """A checksum of the kernels that `function` calls, to go in the name of its cache file.

    Numba watches only a kernel's own file. After an edit to a callee elsewhere it would load the
    old machine code, and a verdict would be about code that no longer exists.
    """
    checksum = zlib.crc32(Path(__file__).read_bytes())
    for name in function.__code__.co_names:
        callee: Any = function.__globals__.get(name)
        if is_jitted(callee):
            source = Path(callee.py_func.__code__.co_filename).read_bytes()
            checksum = zlib.crc32(source + callee.py_func.__qualname__.encode(), checksum)
    return f"_{checksum:08x}"
