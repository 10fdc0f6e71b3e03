"""How every command ends: the files first, then the terminal, and no failure costs another output."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from hvrpcr.problem.errors import InputError


class File(NamedTuple):
    """`write` makes the content and saves it, and may return notes. With no `path`, it was not asked for."""

    path: Path | None
    write: Callable[[Path], Iterable[str] | None]


def deliver(files: Iterable[File], show: Callable[[], None] | None = None) -> None:
    """Write each file in turn, then `show` the outcome, and only then raise an InputError for all that failed."""
    from hvrpcr.report.terminal import notify

    notes: list[str] = []
    failures: list[str] = []
    try:
        for path, write in files:
            try:
                notes += (write(path) or ()) if path else ()
            except InputError as error:
                failures.append(str(error))
            except Exception as error:  # a fault in one library's drawing is no reason to lose a long run
                failures.append(f"{path}: cannot be written: {type(error).__name__}: {error}")
    finally:  # also after Ctrl-C during a slow plot
        try:
            if show:
                show()
        except InputError as error:
            failures.append(str(error))
        for line in (*notes, *(f"Error: {failure}" for failure in failures[:-1])):
            notify(line)
    if failures:
        raise InputError(failures[-1])


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, allow_nan=False))
