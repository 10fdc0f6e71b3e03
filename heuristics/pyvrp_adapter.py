"""PyVRP as a method. It needs the extra `peers`.

    hvrpcr compare example --methods search,heuristics/pyvrp_adapter.py:solve --time-limit 5

Stops are a further kind of load. Each type's roads and speed are a profile, in which a closed road is longer than
any route may be. PyVRP has no minimum load, and no least number of stops or of vehicles: a warning says so, and its
plans may break them.
"""

import time
import warnings
from collections.abc import Callable

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime
from whole_numbers import (
    WholeInstance,
    WholeType,
    as_driven,
    cost_per_load,
    cost_per_trip,
    in_whole_numbers,
    lower_limits,
)

from hvrpcr import Instance, Plan, Route

# PyVRP's penalties start halfway to their ceiling, so the ceiling must suit the instance's units.
_PENALTY_CEILING = 1000  # times the cost of carrying the excess; of 10, 100 and 1000, this served it best


def solve(
    instance: Instance, time_limit: float = 5, seed: int = 0, report: Callable[[Plan], object] | None = None
) -> Plan:
    started, whole = time.perf_counter(), in_whole_numbers(instance)
    if lacking := lower_limits(whole.types):
        warnings.warn(f"PyVRP cannot hold {lacking}.", stacklevel=2)

    def plan(solution: pyvrp.Solution) -> Plan:
        return Plan(
            [
                Route(
                    whole.types[route.vehicle_type()].name,
                    [instance.customers[visit.idx].id for visit in route if visit.is_client()],
                )
                for route in solution.routes()
            ]
        )

    class Reporter(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, best: pyvrp.Solution) -> None:
            if report and best.is_feasible():
                report(plan(best))

    data = _problem(instance, whole)
    settings = pyvrp.SolveParams(
        pyvrp.IteratedLocalSearchParams(callbacks=Reporter()), penalty=_penalties(whole)
    )
    left = MaxRuntime(max(time_limit - (time.perf_counter() - started), 0))
    return plan(pyvrp.solve(data, left, seed, collect_stats=False, params=settings).best)


def _problem(instance: Instance, whole: WholeInstance) -> pyvrp.ProblemData:
    size = len(instance.customers)
    depots = [0, *range(size + 1, len(instance.nodes))]
    stop = (
        [max(sum(whole.demand) // len(whole.demand), 1)]
        if any(vehicle_type.max_stops for vehicle_type in whole.types)
        else []
    )
    longest = (size + 1) * int(whole.distance.max())
    profiles: list[tuple[np.ndarray, np.ndarray]] = []

    def for_pyvrp(vehicle_type: WholeType) -> pyvrp.VehicleType:
        matrices = (
            as_driven(np.where(vehicle_type.closed, longest + 1, whole.distance), vehicle_type),
            np.zeros_like(whole.distance)
            if vehicle_type.travel is None
            else as_driven(vehicle_type.travel, vehicle_type),
        )
        same = (index for index, other in enumerate(profiles) if all(map(np.array_equal, matrices, other)))
        if (profile := next(same, len(profiles))) == len(profiles):
            profiles.append(matrices)
        reach = [vehicle_type.max_distance, longest if vehicle_type.closed.any() else None]
        return pyvrp.VehicleType(
            vehicle_type.count,
            [
                vehicle_type.most,
                *vehicle_type.capacities,
                *(weight * (vehicle_type.max_stops or size) for weight in stop),
            ],
            start_depot=depots.index(vehicle_type.depot),
            end_depot=depots.index(vehicle_type.depot),
            fixed_cost=vehicle_type.fixed,
            unit_distance_cost=vehicle_type.rate,
            profile=profile,
            tw_early=vehicle_type.leave_from,
            **_stated(
                start_late=vehicle_type.leave_by,
                tw_late=vehicle_type.end_by,
                shift_duration=vehicle_type.max_duration,
                max_distance=min((limit for limit in reach if limit is not None), default=None),
            ),
        )

    clients = [
        pyvrp.Client(
            node,
            delivery=[whole.demand[node], *(loads[node] for loads in whole.loads), *stop],
            service_duration=whole.service[node],
            tw_early=whole.earliest[node],
            **_stated(tw_late=whole.latest[node]),
        )
        for node in range(1, size + 1)
    ]
    locations = [pyvrp.Location(node.x or 0, node.y or 0) for node in instance.nodes]
    types = list(map(for_pyvrp, whole.types))
    distances, durations = map(list, zip(*profiles, strict=True))
    return pyvrp.ProblemData(locations, clients, list(map(pyvrp.Depot, depots)), types, distances, durations)


def _stated(**limits: int | None) -> dict[str, int]:
    return {name: limit for name, limit in limits.items() if limit is not None}


def _penalties(whole: WholeInstance) -> pyvrp.PenaltyParams:
    """All penalties share one range, which must suit a unit of whatever is limited."""
    prices = [cost_per_load(whole)]
    for vehicle_type in whole.types:
        limited = [vehicle_type.travel, whole.distance if vehicle_type.max_distance is not None else None]
        amounts = [
            *vehicle_type.capacities,
            *(2 * matrix[vehicle_type.depot].mean() for matrix in limited if matrix is not None),
        ]
        prices += [cost_per_trip(whole, vehicle_type) / max(amount, 1) or 1.0 for amount in amounts]
    return pyvrp.PenaltyParams(
        min_penalty=1e-6 * _PENALTY_CEILING * min(prices), max_penalty=_PENALTY_CEILING * max(prices)
    )
