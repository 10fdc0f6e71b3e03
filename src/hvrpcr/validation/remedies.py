"""For an instance with no plan: the least change to one limit for which a plan was found."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from hvrpcr.problem.instance import HIGHEST_LOAD_RATE, Instance
from hvrpcr.problem.run import Run

# Whether a plan that the checker accepts was found in the run's time. False proves nothing.
Finder = Callable[[Instance, Run], bool]

_SECONDS_PER_TRY = 0.5


def remedies(instance: Instance, finds_plan: Finder, run: Run) -> Iterator[str]:
    size = len(instance.customers)
    patience = _SECONDS_PER_TRY * max(1, size / 200)

    def with_more_vehicles(extra: float) -> Instance:
        kinds = [
            replace(k, count=k.count if k.count is None else k.count + int(extra))
            for k in instance.vehicle_types
        ]
        return instance.replace(vehicle_types=kinds)

    def with_setting(name: str, value: float) -> Instance:
        return instance.replace(**{name: value})

    lower = [step / 100 for step in range(math.ceil(round(100 * instance.min_load_rate, 9)) - 1, -1, -1)]
    higher = [
        step / 100
        for step in range(
            math.floor(round(100 * instance.max_load_rate, 9)) + 1, int(100 * HIGHEST_LOAD_RATE) + 1
        )
    ]
    limited = any(kind.count is not None for kind in instance.vehicle_types)
    changes: list[tuple[str, Callable[[float], Instance], Sequence[float]]] = [
        (
            "The highest L for which a plan was found is {0:g} (--min-load {0:g}).",
            partial(with_setting, "min_load_rate"),
            lower,
        ),
        (
            "The lowest S for which a plan was found is {0} (--max-stops {0}).",
            partial(with_setting, "max_stops"),
            range((instance.max_stops or size) + 1, size + 1),
        ),
        (
            "A plan was found with {0} more of each limited vehicle type.",
            with_more_vehicles,
            range(1, size + 1) if limited else (),
        ),
        (
            "The lowest H for which a plan was found is {0:g} (--max-load {0:g}).",
            partial(with_setting, "max_load_rate"),
            higher,
        ),
    ]
    found = False
    for sentence, changed, values in changes:
        # Bisect: the last value is the loosest, and loosening never loses a plan.
        failing, working = -1, len(values)
        while working - failing > 1 and not run.expired:
            loosest = working == len(values)
            middle = working - 1 if loosest else (failing + working) // 2
            # All hangs on the first try, which may also have to load the solvers.
            if finds_plan(changed(values[middle]), run.aside(6 * patience if loosest else patience)):
                working = middle
            else:
                failing = middle
        if working < len(values):
            found = True
            yield sentence.format(values[working])
    if not found:
        yield "No change to L, H, S or the counts alone gave a plan in the time allowed."
