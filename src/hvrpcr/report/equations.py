"""A MILP as Markdown for a notebook: each equation typeset, with its numbers of rows and columns."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from hvrpcr.models.milp import equations
from hvrpcr.models.milp.families import COST, FAMILIES, SUBTOURS, Family, family_of
from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.report.markup import markdown_text
from hvrpcr.report.text import counted

OWN_ROWS = "other rows"

_MOST_TERMS = 3
_MOST_OWN_FAMILIES = 30
_SIGNS = {-1: r"\le", 0: "=", 1: r"\ge"}


def model_size(model: Formulation) -> str:
    rows, columns = len(model.problem.constraints()), len(model.problem.variables())
    return f"{'plain' if model.plain else 'strengthened'} form, {rows:,} rows and {columns:,} columns"


def model_markdown(
    name: str, model: Formulation, own: Mapping[str, str], indices: Mapping[str, tuple[object, ...]]
) -> str:
    """`own` has the title of each row that the user added, and `indices` those of each x and y, by name."""
    stated: dict[Family, list[Any]] = defaultdict(list)
    added: dict[str, list[Any]] = defaultdict(list)
    for row in model.problem.constraints():
        if row.name not in own and (family := family_of(row.name or "")):
            stated[family].append(row)
        else:
            added[own.get(row.name, OWN_ROWS)].append(row)
    objective = model.problem.objective
    cost = COST.formula if _is_the_papers(model) else r"\min\; " + _sum(objective, indices)
    lines = [_line(COST.label, cost, "", [objective])]
    for family in FAMILIES:
        formula = rf"{family.formula} \quad \forall {family.for_all}" if family.for_all else family.formula
        if family.key in model.omitted:
            lines.append(_line(family.label, formula, "left out", []))
        elif family in stated or family is SUBTOURS:
            lines.append(_line(family.label, formula, f"{len(stated[family]):,}", stated[family]))
    for title, rows in islice(added.items(), _MOST_OWN_FAMILIES):
        first = f"{_sum(rows[0], indices)} {_SIGNS[rows[0].sense]} {0 - rows[0].constant:g}"
        lines.append(_line(f"yours: {_text(title)}", first, f"{len(rows):,}", rows))
    table = ["| equation | formula | rows | columns |", "|:--|:--|--:|--:|", *lines]
    notes = [
        "An equation's columns are the variables in its rows.",
        *_subtour_note(model),
        *["Of your own equations, the first row is shown."] * bool(added),
        *[f"Not listed: {len(added) - _MOST_OWN_FAMILIES:,} more of them."]
        * (len(added) > _MOST_OWN_FAMILIES),
    ]
    heading = (
        f"**{_text(name or 'Model')}**: {counted(len(model.customers), 'customer')}, {model_size(model)}."
    )
    return "\n\n".join([heading, "\n".join(table), " ".join(notes)])


def _is_the_papers(model: Formulation) -> bool:
    return _factors(model.problem.objective) == _factors(equations.cost(model))


def _factors(expression: Any) -> dict[str, float]:
    return {variable.name: factor for variable, factor in expression.items() if factor}


def _subtour_note(model: Formulation) -> list[str]:
    if SUBTOURS.key in model.omitted:
        return []
    if not model.plain:
        return ["Rows of (7) are added, in a tighter form, as solutions break them."]
    in_full = len(model.y) * (2 ** len(model.customers) - 1)
    return [f"Rows of (7) are added as solutions break them; in full it has {in_full:,}."]


def _line(label: str, formula: str, count: str, rows: Sequence[Any]) -> str:
    columns = len({name for row in rows for name in _factors(row)})
    return rf"| {label} | $\displaystyle {formula}$ | {count} | {columns:,} |"


def _sum(expression: Any, indices: Mapping[str, tuple[object, ...]]) -> str:
    """The first terms and the last."""
    terms = [
        f"{'-' if factor < 0 else '+'} {'' if abs(factor) == 1 else f'{abs(factor):g}'}"
        rf"\, {_symbol(name, indices)}"
        for name, factor in _factors(expression).items()
    ]
    if len(terms) > _MOST_TERMS:
        terms[_MOST_TERMS - 1 : -1] = [r"+ \dots"]
    return " ".join(terms).removeprefix("+ ") or "0"


def _symbol(name: str, indices: Mapping[str, tuple[object, ...]]) -> str:
    if name not in indices:
        return _upright(name)
    return f"{name[0]}_{{{','.join(_upright(str(index)) for index in indices[name])}}}"


def _upright(word: str) -> str:
    """Only letters and digits, as typesetters disagree on how the rest is escaped."""
    return r"\text{" + re.sub(r"[\W_]+", " ", word) + "}"


def _text(words: str) -> str:
    """A notebook typesets what lies between two dollar signs, even escaped ones, unless an element parts them."""
    return markdown_text(words).replace(r"\$", "<span>&#36;</span>")
