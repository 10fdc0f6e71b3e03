"""The tables that sum a batch up: gaps, paired tests and convergence."""

from collections.abc import Iterator, Sequence

from hvrpcr.report.paper_table import NOTHING, Cell, Column, PaperTable, Section, figure, in_percent
from hvrpcr.report.text import counted
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.significance import Friedman
from hvrpcr.validation.statistics import Interval, Summary

_BASES = {
    "optimum": "Gaps to the proved optimum",
    "best known": "Gaps to the best known cost",
    "bound": "Gaps to a lower bound; the true gaps may be smaller",
    None: "Instances with nothing to measure a gap against",
}
_SMALLEST_P_SHOWN = 0.001
_SIGNIFICANT = 0.05
_METHOD = Column("method", words=True)


def summary_table(comparison: Comparison) -> PaperTable:
    """A section for each kind of reference, so that unlike gaps are never averaged."""
    summaries, sections = comparison.summaries(), []
    for basis, words in _BASES.items():
        if rows := [row for row in summaries if row.gap_to == basis]:
            heading = f"{words} ({counted(max(row.instances for row in rows), 'instance')})"
            sections.append(Section(heading, list(map(_summary_row, rows))))
    title = "Gaps, by what they are measured against"
    if len(sections) == 1:
        title, sections = sections[0].heading, [Section("", sections[0].rows)]
    gaps = ("mean", "95% interval", "median", "95% interval", "worst")
    columns = [_METHOD, Column("runs"), Column("feasible (%)"), *(Column(name, "gap (%)") for name in gaps)]
    columns += [Column("hit (%)"), Column("time (s)")]
    return PaperTable(title, columns, sections, list(_summary_notes(summaries)), "summary")


def _summary_row(row: Summary) -> list[Cell]:
    mark = "*" if row.feasible < row.runs else ""
    return [
        Cell(row.method),
        figure(row.runs, 0),
        _share(row.feasible_share),
        in_percent(row.mean_gap, marks=mark),
        _span(row.mean_gap_interval),
        in_percent(row.median_gap, marks=mark),
        _span(row.median_gap_interval),
        in_percent(row.worst_gap, marks=mark),
        _share(row.hit_share),
        figure(row.mean_seconds),
    ]


def _summary_notes(summaries: Sequence[Summary]) -> Iterator[str]:
    for row in summaries:
        if row.feasible < row.runs:
            yield (
                f"* {row.method}: {row.runs - row.feasible} of {counted(row.runs, 'run')} gave no feasible plan "
                f"({row.failed} failed); the gaps leave them out, and the time leaves out failures."
            )
    if any(row.hit_share is not None for row in summaries):
        yield "A hit is a run that reaches the optimum or the best known cost."
    if any(row.instances == 1 and row.mean_gap_interval for row in summaries):
        yield "With a single instance, the intervals are over its seeds."


def tests_table(comparison: Comparison) -> PaperTable | None:
    if not (pairings := comparison.pairings()):
        return None
    rows = [
        [
            Cell(pair.first),
            Cell(pair.second),
            *(figure(count, 0) for count in (pair.better, pair.equal, pair.worse)),
            in_percent(
                pair.mean_difference, marks="†" * (pair.instances < pair.better + pair.equal + pair.worse)
            ),
            _p(pair.wilcoxon_p),
            _p(pair.holm_p)._replace(bold=pair.holm_p is not None and pair.holm_p < _SIGNIFICANT),
            figure(pair.rank_biserial),
        ]
        for pair in pairings
    ]
    columns = [Column("A", words=True), Column("B", words=True)]
    columns += [*(Column(name, "A is") for name in ("better", "equal", "worse")), Column("A vs. B (%)")]
    columns += [Column("Wilcoxon", "p"), Column("Holm", "p"), Column("effect r")]
    notes = [
        "Two-sided, on each instance's mean gaps; Holm's correction is over all pairs. A method with a larger share "
        "of runs without a feasible plan loses the instance, by more than any difference in cost.",
        "A vs. B is the mean difference in cost, relative to B. The effect r is the rank-biserial correlation: "
        "1 if A is always better, and negative where B is.",
        *_friedman_note(comparison.friedman()),
    ]
    return PaperTable(
        "Paired by instance: Wilcoxon's signed-rank test",
        columns,
        [Section("", rows)],
        notes,
        "tests",
        f"significant at {_SIGNIFICANT:.0%}",
        {"†": "Only the instances where every run of both was feasible"},
    )


def _friedman_note(test: Friedman | None) -> Iterator[str]:
    if test:
        ranks = sorted(test.mean_ranks.items(), key=lambda item: item[1])
        p = _p(test.p).text
        yield (
            f"Friedman's test on {counted(test.instances, 'instance')}: χ²({len(ranks) - 1}) = {test.statistic:.2f}, "
            f"p {p.replace('<', '< ') if '<' in p else f'= {p}'}. "
            f"Mean ranks: {', '.join(f'{method} {rank:.2f}' for method, rank in ranks)}."
        )


def convergence_table(comparison: Comparison) -> PaperTable | None:
    """With the mean ranks too, so that a spreadsheet has them."""
    summaries, test = {row.method: row for row in comparison.convergence()}, comparison.friedman()
    if not summaries:
        return None
    rows = [
        [
            Cell(method),
            *([figure(test.mean_ranks[method])] if test else []),
            figure(row.primal_integral, 3, marks=(mark := "" if row.traced else "†")),
            in_percent(row.mean_primal_gap, marks=mark),
            _share(row.reached_target / row.runs),
            figure(row.median_time_to_target, marks=mark),
        ]
        for method, row in summaries.items()
    ]
    target = f"within {100 * comparison.target:g}%"
    columns = [_METHOD, *[Column("mean rank")] * bool(test)]
    columns += [Column("mean (s)", "primal integral"), Column("of the limit (%)", "primal integral")]
    columns += [Column("runs (%)", target), Column("median (s)", target)]
    limited = all(standing.instance.time_limit for standing in comparison.standings)
    note = (
        "Measured against the least cost known or found. The primal gap is 100% until a run's first feasible plan, "
        f"and is integrated up to {'the time limit' if limited else 'the longest run on the instance'}. "
        "The median time counts a run that misses the target as endless."
    )
    meanings = {"†": "Reports no improving plans, so only its last one counts"}
    return PaperTable(
        "Primal integral and time to target",
        columns,
        [Section("", rows)],
        [note],
        "convergence",
        "",
        meanings,
    )


def _share(share: float | None) -> Cell:
    """Never rounded to all or none."""
    if share is None or share in (0, 1) or 0.005 < share < 0.995:
        return in_percent(share, 0)
    return Cell(">99" if share > 0.5 else "<1", value=100 * share)


def _span(interval: Interval) -> Cell:
    if interval is None:
        return NOTHING
    return Cell(f"[{in_percent(interval[0]).text}, {in_percent(interval[1]).text}]")


def _p(p: float | None) -> Cell:
    return Cell(f"<{_SMALLEST_P_SHOWN}", value=p) if p is not None and p < _SMALLEST_P_SHOWN else figure(p, 3)
