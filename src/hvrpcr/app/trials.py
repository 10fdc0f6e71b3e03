"""Variants of the instance that are solved in turn and compared: scenarios, and choices of a fleet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from hvrpcr.api.plans import check
from hvrpcr.app.edits import Edit, edited
from hvrpcr.app.tasks import solve_each
from hvrpcr.app.worker import Ended, Task
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.records import VehicleType
from hvrpcr.problem.result import Result

MOST_SCENARIOS = 12
_MOST_MODELS = 8  # more are compared only as a whole


@dataclass(eq=False)
class Trial:
    """`instance` is None if the edits do not fit the data, and `error` then says why."""

    name: str
    edits: Sequence[Edit]
    instance: Instance | None = None
    result: Result | None = None
    error: str | None = None

    @classmethod
    def on(cls, base: Instance, name: str, edits: Sequence[Edit]) -> "Trial":
        try:
            return cls(name, edits, edited(base, edits))
        except InputError as error:
            return cls(name, edits, error=str(error))


class Trials:
    """With `first_is_loosest`, every plan of a later trial is one of the first, whose bound holds for all."""

    def __init__(self, trials: Sequence[Trial] = (), *, first_is_loosest: bool = False) -> None:
        self.trials, self._first_is_loosest = list(trials), first_is_loosest
        self.waiting: list[Trial] = []  # the first is being solved
        self.notice: str | None = None
        self.error: str | None = None

    def trial(self, index: int) -> Trial:
        if not 0 <= index < len(self.trials):
            raise InputError("the comparison has changed meanwhile; please try again")
        return self.trials[index]

    def task(self, time_limit: float, *, again: bool) -> Task:
        """Solve those without a result, and `again` those without a proof."""
        self.waiting = [
            trial
            for trial in self.trials
            if trial.instance
            and (trial.result is None or (again and trial.result.status not in ("optimal", "infeasible")))
        ]
        self.notice = self.error = None
        instances = [trial.instance for trial in self.waiting if trial.instance]
        loosest = self.trials[0].result if self._first_is_loosest else None
        return partial(solve_each, instances, time_limit, self._first_is_loosest, loosest)

    def hear(self, message: Result | Ended | str) -> None:
        self.notice = message if isinstance(message, str) else None
        if isinstance(message, Ended):
            self.waiting, self.error = [], message.error
        elif isinstance(message, Result):
            solved = self.waiting.pop(0)
            earlier, solved.result = solved.result, message
            solved.error = message.error
            self._offer(solved, earlier)
            for other in self.trials:
                if other is not solved and other.result:
                    self._offer(solved, other.result)
                    self._offer(other, solved.result)
            for bounding in (earlier, self.trials[0].result if self._first_is_loosest else None):
                if bounding and (bounding.proved_bound or 0) > (solved.result.proved_bound or 0):
                    solved.result = solved.result.with_bound(bounding.proved_bound)

    @staticmethod
    def _offer(trial: Trial, other: Result | None) -> None:
        """A plan found for one trial may be the best for another. Else luck could make a looser rule look dearer."""
        own = trial.result
        if not (trial.instance and own and other and other.feasible) or own.status == "optimal":
            return
        tried = check(trial.instance, other)
        if tried.feasible and (not own.feasible or (tried.cost or 0) < (own.cost or 0)):
            trial.result = replace(tried, method=own.method, seconds=own.seconds).with_bound(own.proved_bound)


def fleet_choices(instance: Instance) -> Trials:
    """Which vehicles to own: any mix, today's fleet, each model alone, and all but each model."""
    models: dict[VehicleType, list[str]] = {}  # types that differ only in name and number are one model
    for vehicle_type in instance.vehicle_types:
        model = replace(vehicle_type, name="model", count=None, min_count=0)
        models.setdefault(model, []).append(vehicle_type.name)
    groups = list(models.values())
    everything = {vehicle_type.name for vehicle_type in instance.vehicle_types}
    offers = {"The best mix": everything}
    if 1 < len(groups) <= _MOST_MODELS:
        titles = [names[0] + " and its like" * (len(names) > 1) for names in groups]
        offers |= {f"Only {title}": set(names) for title, names in zip(titles, groups, strict=True)}
        offers |= {
            f"Without {title}": everything - set(names) for title, names in zip(titles, groups, strict=True)
        }
    trials: dict[tuple[Edit, ...], Trial] = {}
    for name, allowed in offers.items():
        edits = tuple(_allowing(instance, allowed))
        trials.setdefault(edits, Trial.on(instance, name, edits))
        trials.setdefault((), Trial("Today's fleet", (), instance))
    return Trials(list(trials.values()), first_is_loosest=True)


def _allowing(instance: Instance, allowed: set[str]) -> Iterator[Edit]:
    """Any number of these types, and none of the others."""
    for vehicle_type in instance.vehicle_types:
        if vehicle_type.min_count:
            yield Edit("fleet", vehicle_type.name, "min_count", "0")
        if vehicle_type.count != (None if vehicle_type.name in allowed else 0):
            yield Edit("fleet", vehicle_type.name, "count", "" if vehicle_type.name in allowed else "0")
