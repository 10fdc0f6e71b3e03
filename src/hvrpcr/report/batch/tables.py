"""The tables of a comparison."""

from collections.abc import Sequence
from typing import Any

from hvrpcr.problem.result import Result
from hvrpcr.report.text import Table, amount, counted, percent, status_in_brief
from hvrpcr.validation.comparison import NO_PLAN_EXISTS, Comparison
from hvrpcr.validation.statistics import Interval, Pairing, Summary, basis_of, measured_gap

_BASES = {
    "optimum": "Gaps to the proved optimum",
    "best known": "Gaps to the best known cost",
    "bound": "Gaps to a lower bound; the true gaps may be smaller",
    None: "Instances with nothing to measure a gap against",
}
_SUMMARISED_FROM = 3  # runs of one method


def comparison_tables(comparison: Comparison) -> list[Table]:
    return [*map(method_table, comparison.by_instance.values()), *summary_tables(comparison)]


def method_table(results: Sequence[Result]) -> Table:
    """The results for one instance. The title says what the gaps are measured against."""
    first, seeded = results[0], len({result.method for result in results}) < len(results)
    if NO_PLAN_EXISTS in first.notes:
        basis = "proved infeasible"
    elif first.lower_bound is None:
        basis = "no bound, so no gaps"
    elif first.gap_to == "optimum":
        basis = f"gaps are to the proved optimum, {amount(first.lower_bound)}"
    else:
        basis = f"gaps are to the best lower bound, {amount(first.lower_bound)}; the true gaps may be smaller"
    if first.best_known is not None:
        known = f"the best known cost is {amount(first.best_known)}"
        basis = known if basis.startswith("no bound") else f"{basis}; {known}"
    columns = {
        "method": [result.method for result in results],
        "seed": ["-" if result.seed is None else str(result.seed) for result in results],
        "status": list(map(status_in_brief, results)),
        "cost": [amount(result.cost) for result in results],
        "gap": [percent(result.gap) for result in results],
        "to best known": [percent(result.gap_to_best_known) for result in results],
        "vehicles": [str(result.vehicles) if result.routes else "-" for result in results],
        "time": ["-" if result.seed is None else f"{result.seconds:.2f} s" for result in results],
    }
    hidden = {
        "seed": not seeded,
        "to best known": first.best_known is None,
        "gap": first.best_known is not None and first.lower_bound is None,
    }
    header = [name for name in columns if not hidden.get(name)]
    rows = [list(row) for row in zip(*(columns[name] for name in header), strict=True)]
    return Table(f"{first.instance}: {basis}", header, rows, ("method", "status"), _remarks(results))


def _remarks(results: Sequence[Result]) -> tuple[str, ...]:
    """A note that all share is given once."""
    judged = [result for result in results if not result.error]
    shared = [
        note
        for note in (judged[0].notes if len(judged) > 1 else ())
        if all(note in result.notes for result in judged)
    ]
    lines = list(shared)
    for result in results:
        more = (
            f" ({counted(len(result.violations), 'violation')} in all)" if len(result.violations) > 1 else ""
        )
        lines += [f"{result.method}: {violation.message}{more}" for violation in result.violations[:1]]
        lines += [f"{result.method}: {note}" for note in result.notes if note not in shared]
    return tuple(dict.fromkeys(lines))


def summary_tables(comparison: Comparison) -> list[Table]:
    """A table for each basis, so that unlike gaps are never averaged; then the paired comparisons."""
    methods = [result.method for result in comparison]
    if max(map(methods.count, set(methods)), default=0) < _SUMMARISED_FROM:
        return []
    summaries, pairings = comparison.summaries(), comparison.pairings()
    tables = [
        _summary_table(rows)
        for basis in _BASES
        if (rows := [row for row in summaries if row.gap_to == basis])
    ]
    return tables + ([_pairing_table(pairings)] if pairings else [])


def _summary_table(summaries: Sequence[Summary]) -> Table:
    rows, notes = [], []
    for row in summaries:
        mark = "*" if row.feasible < row.runs and row.mean_gap is not None else ""
        if row.feasible < row.runs:
            notes.append(
                f"* {row.method}: {row.runs - row.feasible} of {counted(row.runs, 'run')} gave no feasible plan "
                f"({row.failed} failed); the gaps leave them out, and the time leaves out failures."
            )
        gaps = [
            percent(row.mean_gap) + mark,
            _span(row.mean_gap_interval),
            percent(row.median_gap) + mark,
            _span(row.median_gap_interval),
        ]
        rest = [
            percent(row.worst_gap) + mark,
            percent(row.hit_share, 0),
            "-" if row.mean_seconds is None else f"{row.mean_seconds:.2f} s",
        ]
        rows.append([row.method, str(row.runs), percent(row.feasible_share, 0), *gaps, *rest])
    header = [
        "method",
        "runs",
        "feasible",
        "mean",
        "95% interval",
        "median",
        "95% interval",
        "worst",
        "hit",
        "time",
    ]
    if any(row.instances == 1 and row.mean_gap_interval for row in summaries):
        notes.append("With a single instance, the intervals are over its seeds.")
    title = f"{_BASES[summaries[0].gap_to]} ({counted(max(row.instances for row in summaries), 'instance')})"
    return Table(title, header, rows, ("method",), tuple(notes))


def _pairing_table(pairings: Sequence[Pairing]) -> Table:
    rows = [
        [
            pair.first,
            pair.second,
            f"{pair.wins}/{pair.ties}/{pair.losses}",
            percent(pair.mean_difference),
            _span(pair.mean_difference_interval),
            "-" if pair.sign_test_p is None else f"{pair.sign_test_p:.2g}",
            f"{pair.only_first_feasible}/{pair.only_second_feasible}",
        ]
        for pair in pairings
    ]
    header = ["A", "B", "A cheaper/equal/dearer", "A - B", "95% interval", "sign test p", "only A/B feasible"]
    return Table("Paired by instance, where both are feasible", header, rows, ("A", "B"))


def _span(interval: Interval) -> str:
    return "-" if interval is None else f"{percent(interval[0])[:-1]} to {percent(interval[1])}"


def run_records(comparison: Comparison) -> list[dict[str, Any]]:
    """A flat record for each run, with figures unrounded."""
    plain = ["instance", "method", "seed", "status", "cost", "lower_bound", "gap", "gap_to", "best_known"]
    plain += ["gap_to_best_known", "vehicles", "seconds", "error"]
    return [{name: getattr(result, name) for name in plain} for result in comparison]


def gate_failures(comparison: Comparison, most_gap: float) -> list[str]:
    """Why the comparison fails a regression gate. A run with nothing to show cannot pass it."""
    failures = [f"not read: {reason}" for reason in comparison.skipped]
    for result in comparison:
        gap, run = measured_gap(result), f"{result.method} on {result.instance}"
        if not result.feasible and NO_PLAN_EXISTS not in result.notes:
            failures.append(f"{run} gave no feasible plan")
        elif result.feasible and gap is None:
            failures.append(f"{run} has no gap, for want of a bound")
        elif gap is not None and gap > most_gap + 1e-12:
            failures.append(f"{run} is {percent(gap)} above the {basis_of(result)}")
    return failures
