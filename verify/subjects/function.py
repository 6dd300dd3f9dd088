"""A user's Python function as a subject."""

import mmap
import pickle
import shutil
import sys
import tempfile
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from hffavrp.errors import InputError
from hffavrp.solution import Entries
from verify.subjects import host
from verify.subjects.base import Distances, Fault, digest
from verify.subjects.foreign import Foreign
from verify.subjects.process import NoReply, Process
from verify.terms.limits import TIMEOUT


class _Host(Process):
    """Our end of host.py."""

    files: list[str]

    def __init__(self, folder: str, *, renamed: bool) -> None:
        # Numba's cache records a module's name. If ours for it is not the user's, sharing that
        # cache would break both their imports and ours.
        self._cache = Path(tempfile.gettempdir(), f"verify-{uuid.uuid4().hex}")
        variables = {"NUMBA_CACHE_DIR": str(self._cache)} if renamed else {}
        with tempfile.TemporaryFile() as shared:
            shared.truncate(host.HEADER)
            self.index = memoryview(mmap.mmap(shared.fileno(), host.HEADER)).cast("q")
            argv = [sys.executable, "-B", "-P", host.__file__, str(shared.fileno())]
            super().__init__(argv, folder, [shared.fileno()], **variables)

    def close(self) -> None:
        super().close()
        shutil.rmtree(self._cache, ignore_errors=True)

    def call(self, message: object, timeout: float) -> Any:
        def complete(data: bytearray) -> bool:
            return len(data) >= host.HEADER + int.from_bytes(data[: host.HEADER])

        self.index[0] = 0
        reply = self.converse(host.framed(message), complete, lambda _: self.index[0], timeout)
        return pickle.loads(reply[host.HEADER :])


class Function(Foreign[_Host]):
    """`target` is "file.py:func", "module:func" or the function itself."""

    def __init__(self, target: str | Callable[..., Any], timeout: float = TIMEOUT) -> None:
        if isinstance(target, str):
            super().__init__(target, timeout)
            self._targets: list[str | bytes] = [target]
            self._paths = []
        else:
            super().__init__(getattr(target, "__name__", type(target).__name__), timeout)
            self._targets, self._paths = [*_pickles(target)], list(sys.path)

    def flags(self) -> list[str]:
        return ["--algorithm", self.name, *self._timeout_flags()]

    def forgo_copy(self) -> bool:
        """Import the function by name from now on, instead of copying it; False if that is moot."""
        if len(set(self._targets)) < 2:
            return False
        self._targets = self._targets[1:]
        return True

    def fingerprint(self) -> str:
        with self._process() as process:
            return digest(map(Path, process.files))

    def _start(self) -> _Host:
        cause = "it cannot be pickled; name it as 'module:func'"
        for target in self._targets:
            process = _Host(self.folder, renamed=isinstance(target, str) and ".py:" in target)
            try:
                reply = process.call((target, self._paths), max(self.timeout, TIMEOUT))
            except NoReply as error:
                reply = f"while loading, it {error.detail}"
            except BaseException:
                process.close()
                raise
            if isinstance(reply, list):
                process.files = reply
                return process
            process.close()
            cause = reply
        raise InputError(f"cannot load {self.name}: {cause}")

    def _answers(self, process: _Host, xs: Entries, ys: Entries) -> Distances:
        try:
            reply = process.call((xs.shape[1], xs.tobytes(), ys.tobytes()), self.timeout)
        except NoReply as error:
            reply = error.kind, error.detail
        if isinstance(reply, tuple):
            raise Fault(xs[process.index[0]], ys[process.index[0]], *reply)
        return np.frombuffer(reply, np.intc).astype(np.int64)


def _pickles(function: Callable[..., Any]) -> list[bytes]:
    """The function by value, which keeps whatever the caller has patched, then by name."""
    import cloudpickle

    pickles = []
    with suppress(Exception):
        module = sys.modules[function.__module__]
        cloudpickle.register_pickle_by_value(module)
        try:
            pickles.append(cloudpickle.dumps(function))
        finally:
            cloudpickle.unregister_pickle_by_value(module)
    with suppress(Exception):
        pickles.append(cloudpickle.dumps(function))
    return pickles
