"""OR-Tools' routing library as a method, with guided local search. It needs the extra `peers`.

    hvrpcr compare example --methods search,heuristics/ortools_adapter.py:solve --time-limit 5

The minimum load is a soft bound, as a hard one keeps the library from finding a first plan.
Matrices are handed over whole, so the search never calls back into Python. It takes no seed.
"""

import time

from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from whole_numbers import cost_per_load, in_whole_numbers

from hvrpcr import Instance, Plan, Route

_UNDERLOAD_PENALTY = 20  # times the cost of carrying the missing load
_DROP_PENALTY = 100  # times the dearest trip


def solve(instance: Instance, time_limit: float = 5) -> Plan:
    started, whole = time.perf_counter(), in_whole_numbers(instance)
    vehicles = [kind for kind in whole.types for _ in range(kind.count)]
    manager = pywrapcp.RoutingIndexManager(len(whole.demand), len(vehicles), 0)
    model = pywrapcp.RoutingModel(manager)
    arc_costs = {
        rate: model.RegisterTransitMatrix((rate * whole.distance).tolist())
        for rate in {kind.rate for kind in whole.types}
    }
    model.AddDimensionWithVehicleCapacity(
        model.RegisterUnaryTransitVector(whole.demand), 0, [kind.most for kind in vehicles], True, "load"
    )
    if instance.max_stops:
        model.AddDimension(
            model.RegisterUnaryTransitVector([0] + [1] * len(instance.customers)),
            0,
            instance.max_stops,
            True,
            "stops",
        )
    for vehicle, kind in enumerate(vehicles):
        model.SetArcCostEvaluatorOfVehicle(arc_costs[kind.rate], vehicle)
        model.SetFixedCostOfVehicle(kind.fixed, vehicle)
        if kind.least:
            penalty = round(_UNDERLOAD_PENALTY * cost_per_load(whole))
            model.GetDimensionOrDie("load").SetCumulVarSoftLowerBound(model.End(vehicle), kind.least, penalty)
    # With a tight fleet there is no first plan unless customers may be left out, at a price.
    dearest = max(kind.fixed + 2 * kind.rate * int(whole.distance.max()) for kind in whole.types)
    for node in range(1, len(whole.demand)) if all(kind.count for kind in instance.vehicle_types) else ():
        model.AddDisjunction([manager.NodeToIndex(node)], _DROP_PENALTY * dearest)

    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    )  # the best of six tried
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(max(int(1000 * (time_limit - (time.perf_counter() - started))), 1))
    solution = model.SolveWithParameters(settings)
    if solution is None:
        raise RuntimeError("OR-Tools found no plan in the time")

    routes = []
    for vehicle, kind in enumerate(vehicles):
        stops, index = [], solution.Value(model.NextVar(model.Start(vehicle)))
        while not model.IsEnd(index):
            stops.append(instance.nodes[manager.IndexToNode(index)].id)
            index = solution.Value(model.NextVar(index))
        routes += [Route(kind.name, stops)] if stops else []
    return Plan(routes)
