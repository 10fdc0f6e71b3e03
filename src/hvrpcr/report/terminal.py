"""Results as terminal text. Users' text is never read as markup or as control codes."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rich.cells import cell_len

from hvrpcr.problem.result import Progress, Result
from hvrpcr.problem.run import Listener
from hvrpcr.report.text import Table, amount, printable, round_table, route_table, verdict, violation_lines

_MOST_ROUTES = 100
_COLOURS = {"optimal": "32", "feasible": "32", "violated": "31", "infeasible": "31", "unknown": "33"}
_SECONDS_BETWEEN_LOG_LINES = 5


def table_lines(table: Table) -> Iterator[str]:
    """Never cut or wrapped, so that a figure or an id can always be copied whole."""
    rows = [[printable(cell) for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if table.title:
        yield printable(table.title)
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = zip(row, gaps, table.header, strict=True)
        yield "  ".join(
            cell + gap if name in table.words else gap + cell for cell, gap, name in cells
        ).rstrip()


def result_lines(result: Result, *, colour: bool = False) -> Iterator[str]:
    headline = verdict(result)
    yield printable(f"{result.instance}, {result.method}, {result.seconds:.2f} s")
    yield f"\x1b[1;{_COLOURS[result.status]}m{headline}\x1b[0m" if colour else headline
    yield from (f"  {printable(line)}" for line in violation_lines(result))
    if result.routes:
        yield ""
        yield from table_lines(route_table(result, _MOST_ROUTES))
        if len(result.routes) > _MOST_ROUTES:
            yield f"... and {len(result.routes) - _MOST_ROUTES:,} more routes; --json lists them all."
    if result.rounds:
        yield ""
        yield from table_lines(round_table(result))
    yield from note_lines(result.notes)


def note_lines(notes: Iterable[str]) -> Iterator[str]:
    for index, note in enumerate(notes):
        if not index:
            yield ""
        yield f"Note: {printable(note)}"


def notify(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


@contextmanager
def status_line() -> Iterator[Listener]:
    """Shows progress on standard error: in place on a terminal, and as an occasional line in a log."""
    announced: set[str] = set()
    next_log_line = float(_SECONDS_BETWEEN_LOG_LINES)
    live = None
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress as Live
        from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        live = Live(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
        task = live.add_task("working")
        live.start()

    def listen(event: Progress | str) -> None:
        nonlocal next_log_line
        if isinstance(event, str):
            if event not in announced:
                announced.add(event)
                notify(event)
            return
        text = f"best {amount(event.cost)}" + (
            "" if event.lower_bound is None else f", bound {amount(event.lower_bound)}"
        )
        if live:
            live.update(task, description=text)
        elif event.seconds >= next_log_line:
            next_log_line = event.seconds + _SECONDS_BETWEEN_LOG_LINES
            notify(f"{event.seconds:.0f} s: {text}")

    try:
        yield listen
    finally:
        if live:
            live.stop()
