"""Shares the best proved bound among the results on one instance."""

import math
from collections.abc import Sequence
from dataclasses import replace

from hvrpcr.problem.result import Result

NO_PLAN_EXISTS = "The instance is proved infeasible."


def with_best_bound(results: Sequence[Result], witnesses: Sequence[Result] = ()) -> list[Result]:
    """Give every result the best bound that any of them, or any of the `witnesses`, has proved."""
    evidence = [*results, *witnesses]
    bounds = [bound for result in evidence if (bound := result.proved_bound) is not None]
    # Only the cheapest plan can refute or attain a bound.
    cheapest = sorted(
        (result for result in evidence if result.feasible), key=lambda result: result.cost or 0
    )[:1]
    best = max(
        (bound for bound in bounds if not any(result.refutes(bound) for result in cheapest)), default=None
    )
    attained = any(_unproved(result).with_bound(best).status == "optimal" for result in cheapest)
    judged = [_unproved(result).with_bound(best, attained=attained) for result in results]
    return [result.noting(NO_PLAN_EXISTS) for result in judged] if best == math.inf else judged


def _unproved(result: Result) -> Result:
    status = "feasible" if result.feasible else "violated" if result.violations else "unknown"
    if (result.status, result.lower_bound, result.gap_to) == (status, None, None):
        return result
    return replace(result, status=status, lower_bound=None, gap_to=None)  # type: ignore[arg-type]
