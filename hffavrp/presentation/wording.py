"""What several commands have to say in the same words."""

from hffavrp.instance import Instance


def feasible(instance: Instance, phrase: str) -> str:
    """A phrase that ends in "feasible", with the constraints that this word leaves out."""
    return f"{phrase} (ignoring {', '.join(instance.ignored)})" if instance.ignored else phrase


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def as_cell(value: object) -> str:
    """For a CSV file. A spreadsheet would run a name that starts like a formula."""
    return f"'{value}" if str(value).lstrip().startswith(tuple("=+-@")) else str(value)


def in_columns(rows: list[list[str]], gap: str) -> list[str]:
    """The lines of a plain table."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(map(str.ljust, row, widths)).rstrip() for row in rows]
