"""The process in which a user's Python function runs.

It imports only the standard library, since it is started as a script, unless it is forked from the
caller of `assert_exact`. Messages are pickles behind their length. Before each call it writes the
pair's index to shared memory, so that after a crash or a hang the verifier knows the input.
"""

import importlib.util
import inspect
import mmap
import operator
import os
import pickle
import signal
import site
import sys
import sysconfig
import traceback
import types
from array import array
from collections.abc import Callable, Set
from contextlib import suppress
from functools import reduce
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

HEADER = 8
MAX_YIELDS = 100_000  # Of a move, on one solution.
FROM_OUTSIDE = (1, 2, 9, 15)  # SIGHUP, SIGINT, SIGKILL and SIGTERM, which Windows lacks in part.


def framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(HEADER) + data


def _receive(stream: BinaryIO) -> Any:
    size = int.from_bytes(stream.read(HEADER))
    return pickle.loads(stream.read(size)) if size else None


def _package_of(path: Path) -> tuple[Path, str]:
    """The folder from which a file's package is imported, and the name of that package."""
    root = path.parent
    while root != root.parent and (root / "__init__.py").is_file():
        root = root.parent
    if root == path.parent:  # It may be a namespace package.
        root = Path.cwd() if Path.cwd() in root.parents else root.parent
    return root, ".".join(path.parent.relative_to(root).parts)


def _run_file(path: Path) -> types.ModuleType:
    """Load a file as a script would be, or if its imports need that, as part of its package."""

    def run(taken: bool, package: str | None) -> types.ModuleType:
        module = types.ModuleType(path.stem + ("_" if taken else ""))
        module.__file__, module.__package__ = str(path), package
        sys.modules[module.__name__] = module
        try:  # From the source, since a cached .pyc can miss an edit made within the same second.
            exec(compile(path.read_bytes(), path, "exec"), vars(module))
        except ImportError:
            del sys.modules[module.__name__]
            raise
        return module

    root, package = _package_of(path)
    top, taken = package.partition(".")[0], path.stem in sys.modules
    if top and (root / top / "__init__.py").is_file() and importlib.util.find_spec(top):
        sys.path.insert(0, str(root))  # An installed copy of the package may be an older one.
    sys.path.insert(0, str(path.parent))
    try:
        module = run(taken, None)
    except ImportError:
        sys.path[:0] = [str(root), os.getcwd()]
        return run(taken or path.stem == top, package)
    # For the imports inside its functions.
    module.__package__ = package
    sys.path += [str(root), os.getcwd()]
    return module


def environment() -> tuple[str, ...]:
    """The folders of the libraries that are installed with this Python."""
    return tuple(sysconfig.get_path(kind) + os.sep for kind in ("stdlib", "purelib", "platlib"))


def outside_it() -> tuple[str, ...]:
    """Those of `pip install --user`, and of the system's own packages."""
    return tuple(path + os.sep for path in (site.getusersitepackages(), *site.getsitepackages()))


def _load(
    target: str | tuple[bytes, list[str]],
) -> tuple[Callable[..., Any], list[tuple[str, bool]]]:
    """The function, and the files that it loads, each with whether it is the subject's own.

    Libraries of the `environment` are left out.
    """
    if isinstance(target, tuple):
        copy, copied_modules = target
        sys.modules.update(dict.fromkeys(copied_modules))  # type: ignore[arg-type]
        return pickle.loads(copy), []
    place, _, name = target.rpartition(":")
    known = set(sys.modules)
    if place.endswith(".py"):
        module = _run_file(Path(place).expanduser().resolve())
    else:
        sys.path.insert(0, os.getcwd())
        module = importlib.import_module(place)
    function: Any = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    package, inside, outside = module.__name__.partition(".")[0], environment(), outside_it()
    files = [
        (file, its_package or not file.startswith(outside))
        for key, loaded in sorted(sys.modules.items())
        if key not in known and os.path.isfile(file := getattr(loaded, "__file__", None) or "")
        if (its_package := key.partition(".")[0] == package) or not file.startswith(inside)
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


def _miswiring(function: Callable[..., Any], error: BaseException) -> str | None:
    """The remedy, if `error` came of calling something that does not take two arguments."""
    if not isinstance(error, TypeError):
        return None
    try:  # A wrapper that got as far as running may well supply arguments of its own.
        entered = len(traceback.extract_tb(error.__traceback__)) > 1
        signature = inspect.signature(function, follow_wrapped=not entered)
    except (TypeError, ValueError):
        return None
    try:
        signature.bind([], [])
    except TypeError:
        takes = f"it takes ({', '.join(signature.parameters)}), but is called as f(a, b). "
        if next(iter(signature.parameters), None) in ("self", "cls"):
            return takes + "Give the method of an instance, as in distance = MyClass().method"
        return takes + "Wrap it in a function of just the two solutions"
    return None


def _routes(entries: list[int]) -> list[list[int]]:
    zeros = [i for i, x in enumerate(entries) if x == 0]
    return [entries[i + 1 : j] for i, j in pairwise(zeros)]


def _takes(function: Callable[..., Any], nv: int, routes: bool) -> bool:
    """Whether it gets through any of a few ordinary pairs in this form, with no empty route."""
    for vehicles in {1, 2, nv}:
        rest = [x for customer in range(3, vehicles + 2) for x in (customer, 0)]
        pair = [0, 1, 2, 0, *rest], [0, 2, 1, 0, *rest]
        with suppress(BaseException):
            function(*(map(_routes, pair) if routes else pair))
            return True
    return False


def _raised(
    function: Callable[..., Any], error: BaseException, nv: int, routes: bool
) -> tuple[str, str]:
    """The kind and detail of an exception, which may come of the form of the arguments."""
    if remedy := _miswiring(function, error):
        return "miswired", remedy
    detail = f"raised {_describe(error)}"
    mistyped = isinstance(error, TypeError | AttributeError)
    may_be_the_form = mistyped or isinstance(error, ValueError | LookupError | AssertionError)
    if not may_be_the_form or _takes(function, nv, routes):
        return "raised", detail
    if routes:
        form = "lists of routes, as [[1, 2], [], [3]]"
        other, remedy = "flat lists", "drop --routes (routes=True in Python)"
    else:
        form = "flat lists with a 0 for the depot, as [0, 1, 2, 0, 0, 3, 0]"
        other, remedy = "lists of routes", "add --routes (routes=True in Python)"
    takes_the_other = _takes(function, nv, not routes)
    if not (mistyped or takes_the_other):
        return "raised", detail
    detail += f" when it was handed two {form}"
    if mistyped and takes_the_other:
        return "miswired", f"it {detail}. It does take {other}, so {remedy}"
    return "raised", f"{detail} (for {other}, {remedy}; for any other form, wrap it)"


def _not_an_integer(answer: object) -> str:
    remedy = ""
    if answer is None:
        remedy = " (is a return statement missing?)"
    elif inspect.iscoroutine(answer):
        return "returned a coroutine, not an integer (a wiring mistake: wrap it in asyncio.run)"
    elif isinstance(answer, tuple):
        remedy = " (a wiring mistake: return the distance alone)"
    elif not isinstance(answer, bool):
        with suppress(Exception):
            if float(answer).is_integer():  # type: ignore[arg-type]
                remedy = " (a wiring mistake: return int(...) of it)"
    return f"returned {answer!r:.60}, not an integer{remedy}"


def _answer(
    function: Callable[..., Any],
    progress: memoryview,
    routes: bool,
    length: int,
    xs: bytes,
    ys: bytes,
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
                answer = function(_routes(a), _routes(b)) if routes else function(a, b)
            except SystemExit as error:
                return "exited", f"called sys.exit({error.code!r:.100})"
            except BaseException as error:
                # What stops this process stops the programs that it runs too, perhaps first.
                code = getattr(error, "returncode", None)
                if isinstance(code, int) and -code in FROM_OUTSIDE:
                    os._exit(128 - code)
                # The function may have changed `a`, so its vehicles are counted in the request.
                entries = array("I", xs[4 * length * k : 4 * length * (k + 1)])
                return _raised(function, error, entries.count(0) - 1, routes)
            try:
                if answer is True or answer is False:
                    raise TypeError
                answers.append(answer)
            except OverflowError:
                bits = operator.index(answer).bit_length()
                return "non-integer", f"returned a {bits}-bit number, too large to be a distance"
            except Exception:
                return "non-integer", _not_an_integer(answer)
    return answers.tobytes()


def neighbours(move: Callable[..., Any], entries: bytes) -> set[bytes] | str:
    """The other solutions that a move yields for one, at a byte an entry; or what it did wrong."""
    routes = tuple(map(tuple, entries[1:-1].split(b"\0")))
    found, wanted = {entries}, sorted(entries)
    if (others := move(routes)) is None:
        return "returned None. It must yield each neighbour, or return a list of them"
    for count, other in enumerate(others):
        other = getattr(other, "routes", other)  # That of a `hffavrp.Solution`.
        if count == MAX_YIELDS:
            return f"yielded more than the limit of {MAX_YIELDS:,} solutions. Does it ever end?"
        try:
            parts = [] if isinstance(other, Set) else [bytes([*route]) for route in other]
        except (TypeError, ValueError):
            parts = []
        joined = b"\0".join([b"", *parts, b""])
        if len(parts) != len(routes) or (joined not in found and sorted(joined) != wanted):
            return (
                f"yielded {other!r:.200}, which is not {len(routes)} routes that hold each of the "
                "same customers once"
            )
        found.add(joined)
    return found - {entries}


def _all_neighbours(
    move: Callable[..., Any], progress: memoryview, solutions: list[bytes]
) -> list[set[bytes]] | str:
    """The same for each solution, or what went wrong on the one in `progress`."""
    found = []
    for progress[0], entries in enumerate(solutions):
        try:
            others = neighbours(move, entries)
        except BaseException as error:
            return f"raised {_describe(error)}"
        if isinstance(others, str):
            return others
        found.append(others)
    return found


def serve(shared: int, function: Callable[..., Any] | None = None) -> None:
    """Answer batches. The first request names the function, unless this process has it already."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Or it would look like the function's exception.
    # Keep the pipes for ourselves: the function reads nothing and prints to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    progress = memoryview(mmap.mmap(shared, HEADER)).cast("q")

    def reply(message: object) -> None:
        sys.stdout.flush()
        replies.write(framed(message))
        replies.flush()

    target, paths = _receive(requests)
    sys.path[:0] = paths
    try:
        function, files = _load(target) if function is None else (function, [])
    except BaseException as error:
        return reply(_describe(error))
    reply(files)
    while batch := _receive(requests):
        if isinstance(batch, list):  # The function is a move, and these are solutions.
            reply(_all_neighbours(function, progress, batch))
        else:
            reply(_answer(function, progress, *batch))


if __name__ == "__main__":
    serve(int(sys.argv.pop()))
