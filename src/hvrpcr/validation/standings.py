"""How the methods stand on one instance, and what they are measured against."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from hvrpcr.problem.result import PROOF_TOLERANCE, KeptCertificate, Result
from hvrpcr.validation.best_bound import NO_PLAN_EXISTS
from hvrpcr.validation.record import InstanceRecord
from hvrpcr.validation.statistics import Basis, basis_of, measured_gap, published_rounding, was_timed


@dataclass(frozen=True)
class Score:
    """One method's runs on one instance. Costs and gaps cover the feasible runs, and times those that ended."""

    runs: Sequence[Result]
    feasible: int
    best: Result | None
    mean_cost: float | None
    mean_gap: float | None
    mean_seconds: float | None

    @classmethod
    def of(cls, runs: Sequence[Result]) -> "Score":
        good = [run for run in runs if run.feasible]
        gaps = [gap for run in good if (gap := measured_gap(run)) is not None]
        times = [run.seconds for run in runs if was_timed(run)]
        return cls(
            runs,
            len(good),
            min(good, key=lambda run: run.cost or 0.0, default=None),
            fmean([run.cost or 0.0 for run in good]) if good else None,
            fmean(gaps) if gaps else None,
            fmean(times) if times else None,
        )

    @property
    def complete(self) -> bool:
        """Whether every run gave a feasible plan."""
        return self.feasible == len(self.runs)

    @property
    def best_cost(self) -> float | None:
        return self.best.cost if self.best else None


@dataclass(frozen=True)
class Standing:
    """A score for each method that ran on the instance."""

    instance: InstanceRecord
    scores: dict[str, Score]
    certificate: KeptCertificate | None = None

    @cached_property
    def runs(self) -> list[Result]:
        return [run for score in self.scores.values() for run in score.runs]

    @cached_property
    def best(self) -> Result | None:
        bests = (score.best for score in self.scores.values() if score.best)
        return min(bests, key=lambda run: run.cost or 0.0, default=None)

    @property
    def customers(self) -> int | None:
        if self.instance.customers is None and self.best:
            return sum(len(route.customers) for route in self.best.routes)
        return self.instance.customers

    @property
    def infeasible(self) -> bool:
        return all(NO_PLAN_EXISTS in run.notes for run in self.runs)

    @cached_property
    def basis(self) -> Basis | None:
        """What every run's gap is measured against."""
        bases = set(map(basis_of, self.runs))
        return bases.pop() if len(bases) == 1 else None

    @property
    def reference(self) -> float | None:
        """The best known cost, or else the optimum or the lower bound."""
        if self.basis is None:
            return None
        return self.runs[0].best_known if self.basis == "best known" else self.runs[0].lower_bound

    @property
    def proved(self) -> bool:
        """Whether the reference is the optimum: by a proof here, or by the word of the table that gave it."""
        first = self.runs[0]
        if first.best_known is None:
            return self.basis == "optimum"
        slack = published_rounding(first.best_known)
        if first.gap_to == "optimum" and first.lower_bound is not None:
            return abs(first.lower_bound - first.best_known) <= slack
        refuted = self.new_best is not None or (first.lower_bound or 0) > first.best_known + slack
        return self.instance.proved_optimal and not refuted

    @property
    def verified_bound(self) -> float | None:
        """What the verifier has confirmed; infinite if that is that there is no plan."""
        if not (self.certificate and self.certificate.verified):
            return None
        return math.inf if self.certificate.status == "infeasible" else self.certificate.lower_bound

    @property
    def verified(self) -> bool:
        """Whether the verifier has confirmed the reference: as the optimum if it is one, or else as a bound."""
        bound, reference = self.verified_bound, self.reference
        if self.infeasible or bound is None or reference is None:
            return self.infeasible and bound == math.inf
        if self.basis == "bound":
            return bound >= reference * (1 - PROOF_TOLERANCE)
        slack = published_rounding(reference) if self.basis == "best known" else PROOF_TOLERANCE * reference
        return (
            bool(self.certificate and self.certificate.status == "optimal")
            and abs(bound - reference) <= slack
        )

    @property
    def new_best(self) -> Result | None:
        """The best run, if it beats the best known cost."""
        return self.best if self.best and beats_best_known(self.best) else None

    @property
    def least_cost(self) -> float | None:
        """The least that a plan is known to cost, from these runs or from elsewhere."""
        first = self.runs[0]
        optimum = first.lower_bound if first.gap_to == "optimum" else None
        costs = (first.best_known, optimum, self.best.cost if self.best else None)
        return min((cost for cost in costs if cost is not None), default=None)

    @property
    def horizon(self) -> float:
        """The time over which convergence is judged: the limit, or without one the longest run."""
        limit = self.instance.time_limit
        return limit if limit and math.isfinite(limit) else max(run.seconds for run in self.runs)


def beats_best_known(run: Result) -> bool:
    """By more than the rounding of a published cost."""
    if not run.feasible or run.cost is None or run.best_known is None:
        return False
    return run.cost < run.best_known - published_rounding(run.best_known)


def methods_of(standings: Sequence[Standing]) -> list[str]:
    return list(dict.fromkeys(method for standing in standings for method in standing.scores))
