"""Run the comparison in one module of this package: python -m compare NAME."""

import sys
from importlib import import_module

from .model import Mismatch

if __name__ == "__main__":
    try:
        print(import_module(f"compare.{sys.argv[1]}").compare())
    except Mismatch as error:
        sys.exit(f"Mismatch: {error}")
