"""Write README.md, which says what each report of rebuild.sh answers."""

import json
import re
from pathlib import Path

from hffavrp.presentation import markdown as md
from hffavrp.presentation.output import write_atomically

FOLDER = Path(__file__).parent


def questions() -> dict[str, str]:
    """Each command of rebuild.sh, with the last comment before it."""
    found, question = {}, ""
    for line in (FOLDER / "rebuild.sh").read_text("utf-8").splitlines():
        if line.startswith("# "):
            question = line[2:]
        elif command := re.search("verify .*", line):
            found[command[0]] = question
    return found


def index() -> str:
    names = {json.loads(p.read_bytes())["command"]: p.stem for p in sorted(FOLDER.glob("*.json"))}
    rows, last = [], ""
    for command, question in questions().items():
        link = f"[{names[command]}]({names[command]}.md)"
        rows.append(["" if question == last else question, link, md.code(command)])
        last = question
    return md.document(
        "# Reports",
        "Each report is the output of the command beside it, and has a JSON twin of the same name. "
        "`make reports` writes them and this page. It leaves out the last, which takes two hours; "
        "that one is as release 0.2.0 wrote it.",
        md.table(["Question", "Report", "Command"], rows),
    )


if __name__ == "__main__":
    write_atomically(FOLDER / "README.md", index())
