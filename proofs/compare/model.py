"""The proved functions, as extracted from Coq and served by model/driver.ml."""

import subprocess
from collections.abc import Iterable
from pathlib import Path

DRIVER = Path(__file__).parents[1] / "build" / "model" / "driver"


class Mismatch(Exception):
    """Python and the proved function answer differently."""


def request(name: str, *tables: Iterable[Iterable[int]]) -> str:
    rows = ("".join(" ".join(map(str, row)) + ";" for row in table) for table in tables)
    return "|".join([name, *rows])


def ask(requests: Iterable[str]) -> list[str]:
    """The lines that the driver prints in answer."""
    return subprocess.check_output([DRIVER], input="\n".join(requests), text=True).splitlines()
