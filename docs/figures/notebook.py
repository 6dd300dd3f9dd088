"""Run the cells of docs/notebook.md, from the checkout, and save each figure that ends one."""

import ast
import re
from pathlib import Path

import matplotlib


def run(folder: Path) -> dict:
    """Returns the notebook's variables."""
    matplotlib.use("agg")
    variables, count = {}, 0
    for cell in re.findall(r"```python\n(.*?)```", Path("docs/notebook.md").read_text(), re.S):
        *_, last = ast.parse(cell).body
        exec(cell, variables)
        if isinstance(last, ast.Expr):
            count += 1
            eval(ast.unparse(last), variables).savefig(folder / f"notebook-{count}.png", dpi=80)
    return variables


if __name__ == "__main__":
    run(Path(__file__).parent)
