"""The instance as it stands: the files, as read, with the user's edits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hvrpcr.app.edits import Edit, edited
from hvrpcr.app.sources import Outcome, Sources
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.report.svg import Map


@dataclass(frozen=True)
class Data:
    """`dropped` has the causes of edits that no longer fit the files."""

    sources: Sources
    outcome: Outcome | None = None
    edits: tuple[Edit, ...] = ()
    instance: Instance | None = None
    dropped: tuple[str, ...] = ()

    @classmethod
    def read(cls, sources: Sources, edits: Sequence[Edit] = ()) -> "Data":
        outcome = sources.read()
        if outcome is None or outcome.instance is None:
            return cls(sources, outcome, tuple(edits))
        data = cls(sources, outcome, (), outcome.instance)
        for edit in edits:
            try:
                data = replace(data.editing([edit]), dropped=data.dropped)
            except InputError as error:
                data = replace(data, dropped=(*data.dropped, str(error)))
        return data

    def editing(self, edits: Sequence[Edit]) -> "Data":
        return replace(self, edits=(*self.edits, *edits), instance=edited(self.required(), edits), dropped=())

    def without_last_edit(self) -> "Data":
        assert self.outcome is not None
        return replace(self, edits=(), instance=self.outcome.instance).editing(self.edits[:-1])

    @cached_property
    def drawing(self) -> Map:
        return Map(self.required())

    def required(self) -> Instance:
        if self.instance is None:
            raise InputError("there is no instance yet; bring data first")
        return self.instance
