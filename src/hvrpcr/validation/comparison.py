"""The results of several methods, on a common footing."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import RESULT_VERSION, Result
from hvrpcr.validation.statistics import Pairing, Summary, grouped, pairings, summaries

NO_PLAN_EXISTS = "The instance is proved infeasible."


@dataclass(frozen=True)
class Comparison:
    """A result for each instance, method and seed. It can be iterated and indexed like `results`.

    `skipped` says why files in a folder or pattern could not be read.
    """

    results: tuple[Result, ...]
    instances: Mapping[str, Instance] = field(repr=False)
    skipped: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    interrupted: bool = False

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, index: int) -> Result:
        return self.results[index]

    @property
    def by_instance(self) -> dict[str, list[Result]]:
        return grouped(self.results, lambda result: result.instance)

    def summaries(self) -> list[Summary]:
        return summaries(self.results)

    def pairings(self) -> list[Pairing]:
        return pairings(self.results)

    def to_dict(self) -> dict[str, Any]:
        """The comparison as JSON data."""
        return {
            "version": RESULT_VERSION,
            "results": [result.to_dict() for result in self.results],
            "summaries": list(map(asdict, self.summaries())),
            "pairings": list(map(asdict, self.pairings())),
            "skipped": list(self.skipped),
            "notes": list(self.notes),
            "interrupted": self.interrupted,
        }


def with_best_bound(results: Sequence[Result], witnesses: Sequence[Result] = ()) -> list[Result]:
    """Give every result the best bound that any of them, or any of the `witnesses`, has proved."""
    evidence = [*results, *witnesses]
    bounds = [bound for result in evidence if (bound := result.proved_bound) is not None]
    best = max(
        (bound for bound in bounds if not any(result.refutes(bound) for result in evidence)), default=None
    )
    attained = any(_unproved(result).with_bound(best).status == "optimal" for result in evidence)
    judged = [_unproved(result).with_bound(best, attained=attained) for result in results]
    return [result.noting(NO_PLAN_EXISTS) for result in judged] if best == math.inf else judged


def _unproved(result: Result) -> Result:
    status = "feasible" if result.feasible else "violated" if result.violations else "unknown"
    return replace(result, status=status, lower_bound=None, gap_to=None)  # type: ignore[arg-type]
