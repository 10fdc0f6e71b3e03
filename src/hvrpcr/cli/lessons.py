"""The command `lessons`."""

from pathlib import Path
from typing import Annotated

import typer

from hvrpcr.cli.wrapper import command


@command
def lessons(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="Where to write them. No file there is overwritten.")
    ],
) -> int:
    """Write the lessons as Jupyter notebooks, with exercises and solutions."""
    from hvrpcr.formats.lessons import write_lessons
    from hvrpcr.report.text import counted, printable

    written, kept = write_lessons(folder)
    notebooks = sum(path.suffix == ".ipynb" for path in written)
    if written:
        others = counted(len(written) - notebooks, "other file")
        print(f"Wrote {counted(notebooks, 'notebook')} and {others} to {printable(str(folder))}.")
    if kept:
        print(
            f"Kept {counted(len(kept), 'file')} already there. For a fresh copy of one, move it away first."
        )
    print("To open them: pip install notebook, then run jupyter notebook in that folder.")
    return 0
