"""What is known about a plan: its verdict, its cost, and how far from optimal it can be."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from hvrpcr.problem.dataframes import dataframe
from hvrpcr.problem.plan import STOP_COLUMNS, Plan, Route, stop_records
from hvrpcr.problem.precision import PROOF_TOLERANCE as PROOF_TOLERANCE
from hvrpcr.problem.remedy import Remedy
from hvrpcr.problem.saving import Saving

RESULT_VERSION = 1

# A route's JSON has these only where they apply.
_OPTIONAL_KEYS = ("label", "loads", "departure", "duration", "schedule")

Status = Literal["optimal", "feasible", "violated", "infeasible", "unknown"]


@dataclass(frozen=True)
class Visit:
    """A stop in a schedule. A vehicle that arrives before `start` waits."""

    customer: str
    arrival: float
    start: float
    departure: float


@dataclass(frozen=True)
class CheckedRoute:
    """A route with its figures. Those that need an unknown customer, type or road are None.

    Where time is modelled, the route leaves its depot at `departure`, and ends `duration` later.
    """

    vehicle_type: str | None
    customers: tuple[str, ...]
    load: float
    load_rate: float | None
    distance: float | None
    cost: float | None
    label: str | None = None  # what the plan's author calls it
    loads: Mapping[str, float] | None = field(default=None, hash=False)  # the further measures
    departure: float | None = None
    duration: float | None = None
    schedule: tuple[Visit, ...] | None = None

    def to_dict(self) -> dict[str, Any]:
        data = {**vars(self), "customers": list(self.customers)}
        if self.schedule is not None:
            data["schedule"] = [dict(vars(visit)) for visit in self.schedule]
        return {key: value for key, value in data.items() if value is not None or key not in _OPTIONAL_KEYS}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "CheckedRoute":
        values = {**data, "customers": tuple(data["customers"])}
        if "schedule" in values:
            values["schedule"] = tuple(Visit(**visit) for visit in values["schedule"])
        return cls(**values)


@dataclass(frozen=True)
class Violation:
    """A broken rule. `route` counts from 1; `equation` is None for a rule that the paper lacks."""

    kind: str
    equation: int | None
    route: int | None
    customer: str | None
    value: float | str | None
    limit: float | None
    message: str
    measure: str | None = None  # of an overload on a further measure


@dataclass(frozen=True)
class Round:
    """One solve of the MILP or its relaxation, the subtours in its solution, and the rows added."""

    phase: Literal["lp", "integer"]
    bound: float
    subtours: tuple[tuple[str, ...], ...]
    cuts: tuple[str, ...]
    arcs: tuple[tuple[str, str, str, float], ...]  # from, to, vehicle type, value
    seconds: float


@dataclass(frozen=True)
class Progress:
    """The best cost and bound at one moment of a run."""

    seconds: float
    cost: float | None
    lower_bound: float | None


@dataclass(frozen=True)
class KeptCertificate:
    """A certificate's file and its claim. If it is not `verified`, the `reason` says why."""

    file: str
    sha256: str
    status: str
    lower_bound: float | None
    verified: bool
    reason: str | None = None


@dataclass(frozen=True)
class Result:
    """A checked plan, or the lack of one, with what a method proved.

    instance, method: their names.
    status: "optimal" or "infeasible" if proved; else "feasible", "violated", or "unknown" without a plan.
    cost, routes, violations: as the checker found them.
    lower_bound: no plan costs less. `gap` is the cost's share above it, and `gap_to` says if it is the optimum.
    tolerance: "optimal" means that no plan is cheaper by more than this.
    notes: assumptions and explanations, in sentences. `warnings` are those that could change the verdict.
    remedies: for an instance without a plan, changes that give one. Their messages are among the notes.
    seconds, iterations, interrupted: the wall time, the search's iterations, and whether Ctrl-C ended the run.
    convergence, rounds: the cost and the bound over time, and the MILP's rounds of cuts.
    seed, best_known, error: of a run in a batch. The last says why it failed.
    start: the plan that `solve` started from, checked.
    better: what `check` found in looking for the gap.
    saving: of this plan over `start`, or of `better` over this plan.
    names: the customers', by id.
    certificate: for a batch's bound, the file that certifies it, and the verifier's verdict.
    clock_times: the schedules are in minutes since midnight.

    >>> result = solve("example", "sweep")
    >>> result.status, round(result.cost, 2), result.vehicles
    ('feasible', 975.05, 3)
    """

    instance: str
    method: str
    status: Status
    cost: float | None = None
    lower_bound: float | None = None
    routes: tuple[CheckedRoute, ...] = ()
    violations: tuple[Violation, ...] = ()
    notes: tuple[str, ...] = ()
    seconds: float = 0.0
    rounds: tuple[Round, ...] = ()
    convergence: tuple[Progress, ...] = ()
    iterations: int | None = None
    interrupted: bool = False
    gap_to: Literal["optimum", "bound"] | None = None
    seed: int | None = None
    best_known: float | None = None
    error: str | None = None
    warnings: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    tolerance: float | None = None
    start: "Result | None" = field(default=None, repr=False)
    better: "Result | None" = field(default=None, repr=False)
    saving: Saving | None = None
    names: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    clock_times: bool = False
    certificate: KeptCertificate | None = None

    @classmethod
    def failure(cls, instance: str, method: str, reason: str, seconds: float = 0.0) -> "Result":
        """A run of `method` on `instance` that ended after `seconds`, for this `reason`, with no plan."""
        return cls(instance, method, "unknown", seconds=seconds, error=reason, notes=(reason,))

    @property
    def feasible(self) -> bool:
        """Whether there is a plan that keeps every rule."""
        return self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float | None:
        """(cost - lower_bound) / lower_bound; None without a bound, and for a plan that breaks a rule."""
        if not self.feasible or self.cost is None or self.lower_bound is None:
            return None
        if self.cost == self.lower_bound:
            return 0.0
        return (self.cost - self.lower_bound) / self.lower_bound if self.lower_bound > 0 else None

    @property
    def gap_to_best_known(self) -> float | None:
        """The cost's share above `best_known`; None without one, and for a plan that breaks a rule."""
        if not self.feasible or self.cost is None or self.best_known is None:
            return None
        return self.cost / self.best_known - 1 if self.best_known else None if self.cost else 0.0

    @property
    def vehicles(self) -> int:
        """The number of routes that serve someone."""
        return sum(1 for route in self.routes if route.customers)

    @property
    def plan(self) -> Plan:
        """The routes alone, to check against another instance or to start from."""
        return Plan([Route(route.vehicle_type, route.customers, label=route.label) for route in self.routes])

    @property
    def compared(self) -> "tuple[Result, Result] | None":
        """The earlier and the later plan that `saving` is about."""
        if self.better:
            return self, self.better
        return (self.start, self) if self.start else None

    def noting(self, *notes: str) -> "Result":
        """A copy with these further `notes`."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def with_bound(self, bound: float | None, *, attained: bool = False) -> "Result":
        """This result in the light of a proved lower bound, which is infinite when no plan exists.

        `attained` says that some feasible plan costs just that. Nothing else makes a result `optimal` or
        `infeasible`.
        """
        if bound is None or not bound > -math.inf:
            return self
        bounded = replace(self, lower_bound=bound, gap_to="optimum" if attained else "bound")
        if not self.feasible or self.cost is None:
            if math.isfinite(bound):
                return bounded
            return replace(
                self, status="infeasible" if self.status == "unknown" and not self.error else self.status
            )
        if self.refutes(bound):
            return self.noting(f"A bound of {bound:.10g} was dropped, because this feasible plan refutes it.")
        if self.cost - bound <= (PROOF_TOLERANCE * self.cost if self.tolerance is None else self.tolerance):
            return replace(self, status="optimal", lower_bound=self.cost, gap_to="optimum")
        return bounded

    def refutes(self, bound: float) -> bool:
        """Whether this plan is feasible and clearly cheaper than `bound`."""
        return (
            self.feasible and self.cost is not None and bound > self.cost * (1 + 10 * PROOF_TOLERANCE) + 1e-12
        )

    @property
    def proved_bound(self) -> float | None:
        """`lower_bound`, or infinity for an instance proved infeasible."""
        return math.inf if self.status == "infeasible" else self.lower_bound

    def to_dataframe(self) -> Any:
        """The plan's stops as a DataFrame of pandas, with their names and times if they have any.

        >>> len(solve("example-small", "sweep").to_dataframe())
        10
        """
        stops = list(stop_records(self.plan.routes))
        for stop in stops:
            schedule = self.routes[stop["route"] - 1].schedule
            stop["name"] = self.names.get(stop["customer"])
            stop |= vars(schedule[stop["sequence"] - 1]) if schedule else {}
        return dataframe(stops, STOP_COLUMNS)

    def _repr_html_(self) -> str:
        from hvrpcr.report.notebook import result_html

        return result_html(self)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data.

        >>> solve("example", "sweep").to_dict()["status"]
        'feasible'
        """
        return {
            "version": RESULT_VERSION,
            **vars(self),
            "gap": self.gap,
            "gap_to_best_known": self.gap_to_best_known,
            "routes": [route.to_dict() for route in self.routes],
            "violations": [dict(vars(violation)) for violation in self.violations],
            "notes": list(self.notes),
            "warnings": list(self.warnings),
            "remedies": [asdict(remedy) for remedy in self.remedies],
            "rounds": [asdict(entry) for entry in self.rounds],
            "convergence": [dict(vars(point)) for point in self.convergence],
            "start": self.start and self.start.to_dict(),
            "better": self.better and self.better.to_dict(),
            "saving": self.saving and self.saving.to_dict(),
            "names": dict(self.names),
            "certificate": self.certificate and asdict(self.certificate),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Result":
        """The inverse of `to_dict`. The figures are taken on trust; `check` recomputes them."""
        values = {item.name: data[item.name] for item in fields(cls) if item.name in data}
        for name, kind in (("violations", Violation), ("remedies", Remedy), ("convergence", Progress)):
            values[name] = tuple(kind(**item) for item in data.get(name, ()))
        values["rounds"] = tuple(Round(**_frozen(item)) for item in data["rounds"])
        values["routes"] = tuple(map(CheckedRoute.from_dict, data["routes"]))
        values["notes"], values["warnings"] = tuple(data["notes"]), tuple(data.get("warnings", ()))
        for name, read in (("start", cls.from_dict), ("better", cls.from_dict), ("saving", Saving.from_dict)):
            values[name] = read(data[name]) if data.get(name) else None
        values["certificate"] = KeptCertificate(**data["certificate"]) if data.get("certificate") else None
        return cls(**values)


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _frozen(item) for key, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
