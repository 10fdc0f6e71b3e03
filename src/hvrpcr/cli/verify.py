"""The command `verify`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.options import AsJson
from hvrpcr.cli.outputs import print_json
from hvrpcr.cli.reading_options import ReadingFlags
from hvrpcr.cli.wrapper import command
from hvrpcr.problem.errors import InputError


@command
def verify(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A certificate, from --certificate.")],
    reading: ReadingFlags,
    instance: Annotated[
        str | None, typer.Argument(metavar="[INSTANCE]", help="The instance that it must be about.")
    ] = None,
    as_json: AsJson = False,
) -> int:
    """Check a certificate's plan, bound or proof, with code that trusts no solver."""
    from hvrpcr.api import certificates
    from hvrpcr.report.terminal import notify, work_line

    if instance is None and any(reading.keywords.values()):
        raise InputError("the options for reading apply to INSTANCE, which is not given")
    expected = None if instance is None else reading.instance(instance)
    for warning in expected.warnings if expected else ():
        notify(f"Warning: {warning}")
    with work_line() as progress:
        verification = certificates.verify(file, expected, progress=progress)
    if as_json:
        print_json(verification._asdict())
    else:
        print(verification)
    return 0 if verification.verified else 1
