"""Matches a table of best known costs with the instances of a batch."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hvrpcr.batch.instance_files import names_of
from hvrpcr.formats.best_known import read_best_known, read_proved_optimal
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.fields import number
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.record import InstanceRecord

_MOST_NAMED = 20
_TABLE = re.compile(r"(best[-_ ]?known|bks)\.(csv|tsv|xlsx)", re.IGNORECASE)


class BestKnown:
    """A cost for each name or path. `proved` has the names whose cost is said to be optimal."""

    def __init__(self, costs: Mapping[str, float] | None = None, proved: Collection[str] = ()) -> None:
        self._costs, self._proved = costs or {}, proved
        self.notes: Sequence[str] = ()
        self._by_stem = defaultdict[str, list[str]](list)
        for name in self._costs:
            self._by_stem[Path(name).stem].append(name)

    @classmethod
    def read(cls, path: PathLike, encoding: str | None = None, decimal: str | None = None) -> "BestKnown":
        return cls(read_best_known(path, encoding, decimal), read_proved_optimal(path, encoding, decimal))

    @classmethod
    def found_in(
        cls, sources: Iterable[object], encoding: str | None = None, decimal: str | None = None
    ) -> tuple["BestKnown", list[Path]]:
        """From the tables named like best-known.csv in the folders among `sources`; and those tables."""
        folders = (
            Path(item) for item in sources if isinstance(item, str | os.PathLike) and os.path.isdir(item)
        )
        costs, proved, tables = dict[str, float](), set[str](), []
        for path in (
            path for folder in folders for path in sorted(folder.glob("*")) if _TABLE.fullmatch(path.name)
        ):
            with suppress(InputError):  # it will be named among the files that could not be read
                table = cls.read(path, encoding, decimal)
                # With their folder, as another may have instances with the same names.
                home = {name: f"{path.absolute().parent.name}/{Path(name).name}" for name in table._costs}
                costs |= {home[name]: cost for name, cost in table._costs.items()}
                proved |= {home[name] for name in table._proved if name in home}
                tables.append(path)
        found = cls(costs, proved)
        found.notes = [f"Best known costs were taken from {path}." for path in tables]
        return found, tables

    def __bool__(self) -> bool:
        return bool(self._costs)

    def added_to(self, instance: InstanceRecord) -> InstanceRecord:
        if not self._costs:
            return instance
        names = names_of(instance.name, Path(instance.path) if instance.path else None)
        # The table may have folders and extensions that the instance lacks.
        rows = [name for name in names if name in self._costs][:1] or [
            row for name in names for row in self._by_stem.get(name, ())
        ]
        if len({self._costs[row] for row in rows}) != 1:
            return replace(instance, best_known=None, proved_optimal=False)
        cost = number(f"the best known cost of {rows[0]}", self._costs[rows[0]])
        return replace(instance, best_known=cost, proved_optimal=rows[0] in self._proved)


def best_known_notes(comparison: Comparison) -> list[str]:
    """On the instances without a listed cost, and on the costs that were beaten."""
    instances = comparison.record.instances
    unlisted = [instance.name for instance in instances if instance.best_known is None]
    notes = [f"No best known cost is listed for {_some(unlisted)}."] if unlisted else []
    proved = {instance.name for instance in instances if instance.proved_optimal}
    for run in (beaten := comparison.new_best())[:_MOST_NAMED]:
        costs = f"{run.cost:.10g} by {run.method}, against {run.best_known:.10g}"
        doubt = " That is listed as optimal, so check the rounding and the rules." * (run.instance in proved)
        notes.append(f"New best cost on {run.instance}: {costs}.{doubt}")
    if len(beaten) > _MOST_NAMED:
        notes.append(f"There are {len(beaten):,} new best costs in all.")
    return notes


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
