"""A comparison as a regression gate."""

from hvrpcr.report.text import percent
from hvrpcr.validation.best_bound import NO_PLAN_EXISTS
from hvrpcr.validation.comparison import Comparison
from hvrpcr.validation.statistics import basis_of, measured_gap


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
