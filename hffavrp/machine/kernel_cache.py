"""Keep compiled kernels on disk, so that neither an edit nor a damaged file does harm.

Numba watches only a kernel's own file, yet it builds callees and constants from other files into
the machine code. After an edit to one of those it would load the old code, and a verdict would be
about a program that no longer exists. So the name of a cache file has a stamp of them all.
"""

import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import is_jitted

# Their version numbers stand for their contents.
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Numba calls `load_overload` before it compiles, and `save_overload` after."""

    def __init__(self, kernel: Any) -> None:
        super().__init__(kernel.py_func)
        self._kernel = kernel

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Not stamped at the definition, where the globals further down the file do not exist yet.
        stamp = _stamp(self._kernel)
        # This also keeps apart the symbols of kernels that are made from one function.
        self._py_func.__qualname__ = f"{self._kernel.__qualname__}_{stamp}"
        try:
            self._choose_files(sig, target_context.codegen())
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # The next run compiles again.
            self._choose_files(sig, data.codegen)
            self.flush()  # The index may be the damaged file.
            super().save_overload(sig, data)

    def _choose_files(self, sig: Any, codegen: Any) -> None:
        """One index for each entry: after a failed or racing write, it names no other's code."""
        fields = [getattr(argument, "fields", None) for argument in getattr(sig, "args", sig)]
        entry = _digest(_stamp(self._kernel), str(sig), fields, codegen.magic_tuple())
        self._cache_file = IndexDataCacheFile(
            self.cache_path,
            f"{self._impl.filename_base}-{entry}",
            self._impl.locator.get_source_stamp(),
        )


def _stamp(kernel: Any) -> str:
    """A digest of a kernel, of the functions that it can reach, and of every value they use."""
    functions, digests = [kernel], []
    for function in functions:
        digest, callees = _ingredients(function)
        digests.append((digest, [_index(functions, callee) for callee in callees]))
    return _digest(digests, numba.__version__, np.__version__, numba.config.BOUNDSCHECK)


def _index(functions: list[Any], function: Any) -> int:
    if function not in functions:
        functions.append(function)
    return functions.index(function)


@cache  # Like numba, which goes by what the globals were when it first compiled the function.
def _ingredients(kernel: Any) -> tuple[str, list[Any]]:
    """A digest of one function's code, options and values, and the functions among those."""
    function = getattr(kernel, "py_func", kernel)
    names = sorted(set(_names(function.__code__)))
    callees: list[Any] = []
    modules: set[ModuleType] = set()

    def among(space: dict[str, Any]) -> object:
        return [(name, describe(space[name])) for name in names if name in space]

    def describe(value: Any) -> object:
        match value:
            case ModuleType() if value not in modules and not _in_library(value.__name__):
                modules.add(value)
                return among({name: getattr(value, name) for name in names if hasattr(value, name)})
            case CodeType():
                return value.co_code, value.co_names, value.co_argcount, describe(value.co_consts)
            case np.ndarray():
                return value.dtype, value.shape, value.tobytes()
            case tuple():
                return describe(type(value)), [describe(item) for item in value]
            case frozenset():
                return sorted(map(repr, value))
            case type() if issubclass(value, Enum):
                return list(value)
            case type():
                return value, getattr(value, "_fields", ()), getattr(value, "_field_defaults", ())
            case ModuleType():
                return value.__name__
            case _ if callable(value) and not is_jitted(value) and _in_library(_home(value)):
                return _home(value), getattr(value, "__name__", value)
            case _ if is_jitted(value) or isinstance(value, FunctionType):
                callees.append(value)
                return "a function"
        return value

    cells = tuple(cell.cell_contents for cell in function.__closure__ or ())
    code = describe((function.__code__, function.__defaults__, cells))
    options = [getattr(kernel, name, None) for name in ("targetoptions", "declared_signature")]
    return _digest(code, among(function.__globals__), options), callees


def _names(code: CodeType) -> Iterator[str]:
    """The globals and attributes that some code names, in its inner functions too."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _home(value: object) -> str:
    return getattr(value, "__module__", None) or type(value).__module__


def _in_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES


def _digest(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]
