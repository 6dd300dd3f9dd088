"""Run every benchmark and rewrite results.md. Run it from the checkout, on an idle machine."""

import platform
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata, util
from math import perm
from pathlib import Path

from benchmarks.measure import Measurement, command, workload
from hffavrp.machine.cores import cores
from hffavrp.presentation import markdown as md
from hffavrp.presentation.output import write_atomically

Rows = Iterator[list[object]]

EXAMPLE = "examples/subjects/my_distance"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def cost(run: Measurement, share: int = 1) -> str:
    return f"{duration(run.seconds / share)}, {run.megabytes:.0f} MB"


def against(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"


def same(ours: Measurement, peer: Measurement) -> float:
    """Our time over the peer's, provided that both got the same result."""
    if ours.result != peer.result:
        raise RuntimeError(f"results differ: {ours.result} and {peer.result}")
    return ours.seconds / peer.seconds


def peers() -> Rows:
    def faster(ours: Measurement, peer: Measurement, target: int, share: int = 1) -> list[str]:
        ratio = 1 / same(ours, peer)
        verdict = against(f"{target}x faster", ratio >= target)
        return [cost(ours, share), cost(peer, share), f"{ratio:.0f}x faster", verdict]

    large, work = workload("bfs", 8, 3), "BFS, nc=8, nv=3"
    if util.find_spec("cayleypy"):
        yield [work, "CayleyPy on CPU", *faster(large, workload("bfs_cayleypy", 8, 3), 15)]
    else:
        yield [work, "CayleyPy", cost(large), "not installed", "", "not measured"]
    plain = workload("bfs_networkx", 6, 3)
    yield ["BFS, nc=6, nv=3", "networkx, with building", *faster(workload("bfs", 6, 3), plain, 500)]

    for count, nc, nv, target in ((1000, 1000, 50, 2.5), (2000, 100, 20, 4)):
        ours, peer = (workload(name, count, nc, nv) for name in ("pdist", "pdist_hamming"))
        ratio = same(ours, peer)
        yield [
            *(f"`pdist`, {count:,} solutions, nc={nc}, nv={nv}", "scipy's Hamming `pdist`"),
            *(cost(ours), cost(peer), f"{ratio:.2f}x its time"),
            against(f"at most {target}x", ratio <= target),
        ]
    ours, peer = (workload("calls", method, 40, 1000, 50) for method in ("on-hold", "plain"))
    work = "One on-hold call on lists, nc=1000, nv=50"
    yield [work, "Algorithm 1 in plain Python", *faster(ours, peer, 50, 40)]


def harness() -> Rows:
    nc, nv = 5, 3
    pairs = perm(nc + nv - 1, nc) ** 2

    def row(name: str, inside: Measurement, alone: Measurement) -> list[object]:
        same(inside, alone)
        extra = (inside.seconds - alone.seconds) / pairs
        times = (duration(seconds / pairs) for seconds in (alone.seconds, inside.seconds))
        return [name, *times, duration(extra), against("at most 2 µs", extra <= 2e-6)]

    inside = workload("harness", "--algorithm", f"{EXAMPLE}.py:distance", nc, nv)
    yield row("The Python example", inside, workload("function_alone", nc, nv))
    if shutil.which("g++"):
        with tempfile.TemporaryDirectory() as folder:
            program = f"{folder}/my_distance"
            subprocess.run(["g++", "-O2", "-o", program, f"{EXAMPLE}.cpp"], check=True)
            inside = workload("harness", "--command", program, nc, nv)
            yield row("The C++ example", inside, workload("program_alone", program, nc, nv))


def growth() -> Rows:
    first = None
    for nc in (10_000, 20_000, 50_000, 100_000):
        seconds = workload("calls", "exact", 10, nc, nc // 20).seconds / 10
        first = first or seconds / nc
        yield [nc, duration(seconds), f"{seconds / nc * 1e9:.0f} ns", f"{seconds / nc / first:.2f}"]


def commands() -> Rows:
    def row(arguments: str, run: Measurement, remark: str = "") -> list[object]:
        counts = (run.result.get(key) for key in ("pairs_evaluated", "trials"))
        work = next(filter(None, counts), None) or run.result["sizes"][0]["solutions"]
        return [md.code(arguments), work, cost(run), remark]

    main = "exhaustive --nc 6 --nv 2"
    cold, warm = command(main, 1, cold=True), command(main, 5)
    same(cold, warm)
    yield row(main, cold, against("first run, compiling; under 30 s", cold.seconds < 30))
    yield row(main, warm, against("3 s, 500 MB", warm.seconds <= 3 and warm.megabytes <= 500))
    for arguments in ("exhaustive --nc 7 --nv 3", "exhaustive --nc 7 --nv 4"):
        yield row(arguments, command(arguments, 1))
    run = command("random --trials 10000")
    yield row("random --trials 10000", run, against("20 s", run.seconds <= 20))
    yield row("random --trials 100000", command("random --trials 100000", 1))

    small, large = command("layers --nc 8 --nv 3"), command("layers --nc 10 --nv 3", 1)
    solutions = [run.result["sizes"][0]["solutions"] for run in (small, large)]
    each = 1e6 * (large.megabytes - small.megabytes) / (solutions[1] - solutions[0])
    yield row("layers --nc 8 --nv 3", small)
    yield row("layers --nc 10 --nv 3", large, f"{each:.2f} bytes for each further solution")


def machine() -> str:
    cpu, versions = platform.machine(), [f"Python {platform.python_version()}"]
    with suppress(OSError):
        cpu += "".join(re.findall(r"model name\s*:( .*)", Path("/proc/cpuinfo").read_text())[:1])
    for package in ("numba", "numpy", "scipy", "networkx", "ortools", "cayleypy", "torch"):
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    return f"{cores()} cores, {cpu}; {', '.join(versions)}."


def main() -> None:
    text = md.document(
        "# Benchmark results",
        "Written by `make bench`; [docs/performance.md](../docs/performance.md) has the method. "
        + machine(),
        "## Against peers",
        md.table(["Work", "Peer", "Ours", "The peer", "Ratio", "Target"], peers()),
        "## The harness, for each pair of nc=5, nv=3",
        md.table(["Subject", "Alone", "In a campaign", "Difference", "Target"], harness()),
        "## Growth of `distance` on lists, nv = nc / 20",
        md.table(["nc", "One call", "For each customer", "Relative to the first row"], growth()),
        "## Whole commands",
        md.table(["`verify ...`", "Pairs evaluated, trials or solutions", "Cost", ""], commands()),
    )
    write_atomically(Path(__file__).with_name("results.md"), text)
    print(text)


if __name__ == "__main__":
    main()
