"""Finds the instances of a batch in files, folders and patterns, and the finished plans that go with them."""

import glob
import os
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from hvrpcr.formats import read_plan
from hvrpcr.formats.examples import EXAMPLES
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError, shown
from hvrpcr.problem.instance import Instance

_INSTANCE_SUFFIXES = ("", ".json", ".vrp", ".txt", ".dat", ".csv", ".tsv", ".xlsx")
_PLAN_SUFFIXES = (".sol", ".json", ".txt", ".csv", ".tsv", ".xlsx", "")


class Entry(NamedTuple):
    instance: Instance
    path: Path | None = None

    @property
    def names(self) -> list[str]:
        """What a table or a plan file may call it, the most exact first."""
        parts = self.path.absolute().parts if self.path else ()
        tails = ["/".join(parts[first:]) for first in range(len(parts))]
        return [name for tail in tails for name in (tail, os.path.splitext(tail)[0])] + [self.instance.name]


def gather(
    sources: Iterable[Instance | PathLike], read: Callable[[str], Instance], others: Iterable[PathLike] = ()
) -> tuple[list[Entry], list[str]]:
    """The instances, under names that differ; and why any file in a folder or pattern could not be read.

    `others` are files with another part to play, such as the fleet.
    """
    entries, skipped, seen = [], [], {Path(other).resolve() for other in others}
    for source in sources:
        if isinstance(source, Instance):
            entries.append(Entry(source))
        elif not isinstance(source, str | os.PathLike):
            raise InputError(f"expected an Instance or a path, not {shown(source)}")
        elif (paths := _expanded(os.fspath(source))) is None:
            entries.append(Entry(read(os.fspath(source)), Path(source)))
        else:
            for path in (path for path in paths if path.resolve() not in seen):
                seen.add(path.resolve())
                try:
                    entries.append(Entry(read(str(path)), path))
                except InputError as error:
                    skipped += [] if _is_companion(path) else [str(error)]
    if not entries:
        raise InputError("; ".join(["there is no instance to compare on", *skipped[:3]]))
    return _named_apart(entries), skipped


def _expanded(text: str) -> list[Path] | None:
    """The files of a folder or pattern; None for a single file."""
    if text in EXAMPLES or (os.path.exists(text) and not os.path.isdir(text)):
        return None
    if not os.path.isdir(text) and glob.escape(text) == text:
        return None
    pattern = os.path.join(glob.escape(text), "*") if os.path.isdir(text) else text
    paths = map(Path, sorted(glob.glob(pattern, recursive=True)))
    found = [path for path in paths if path.is_file() and path.suffix.lower() in _INSTANCE_SUFFIXES]
    if not found:
        raise InputError(f"{text}: no instance file ({', '.join(_INSTANCE_SUFFIXES[1:])}) is there")
    return found


def _is_companion(path: Path) -> bool:
    """A plan, or a table that belongs to an instance beside it."""
    if path.stem.lower().endswith(("fleet", "distances")):
        return True
    try:
        return path.suffix.lower() != ".vrp" and bool(read_plan(path).routes)
    except InputError:
        return False


def _named_apart(entries: list[Entry]) -> list[Entry]:
    uses, taken, named = Counter(entry.instance.name for entry in entries), Counter[str](), []
    for instance, path in entries:
        name = str(path) if path and uses[instance.name] > 1 else instance.name
        taken[name] += 1
        name = name if taken[name] == 1 else f"{name} ({taken[name]})"
        named.append(Entry(instance if name == instance.name else instance.replace(name=name), path))
    return named


def plan_in(folder: Path, entry: Entry) -> Path | None:
    """The file that is named after the instance."""
    own = entry.path.resolve() if entry.path else None
    candidates = (
        folder / f"{name}{suffix}" for name in entry.names if "/" not in name for suffix in _PLAN_SUFFIXES
    )
    return next((path for path in candidates if os.path.isfile(path) and path.resolve() != own), None)
