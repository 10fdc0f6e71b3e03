"""The unused columns of a customers' table that could have been its ids, for reading a plan that goes by one."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from weakref import finalize

from hvrpcr.formats.reading import Choice
from hvrpcr.formats.tables.cells import Table
from hvrpcr.problem.instance import Instance


class OtherIds(NamedTuple):
    """`ids` has the instance's id for each of the column's values. The `choices` use the column or ignore it."""

    title: str
    ids: Mapping[str, str]
    choices: tuple[Choice, ...]


# They belong to the file, not to the problem, so they are kept beside the instance and never written with it.
# The key is its identity, as equal instances may come from different files.
_BY_INSTANCE: dict[int, Sequence[OtherIds]] = {}


def find_other_ids(table: Table, ids: Sequence[str]) -> list[OtherIds]:
    """The unused columns in which no value repeats. `ids` has one for each row."""
    found = []
    for column in table.unused():
        pairs = [(text, own) for text, own in zip(table.texts_of(column), ids, strict=True) if text]
        if len(by_value := dict(pairs)) == len(pairs):
            choices = table.picking("id", column), table.ignoring(column)
            found.append(OtherIds(column.title, by_value, choices))
    return found


def with_other_ids(instance: Instance, columns: Sequence[OtherIds]) -> Instance:
    if columns:
        _BY_INSTANCE[id(instance)] = columns
        finalize(instance, _BY_INSTANCE.pop, id(instance), None)
    return instance


def other_ids_of(instance: Instance) -> Sequence[OtherIds]:
    """There are none unless this very instance was read from a table."""
    return _BY_INSTANCE.get(id(instance), ())
