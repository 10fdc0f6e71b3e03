"""PyVRP as a method. It needs the extra `peers`.

    hvrpcr compare example --methods search,heuristics/pyvrp_adapter.py:solve --time-limit 5

Stops are a second kind of load. PyVRP has no minimum load, so its plans may break it.
"""

import time

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime
from whole_numbers import cost_per_load, in_whole_numbers

from hvrpcr import Instance, Plan, Route

# PyVRP's penalties start halfway to their ceiling, so the ceiling must suit the instance's units.
_PENALTY_CEILING = 1000  # times the cost of carrying the excess; of 10, 100 and 1000, this served it best


def solve(instance: Instance, time_limit: float = 5, seed: int = 0) -> Plan:
    started, whole = time.perf_counter(), in_whole_numbers(instance)
    stop = [max(sum(whole.demand) // len(whole.demand), 1)] if instance.max_stops else []
    stop_room = [weight * (instance.max_stops or 0) for weight in stop]
    data = pyvrp.ProblemData(
        [pyvrp.Location(node.x or 0, node.y or 0) for node in instance.nodes],
        [pyvrp.Client(node, delivery=[demand, *stop]) for node, demand in enumerate(whole.demand) if node],
        [pyvrp.Depot(0)],
        [
            pyvrp.VehicleType(
                kind.count, [kind.most, *stop_room], fixed_cost=kind.fixed, unit_distance_cost=kind.rate
            )
            for kind in whole.types
        ],
        [whole.distance],
        [np.zeros_like(whole.distance)],
    )
    ceiling = _PENALTY_CEILING * cost_per_load(whole)
    settings = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(min_penalty=1e-6 * ceiling, max_penalty=ceiling))
    left = MaxRuntime(max(time_limit - (time.perf_counter() - started), 0))
    best = pyvrp.solve(data, left, seed, collect_stats=False, params=settings).best
    return Plan(
        [
            Route(
                whole.types[route.vehicle_type()].name,
                [instance.customers[visit.idx].id for visit in route if visit.is_client()],
            )
            for route in best.routes()
        ]
    )
