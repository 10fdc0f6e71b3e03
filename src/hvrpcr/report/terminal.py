"""Results as terminal text. Users' text is never read as markup or as control codes."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.cells import cell_len

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Itinerary, itineraries
from hvrpcr.problem.result import Progress, Result
from hvrpcr.problem.run import Listener
from hvrpcr.report.saving_text import change_lines, plan_titles, saving_headline
from hvrpcr.report.tables import fleet_table, round_table, route_table, timetable
from hvrpcr.report.text import (
    Table,
    amount,
    counted,
    findings,
    footnotes,
    printable,
    verdict,
)

_MOST_ROUTES = 100
_MOST_CHANGES = 20
_MOST_TIMETABLE_ROWS = 150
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
    yield from map(printable, table.notes)


def result_lines(result: Result, instance: Instance | None = None, *, colour: bool = False) -> Iterator[str]:
    headline = verdict(result)
    yield printable(f"{result.instance}, {result.method}, {result.seconds:.2f} s")
    yield f"\x1b[1;{_COLOURS[result.status]}m{headline}\x1b[0m" if colour else headline
    yield from (f"  {printable(line)}" for line in findings(result))
    yield from _saving_lines(result)
    if result.routes:
        yield ""
        if result.better:
            yield plan_titles(result)[0]
        yield from table_lines(route_table(result, _MOST_ROUTES, instance))
        if len(result.routes) > _MOST_ROUTES:
            yield f"... and {len(result.routes) - _MOST_ROUTES:,} more routes; --json lists them all."
    if instance and result.vehicles:
        yield ""
        yield from table_lines(fleet_table(instance, result))
        yield from _timetable_lines(instance, result)
    if result.rounds:
        yield ""
        yield from table_lines(round_table(result))
    yield from note_lines(footnotes(result))


def _saving_lines(result: Result) -> Iterator[str]:
    if not (result.compared and result.saving):
        return
    yield saving_headline(*result.compared, result.saving)
    changes = change_lines(*result.compared, result.saving, result.names)
    yield from (f"  {printable(line)}" for line in changes[:_MOST_CHANGES])
    if len(changes) > _MOST_CHANGES:
        yield f"  ... and {len(changes) - _MOST_CHANGES:,} more; --report and --json list them all."


def _timetable_lines(instance: Instance, result: Result) -> Iterator[str]:
    """Whole routes, as many as there is room for, and first of all those that break a rule."""
    if not instance.models_time:
        return
    timed = [trip for trip in itineraries(instance, result) if trip.route.schedule]
    shown: list[Itinerary] = []
    room = _MOST_TIMETABLE_ROWS
    for trip in sorted(timed, key=lambda trip: not trip.violations):
        if len(trip.calls) <= room:
            shown.append(trip)
            room -= len(trip.calls)
    if timed:
        yield ""
    if shown:
        yield from table_lines(timetable(instance, sorted(shown, key=lambda trip: trip.number)))
    if left := len(timed) - len(shown):
        yield f"The times of {counted(left, 'more route' if shown else 'route')} are in --report, --json and -o FILE."


def note_lines(notes: Iterable[str]) -> Iterator[str]:
    for index, note in enumerate(notes):
        if not index:
            yield ""
        yield f"Note: {printable(note)}"


def notify(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


@contextmanager
def _live_text() -> Iterator[Callable[[float | None, str], None]]:
    """Shows progress on standard error: in place on a terminal, and as an occasional line in a log.

    Text without its seconds is a notice, which is printed once.
    """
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

    def show(seconds: float | None, text: str) -> None:
        nonlocal next_log_line
        if seconds is None:
            if text not in announced:
                announced.add(text)
                notify(text)
        elif live:
            live.update(task, description=text)
        elif seconds >= next_log_line:
            next_log_line = seconds + _SECONDS_BETWEEN_LOG_LINES
            notify(f"{seconds:.0f} s: {text}")

    try:
        yield show
    finally:
        if live:
            live.stop()


@contextmanager
def status_line() -> Iterator[Listener]:
    """Shows a run's best cost and bound."""
    with _live_text() as show:

        def listen(event: Progress | str) -> None:
            if isinstance(event, str):
                return show(None, event)
            bound = "" if event.lower_bound is None else f", bound {amount(event.lower_bound)}"
            return show(event.seconds, f"best {amount(event.cost)}{bound}")

        yield listen


@contextmanager
def work_line() -> Iterator[Callable[[str], None]]:
    """Shows what is being worked on, and for how long the work has run."""
    started = time.perf_counter()
    with _live_text() as show:
        yield lambda text: show(time.perf_counter() - started, text)


@contextmanager
def batch_progress() -> Iterator[Callable[[tuple[int, int] | str], None]]:
    """Shows how many runs are done, and the time that the rest should take."""
    started = time.perf_counter()
    with _live_text() as show:

        def watch(event: tuple[int, int] | str) -> None:
            if isinstance(event, str):
                return show(None, event)
            (done, total), seconds = event, time.perf_counter() - started
            left = f", about {timedelta(seconds=round(seconds / done * (total - done)))} left" if done else ""
            return show(seconds, f"{done:,} of {total:,} runs done{left}")

        yield watch
