"""Show that the comparison can fail: run it on a copy of the library with one kernel changed.

The change drops the rule that swaps a customer with a zero standing in its place. The distance
stays exact, so only a comparison of the exchanges themselves can notice.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import hffavrp

from .model import Mismatch

KERNEL, OLD, NEW = "on_hold.py", "elif current[work[GOAL, here]] == 0:", "elif False:"
COMPARISON = "from compare.on_hold import compare_size; compare_size(3, 2)"
CAUGHT = f"{Mismatch.__module__}.Mismatch: "


def compare() -> str:
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(Path(hffavrp.__file__).parent, Path(folder, "hffavrp"))
        (kernel,) = copy.rglob(KERNEL)
        source = kernel.read_text()
        if source.count(OLD) != 1:
            sys.exit(f"Error: {KERNEL} does not hold {OLD!r} exactly once. Update {__file__}.")
        kernel.write_text(source.replace(OLD, NEW))
        path = os.pathsep.join([folder, str(Path(__file__).parents[1])])
        run = subprocess.run(
            [sys.executable, "-c", COMPARISON],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": path},
            capture_output=True,
            text=True,
        )
    _, caught, reason = run.stderr.partition(CAUGHT)
    if not caught:
        sys.exit(f"{run.stderr}Error: the comparison did not catch a changed kernel.")
    return f"A changed kernel is caught, as it must be: {reason.strip()}."
