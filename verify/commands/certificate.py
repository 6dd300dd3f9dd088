"""`verify certificate`: check a certificate with the stand-alone checker."""

from pathlib import Path

import click

from hffavrp.commands.console import Exit, json_option, print_json
from hffavrp.errors import InputError
from verify import checker
from verify.truth.relocate import checker as relocate_checker

# Room for millions of customers. It keeps a wrong file from filling the memory.
MAX_BYTES = 256 * 2**20


@click.command(short_help="Check a certificate of a distance.")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@json_option
def certificate(file: Path, as_json: bool) -> Exit:
    """Check that FILE proves the distance it states, both the upper and the lower bound.

    Exit 0 if it does, 1 if it does not, 2 if the file cannot be read.

    \b
    Examples:
      verify pair "0 1 2 3 0 0" "0 2 0 1 3 0" --certificate pair.json
      verify certificate pair.json
    """
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"cannot read {file}: it is past the limit of {MAX_BYTES >> 20} MiB")

    distance = reason = None
    try:
        document = checker.parse(data)
        relocate = isinstance(document, dict) and document.get("operator") == "relocate"
        distance = (relocate_checker if relocate else checker).check(document)
    except ValueError as error:
        reason = str(error)
        message = f"Not valid: {reason}"
    else:
        nc, nv = max(document["a"]), document["a"].count(0) - 1
        message = f"Valid: the distance is {distance} (nc={nc}, nv={nv})."
        if relocate:
            routes = "reversible" if document["reversible"] else "directed"
            kinds = len(set(document["kinds"]))
            message += f" It counts relocations; routes are {routes}; kinds of vehicle: {kinds}."
    if as_json:
        print_json({"format": 1, "valid": reason is None, "distance": distance, "reason": reason})
    else:
        click.echo(message)
    return Exit.OK if reason is None else Exit.REFUTED
