"""How kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
import numpy as np
from numba import types
from numba.extending import is_jitted

from hffavrp.machine.kernel_cache import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

# Numba's types for one solution and for a matrix with a solution in each row.
ROW = types.Array(types.uint32, 1, "C", readonly=True)
ROWS = types.Array(types.uint32, 2, "C", readonly=True)
WORK = types.uint32[:, ::1]  # A kernel's scratch space.

# Numba tests a signed index for being negative at each use. This cast in a kernel spares the test.
unsigned: Callable[[int], int] = np.uint32  # type: ignore[assignment]
# The sum of two unsigned numbers is unsigned, and would meet a signed one as a float.
signed: Callable[[int], int] = np.int64  # type: ignore[assignment]


def compiled(
    signature: Any = None, *, allocates: bool = False, holds_gil: bool = False
) -> Callable[[F], F]:
    """Compile a kernel with numba: cached on disk, with the GIL released unless it `holds_gil`.

    Unless it `allocates`, the kernel is built without reference counting, which on short solutions
    costs as much as the algorithm. Kernels check no bounds, so callers validate first.
    """

    def compile_kernel(function: F) -> F:
        options = {"_nrt": allocates, "error_model": "numpy", "forceinline": True}
        kernel = numba.njit(nogil=not holds_gil, **options)(function)
        if is_jitted(kernel):  # It is not under NUMBA_DISABLE_JIT.
            kernel.declared_signature = signature
            with suppress(RuntimeError):  # No folder for the cache is writable.
                kernel._cache = KernelCache(kernel)
            if signature is not None:
                kernel.compile(signature)
                kernel.disable_compile()
        return kernel

    return compile_kernel
