"""Puts the results for one instance on a common footing."""

from collections.abc import Sequence
from dataclasses import replace

from hvrpcr.problem.result import Result


def with_best_bound(results: Sequence[Result], witnesses: Sequence[Result] = ()) -> list[Result]:
    """Give every result the best bound that any of them, or any of the `witnesses`, has proved."""
    evidence = [*results, *witnesses]
    bounds = [bound for result in evidence if (bound := result.proved_bound) is not None]
    best = max(
        (bound for bound in bounds if not any(result.refutes(bound) for result in evidence)), default=None
    )
    attained = any(_unproved(result).with_bound(best).status == "optimal" for result in evidence)
    return [_unproved(result).with_bound(best, attained=attained) for result in results]


def _unproved(result: Result) -> Result:
    status = "feasible" if result.feasible else "violated" if result.violations else "unknown"
    return replace(result, status=status, lower_bound=None, gap_to=None)  # type: ignore[arg-type]
