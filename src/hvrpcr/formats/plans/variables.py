"""The values of a model's variables for the arcs, as a script prints them or writes them to a table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from hvrpcr.formats.numerals import is_plain_number
from hvrpcr.formats.plans.draft import DraftRoute
from hvrpcr.formats.tables.cells import Table
from hvrpcr.problem.errors import InputError, shown

_VARIABLE = re.compile(r"\(?x[_\[(]+\s?(\w[\w,\[\] ]{0,80}?)(?:[\])]+\s*[:=]?|\s*[:=]|\s)\s*(\S+)", re.I)
_TOLERANCE = 1e-4  # a solver's 1 may be 0.9999999
# Where the two places and the vehicle are among three indices.
_INDEX_ORDERS = ((0, 1, 2), (1, 2, 0))


def chosen_arcs(lines: Iterable[tuple[int, str]]) -> list[DraftRoute]:
    """From lines such as `x_0_5 = 1` or `x[0,5,2] 1.0`. The vehicle's index may come first or last."""
    chosen = {}
    for number, content in lines:
        match = _VARIABLE.fullmatch(content)
        indices = re.findall(r"[^\W_]+", match[1]) if match and is_plain_number(match[2]) else []
        if match and len(indices) in (2, 3):
            if not _is_binary(match[2]):
                raise InputError(f"line {number}: {shown(content)} is neither 0 nor 1, so this is no plan")
            if round(float(match[2])):
                chosen[f"line {number}"] = [*indices, ""][:3]
    for start, end, vehicle in _INDEX_ORDERS:
        arcs = [
            DraftRoute([row[start], row[end]], place, row[vehicle] or None, vehicle=row[vehicle] or None)
            for place, row in chosen.items()
        ]
        if _are_balanced(arcs):
            return arcs
    raise InputError(
        f"{next(iter(chosen))}: the variables were not understood: as arcs, they do not leave each place "
        "as often as they enter it"
    )


def keep_chosen_legs(table: Table) -> None:
    """A table may list every arc, with a column that says which are driven."""
    ends = list(zip(table.texts("from"), table.texts("to"), strict=True))
    arcs = [DraftRoute(list(pair), "") for pair in ends]
    for column in table.unused():
        values = table.texts_of(column)
        if all(map(_is_binary, values)):
            kept = [index for index, value in enumerate(values) if round(float(value))]
            driven = [arcs[index] for index in kept]
            # The numbers 0 and 1 may also be two vehicles, but then no place is left with none.
            covers_all = {arc.stops[0] for arc in driven} == {start for start, _ in ends}
            is_value = covers_all or column.heading.casefold() in ("x", "value")
            if len(kept) < len(arcs) and is_value and _are_balanced(driven):
                table.reading.warn(f"The plan's legs with 0 under {shown(column.title)} were left out.")
                column.basis = "values"
                return table.keep(kept)


def _is_binary(text: str) -> bool:
    return is_plain_number(text) and min(abs(float(text)), abs(float(text) - 1)) < _TOLERANCE


def _are_balanced(arcs: Sequence[DraftRoute]) -> bool:
    leaving, entering = (Counter((arc.vehicle, arc.stops[end]) for arc in arcs) for end in (0, 1))
    return leaving == entering
