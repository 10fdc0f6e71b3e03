"""The table of every run on one instance."""

from collections.abc import Sequence

from hvrpcr.problem.result import Result
from hvrpcr.report.text import Table, amount, counted, percent, status_in_brief
from hvrpcr.validation.best_bound import NO_PLAN_EXISTS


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
        "time": [
            "-" if result.seed is None and not result.seconds else f"{result.seconds:.2f} s"
            for result in results
        ],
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
