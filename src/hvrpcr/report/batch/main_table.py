"""The main table, as routing papers print it: a row for each instance, and mean rows."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from statistics import fmean
from typing import NamedTuple

from hvrpcr.report.paper_table import NOTHING, Cell, Column, PaperTable, Section, figure, in_percent
from hvrpcr.report.text import counted
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.groups import grouping
from hvrpcr.validation.standings import Score, Standing, beats_best_known, methods_of

OPTIMAL, NEW_BEST, BOUND, INCOMPLETE, VERIFIED = "*", "+", "b", "†", "v"
_MEANINGS = {
    OPTIMAL: "Proved optimal",
    NEW_BEST: "New best cost",
    BOUND: "Lower bound, so the true gaps may be smaller",
    VERIFIED: "Verified from a certificate",
    INCOMPLETE: "Leaves out runs without a feasible plan",
}
_REFERENCES = {"best known": "best known", "optimum": "optimum", "bound": "lower bound", None: "no reference"}
_FIGURES = ("best", "mean", "gap (%)", "time (s)")
_BLANK = Cell("")
# A plan that took longer than this many times the limit, and these seconds, is pointed out.
_LATE, _LATE_SECONDS = 1.1, 0.2


class _Line(NamedTuple):
    """The leading cells of a row, and each method's four `_FIGURES`."""

    lead: list[Cell]
    figures: dict[str, list[Cell]]


def main_table(comparison: Comparison) -> PaperTable:
    standings = sorted(comparison.standings, key=lambda standing: _natural(standing.instance.name))
    methods, bases = methods_of(comparison.standings), {standing.basis for standing in standings}
    groups = defaultdict[str, list[Standing]](list)
    if comparison.group_by:
        group_of = grouping(comparison.group_by)
        for standing in standings:
            groups[group_of(standing)].append(standing)
    means = [
        line
        for name in sorted(groups, key=_natural)
        for line in _mean_lines(f"mean, {name}", groups[name], methods)
    ]
    if len(standings) > 1:
        means += _mean_lines("mean, all" if groups else "mean", standings, methods)
    if any(not score.complete for standing in standings for score in standing.scores.values()):
        means.append(_feasible_line(standings, methods))
    blocks = [[_instance_line(standing, methods) for standing in standings], means]
    if comparison.certificates:
        cells = [[_verified_bound(standing) for standing in standings], [_BLANK] * len(means)]
        for line, cell in zip(chain(*blocks), chain(*cells), strict=True):
            line.lead.append(cell)
    repeated = {
        name for standing in standings for name, score in standing.scores.items() if len(score.runs) > 1
    }
    reference = _REFERENCES[next(iter(bases))] if len(bases) == 1 and None not in bases else "reference"
    lead = [Column("instance", words=True), Column("n"), Column(reference)]
    lead += [Column("certified bound")] * bool(comparison.certificates)
    frame = PaperTable(
        _title(standings, bool(repeated)),
        [],
        [],
        list(_notes(standings, bases)),
        "main",
        "the best of its kind in the row",
        _MEANINGS,
    )
    wide = _side_by_side(frame, lead, blocks, methods, repeated)
    return replace(wide, narrower=lambda: _stacked(frame, lead, blocks, bool(repeated)))


def _figure_columns(repeated: bool) -> dict[int, str]:
    """With one run on each instance, the best cost is the mean."""
    return dict(enumerate(_FIGURES)) if repeated else {0: "cost", 2: _FIGURES[2], 3: _FIGURES[3]}


def _side_by_side(
    frame: PaperTable, lead: list[Column], blocks: list[list[_Line]], methods: list[str], repeated: set[str]
) -> PaperTable:
    shown = [
        (method, place, heading)
        for method in methods
        for place, heading in _figure_columns(method in repeated).items()
    ]
    sections = [
        Section(
            "", [[*line.lead, *(line.figures[method][place] for method, place, _ in shown)] for line in lines]
        )
        for lines in blocks
        if lines
    ]
    return replace(
        frame, columns=[*lead, *(Column(heading, method) for method, _, heading in shown)], sections=sections
    )


def _stacked(frame: PaperTable, lead: list[Column], blocks: list[list[_Line]], repeated: bool) -> PaperTable:
    """For more methods than fit side by side: a line for each, under the instance."""
    shown = _figure_columns(repeated)
    sections = [
        Section(
            "",
            [
                [
                    *(line.lead if not order else [_BLANK] * len(lead)),
                    Cell(method),
                    *(cells[at] for at in shown),
                ]
                for order, (method, cells) in enumerate(line.figures.items())
            ],
        )
        for lines in blocks
        for line in lines
    ]
    columns = [*lead, Column("method", words=True), *map(Column, shown.values())]
    return replace(
        frame, columns=columns, sections=sections, bold_means="the best of its kind on the instance"
    )


def _instance_line(standing: Standing, methods: Sequence[str]) -> _Line:
    mark = OPTIMAL if standing.proved else BOUND if standing.basis == "bound" else ""
    verified = VERIFIED * standing.verified
    reference = (
        Cell("infeasible", marks=verified)
        if standing.infeasible
        else _cost(standing.reference, marks=mark + verified)
    )
    scores = standing.scores
    least_mean = min((s.mean_cost or 0.0 for s in scores.values() if s.complete), default=None)
    least = standing.best.cost if standing.best else None

    def figures(score: Score) -> list[Cell]:
        best, partly = score.best, "" if score.complete else INCOMPLETE
        leads = score.complete and _ties(score.mean_cost, least_mean)
        marks = OPTIMAL * (best.status == "optimal") + NEW_BEST * beats_best_known(best) if best else ""
        return [
            _cost(score.best_cost, bold=_ties(score.best_cost, least), marks=marks),
            _cost(score.mean_cost, bold=leads, marks=partly),
            in_percent(score.mean_gap, bold=leads, marks=partly),
            figure(score.mean_seconds, marks=INCOMPLETE * any(run.error is not None for run in score.runs)),
        ]

    return _Line(
        [Cell(standing.instance.name), figure(standing.customers, 0), reference],
        {method: figures(scores[method]) if method in scores else [_BLANK] * 4 for method in methods},
    )


def _verified_bound(standing: Standing) -> Cell:
    bound = standing.verified_bound
    return Cell("infeasible", marks=VERIFIED) if bound == math.inf else _cost(bound, marks=VERIFIED)


def _mean_lines(label: str, standings: Sequence[Standing], methods: Sequence[str]) -> Iterator[_Line]:
    """One for each kind of reference, since unlike gaps are never averaged."""
    solvable = [standing for standing in standings if not standing.infeasible]
    kinds = Counter(standing.basis for standing in solvable)
    for basis in kinds:
        alike = [standing for standing in solvable if standing.basis == basis]
        name = label if len(kinds) == 1 else f"{label} ({_REFERENCES[basis]}: {len(alike)})"
        yield _mean_line(name, alike, methods)


def _mean_line(label: str, standings: Sequence[Standing], methods: Sequence[str]) -> _Line:
    """A method that ever failed has no mean, as a mean over the instances that suited it would flatter it."""
    values: dict[str, list[float | None]] = {}
    for method in methods:
        scores = [score for standing in standings if (score := standing.scores.get(method))]
        whole = len(scores) == len(standings) and all(score.complete for score in scores)
        rows = [(score.best_cost, score.mean_cost, score.mean_gap, score.mean_seconds) for score in scores]
        values[method] = [_mean(column) for column in zip(*rows, strict=True)] if whole else [None] * 4
    least = [
        min((v for v in column if v is not None), default=None)
        for column in zip(*values.values(), strict=True)
    ]
    figures = {
        method: [
            _cost(best, bold=_ties(best, least[0])),
            _cost(mean, bold=_ties(mean, least[1])),
            in_percent(gap, bold=_ties(gap, least[2])),
            figure(seconds),
        ]
        for method, (best, mean, gap, seconds) in values.items()
    }
    return _Line([Cell(label), _BLANK, _cost(_mean([standing.reference for standing in standings]))], figures)


def _feasible_line(standings: Sequence[Standing], methods: Sequence[str]) -> _Line:
    def share(method: str) -> Cell:
        scores = [standing.scores[method] for standing in standings if method in standing.scores]
        return Cell(f"{sum(score.feasible for score in scores)}/{sum(len(score.runs) for score in scores)}")

    return _Line(
        [Cell("feasible runs"), _BLANK, _BLANK], {name: [share(name), *[_BLANK] * 3] for name in methods}
    )


def _title(standings: Sequence[Standing], repeated: bool) -> str:
    runs = max((len(score.runs) for standing in standings for score in standing.scores.values()), default=0)
    figures = (
        f"best and mean cost of {runs} runs, mean gap and mean time" if repeated else "cost, gap and time"
    )
    return f"Results on {counted(len(standings), 'instance')} of n customers: {figures}"


def _notes(standings: Sequence[Standing], bases: Collection[object]) -> Iterator[str]:
    if len(bases) > 1:
        yield "The reference is the best known cost where one was given, or else the optimum or a lower bound."
    yield from _time_notes(standings)
    if any(not score.complete for standing in standings for score in standing.scores.values()):
        yield "A dash: no feasible plan. A method that ever gave none has no figures in that mean row."
    if beaten := sum(standing.new_best is not None for standing in standings):
        yield f"The best known cost was beaten on {counted(beaten, 'instance')}."


def _time_notes(standings: Sequence[Standing]) -> Iterator[str]:
    limits = [limit for standing in standings if (limit := standing.instance.time_limit)]
    if not limits:
        return
    span = f"{min(limits):g}" if min(limits) == max(limits) else f"{min(limits):g} to {max(limits):g}"
    late = Counter(
        run.method
        for standing in standings
        for run in standing.runs
        if run.feasible and run.seconds > _LATE * (standing.instance.time_limit or math.inf) + _LATE_SECONDS
    )
    overruns = ", ".join(f"{method} in {counted(runs, 'run')}" for method, runs in late.items())
    yield f"Time limit: {span} s." + f" It was passed by {overruns}." * bool(late)


def _cost(cost: float | None, *, bold: bool = False, marks: str = "") -> Cell:
    if cost is None:
        return NOTHING
    decimals = 2 if cost >= 0.1 or not cost else min(2 - math.floor(math.log10(cost)), 12)
    return figure(cost, decimals, bold=bold, marks=marks)


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if len(known) == len(values) else None


def _ties(value: float | None, least: float | None) -> bool:
    return value is not None and least is not None and math.isclose(value, least, rel_tol=1e-9, abs_tol=1e-12)


def _natural(name: str) -> list[tuple[str, int, str]]:
    """So that c50 comes before c100."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", name)
    return [(letters, len(digits), digits) for letters, digits in parts]
