"""The process in which a user's Python function runs.

Started as a script, it imports only the standard library. Messages are pickles behind their length.
Before each call it writes the pair's index to shared memory, so that after a crash or a hang the
verifier knows the input.
"""

import importlib
import mmap
import operator
import os
import pickle
import sys
import sysconfig
import traceback
import types
from array import array
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any, BinaryIO

HEADER = 8


def framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(HEADER) + data


def _receive(stream: BinaryIO) -> Any:
    size = int.from_bytes(stream.read(HEADER))
    return pickle.loads(stream.read(size)) if size else None


def _load(target: str | bytes) -> tuple[Callable[..., Any], list[str]]:
    """The function, and the files that make up the subject."""
    if isinstance(target, bytes):
        return pickle.loads(target), []
    place, _, name = target.rpartition(":")
    known = set(sys.modules)
    if place.endswith(".py"):
        # From the source, since a cached .pyc can miss an edit made within the same second.
        path = Path(place).expanduser().resolve()
        sys.path.insert(0, str(path.parent))
        module = types.ModuleType(path.stem + "_" * (path.stem in known))
        module.__file__ = str(path)
        sys.modules[module.__name__] = module
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    else:
        sys.path.insert(0, os.getcwd())
        module = importlib.import_module(place)
    function: Any = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    installed = tuple(sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib"))
    package = module.__name__.partition(".")[0]
    files = [
        file
        for key, loaded in sorted(sys.modules.items())
        if key not in known and os.path.isfile(file := getattr(loaded, "__file__", None) or "")
        if key.partition(".")[0] == package or not file.startswith(installed)
    ]
    return function, files


def _describe(error: BaseException) -> str:
    lines = traceback.format_exception_only(error)  # Source lines come first, and notes last.
    text = next(line for line in lines if not line[0].isspace()).strip()[:200]
    if isinstance(error, SyntaxError):
        return f"{text} ({os.path.basename(error.filename or '')}, line {error.lineno})"
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename != __file__ and "importlib" not in frame.filename:
            place = frame.name if frame.filename[0] == "<" else os.path.basename(frame.filename)
            return f"{text} ({place}, line {frame.lineno})"
    return text


def _answer(
    function: Callable[..., Any], progress: memoryview, length: int, xs: bytes, ys: bytes
) -> bytes | tuple[str, str]:
    """The answers to a batch, or the kind and detail of a fault at the pair in `progress`."""
    answers = array("i")
    # Converting a few rows at a time keeps the lists in the cache and the collector idle.
    step = 4 * length * max(1, 2000 // length)
    for start in range(0, len(xs), step):
        shape = (len(xs[start : start + step]) // (4 * length), length)
        firsts: Any = memoryview(xs)[start : start + step].cast("I", shape).tolist()
        seconds: Any = memoryview(ys)[start : start + step].cast("I", shape).tolist()
        for k, (a, b) in enumerate(zip(firsts, seconds, strict=True), len(answers)):
            progress[0] = k
            try:
                answer = function(a, b)
            except SystemExit as error:
                return "exited", f"called sys.exit({error.code!r:.100})"
            except BaseException as error:
                return "raised", f"raised {_describe(error)}"
            try:
                if answer is True or answer is False:
                    raise TypeError
                answers.append(answer)
            except OverflowError:
                bits = operator.index(answer).bit_length()
                return "non-integer", f"returned a {bits}-bit number, too large to be a distance"
            except Exception:
                return "non-integer", f"returned {answer!r:.60}, not an integer"
    return answers.tobytes()


def main() -> None:
    # Keep the pipes for ourselves: the function reads nothing and prints to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    progress = memoryview(mmap.mmap(int(sys.argv.pop()), HEADER)).cast("q")

    def reply(message: object) -> None:
        sys.stdout.flush()
        replies.write(framed(message))
        replies.flush()

    target, paths = _receive(requests)
    sys.path[:0] = paths
    try:
        function, files = _load(target)
    except BaseException as error:
        return reply(_describe(error))
    reply(files)
    while batch := _receive(requests):
        reply(_answer(function, progress, *batch))


if __name__ == "__main__":
    main()
