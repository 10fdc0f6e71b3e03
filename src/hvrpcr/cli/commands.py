"""The table of commands."""

from typing import Annotated

import typer

from hvrpcr.cli import app as local_app
from hvrpcr.cli import (
    check,
    compare,
    convert,
    counterexample,
    generate,
    inspect,
    lessons,
    model,
    solve,
    study,
    verify,
)
from hvrpcr.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"hvrpcr {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Vehicle routing with a mixed fleet, a load window and a stop limit.

    Try: hvrpcr compare example

    Exit status: 0 for a feasible plan, a verified claim or a finished comparison; 1 for a broken rule, no plan or
    a rejected claim; 2 for bad input.
    """


for _command in (
    solve.solve,
    check.check,
    verify.verify,
    inspect.inspect,
    local_app.app,
    compare.compare,
    model.model,
    lessons.lessons,
    convert.convert,
    generate.generate,
    study.study,
    counterexample.counterexample,
):
    app.command()(_command)
