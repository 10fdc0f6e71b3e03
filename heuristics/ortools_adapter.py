"""OR-Tools' routing library as a method, with guided local search. It needs the extra `peers`.

    hvrpcr compare example --methods search,heuristics/ortools_adapter.py:solve --time-limit 5

It models every rule. The minimum load and the least numbers of stops and vehicles are soft bounds, as hard ones
keep the library from finding a first plan: a warning says so, and its plans may break them.
Matrices are handed over whole, so the search calls back into Python only to report a plan. It takes no seed.
"""

import math
import time
import warnings
from collections.abc import Callable

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from whole_numbers import WholeInstance, WholeType, as_driven, cost_per_load, in_whole_numbers, lower_limits

from hvrpcr import Instance, Plan, Route

_UNDERLOAD_PENALTY = 20  # times the cost of carrying the missing load, or of a trip for a missing stop
_DROP_PENALTY = 100  # times the dearest trip
_UNLIMITED = 2**60


def solve(instance: Instance, time_limit: float = 5, report: Callable[[Plan], object] | None = None) -> Plan:
    started, whole = time.perf_counter(), in_whole_numbers(instance)
    if soft := lower_limits(whole.types):
        warnings.warn(f"OR-Tools is given {soft} as a soft bound only.", stacklevel=2)
    routing = _Routing(instance, whole)
    if report:
        routing.report_to(report)
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    )  # the best of six
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(max(int(1000 * (time_limit - (time.perf_counter() - started))), 1))
    solution = routing.model.SolveWithParameters(settings)
    if solution is None:
        raise RuntimeError("OR-Tools found no plan in the time")
    return routing.plan(solution.Value)


class _Routing:
    def __init__(self, instance: Instance, whole: WholeInstance) -> None:
        self.instance, self.whole = instance, whole
        self.vehicles = [vehicle_type for vehicle_type in whole.types for _ in range(vehicle_type.count)]
        self.customers = range(1, len(whole.demand))
        depots = [vehicle_type.depot for vehicle_type in self.vehicles]
        self.manager = pywrapcp.RoutingIndexManager(len(instance.nodes), len(depots), depots, depots)
        self.model = pywrapcp.RoutingModel(self.manager)
        for unused in {0, *range(len(whole.demand), len(instance.nodes))} - set(depots):
            self.model.AddDisjunction([self.manager.NodeToIndex(unused)], 0)
            self.model.ActiveVar(self.manager.NodeToIndex(unused)).SetValue(0)
        self.dearest = (
            max(each.fixed + 2 * each.rate * int(whole.distance.max()) for each in whole.types) or 1
        )
        self._state_costs()
        self._limit_loads()
        self._limit_stops()
        self._close_roads()
        if any(vehicle_type.max_distance is not None for vehicle_type in whole.types):
            limits = [
                _UNLIMITED if each.max_distance is None else each.max_distance for each in self.vehicles
            ]
            self.model.AddDimensionWithVehicleTransitAndCapacity(
                self._transits(lambda vehicle_type: as_driven(whole.distance, vehicle_type)),
                0,
                limits,
                True,
                "distance",
            )
        if whole.types[0].travel is not None:
            self._limit_time()

    def _transits(self, matrix_of: Callable[[WholeType], np.ndarray]) -> list[int]:
        """Each vehicle's matrix, registered once for all that share it."""
        by_content, by_name = {}, {}
        for vehicle_type in self.whole.types:
            if (content := (matrix := matrix_of(vehicle_type)).tobytes()) not in by_content:
                by_content[content] = self.model.RegisterTransitMatrix(matrix.tolist())
            by_name[vehicle_type.name] = by_content[content]
        return [by_name[vehicle_type.name] for vehicle_type in self.vehicles]

    def _add_sum(self, name: str, amounts: list[int], limits: list[int]) -> pywrapcp.RoutingDimension:
        transit = self.model.RegisterUnaryTransitVector(amounts + [0] * len(self.instance.depots))
        self.model.AddDimensionWithVehicleCapacity(transit, 0, limits, True, name)
        return self.model.GetDimensionOrDie(name)

    def _state_costs(self) -> None:
        arc_costs = self._transits(
            lambda vehicle_type: vehicle_type.rate * as_driven(self.whole.distance, vehicle_type)
        )
        for vehicle, vehicle_type in enumerate(self.vehicles):
            self.model.SetArcCostEvaluatorOfVehicle(arc_costs[vehicle], vehicle)
            self.model.SetFixedCostOfVehicle(vehicle_type.fixed, vehicle)
        # With a tight fleet or tight rules there is no first plan unless customers may be left out, at a price.
        if self.instance.further_rules or all(each.count for each in self.instance.vehicle_types):
            for node in self.customers:
                self.model.AddDisjunction([self.manager.NodeToIndex(node)], _DROP_PENALTY * self.dearest)

    def _limit_loads(self) -> None:
        load = self._add_sum("load", self.whole.demand, [vehicle_type.most for vehicle_type in self.vehicles])
        penalty = math.ceil(_UNDERLOAD_PENALTY * cost_per_load(self.whole))
        for vehicle, vehicle_type in enumerate(self.vehicles):
            if vehicle_type.least:
                load.SetCumulVarSoftLowerBound(self.model.End(vehicle), vehicle_type.least, penalty)
        for measure, loads in enumerate(self.whole.loads):
            self._add_sum(f"measure {measure}", loads, [each.capacities[measure] for each in self.vehicles])

    def _limit_stops(self) -> None:
        if not any(each.max_stops or each.min_stops > 1 or each.min_count for each in self.whole.types):
            return
        size = len(self.customers)
        stops = self._add_sum("stops", [0] + [1] * size, [each.max_stops or size for each in self.vehicles])
        needed = [place < each.min_count for each in self.whole.types for place in range(each.count)]
        for vehicle, vehicle_type in enumerate(self.vehicles):
            self.model.SetVehicleUsedWhenEmpty(needed[vehicle], vehicle)
            if needed[vehicle] or vehicle_type.min_stops > 1:
                penalty = _UNDERLOAD_PENALTY * self.dearest
                stops.SetCumulVarSoftLowerBound(
                    self.model.End(vehicle), max(vehicle_type.min_stops, 1), penalty
                )

    def _close_roads(self) -> None:
        if not any(vehicle_type.closed.any() for vehicle_type in self.whole.types):
            return
        model, index = self.model, self.manager.NodeToIndex
        for node in self.customers:
            allowed = self.instance.nodes[node].vehicle_types
            if allowed is not None:
                barred = [vehicle for vehicle, each in enumerate(self.vehicles) if each.name not in allowed]
                model.VehicleVar(index(node)).RemoveValues(barred)
            closed = np.all([vehicle_type.closed[node] for vehicle_type in self.whole.types], axis=0)
            model.NextVar(index(node)).RemoveValues(
                [index(other) for other in self.customers if closed[other]]
            )
            for vehicle, vehicle_type in enumerate(self.vehicles):
                if vehicle_type.closed[vehicle_type.depot, node]:
                    model.NextVar(model.Start(vehicle)).RemoveValue(index(node))
                if vehicle_type.returns and vehicle_type.closed[node, vehicle_type.depot]:
                    model.NextVar(index(node)).RemoveValue(model.End(vehicle))

    def _limit_time(self) -> None:
        whole, model = self.whole, self.model
        service = np.pad(whole.service, (0, len(self.instance.depots)))[:, None]
        opens = max(*whole.earliest, *(vehicle_type.leave_from for vehicle_type in whole.types))
        horizon = (
            opens
            + sum(whole.service)
            + len(whole.service) * max(int(vehicle_type.travel.max()) for vehicle_type in whole.types)
        )
        transits = self._transits(lambda vehicle_type: as_driven(vehicle_type.travel, vehicle_type) + service)
        model.AddDimensionWithVehicleTransits(transits, opens, horizon, False, "time")
        clock = model.GetDimensionOrDie("time")

        def keep_within(index: int, earliest: int, latest: int | None) -> None:
            clock.CumulVar(index).SetRange(earliest, horizon if latest is None else latest)

        for node in self.customers:
            keep_within(self.manager.NodeToIndex(node), whole.earliest[node], whole.latest[node])
        for vehicle, vehicle_type in enumerate(self.vehicles):
            keep_within(model.Start(vehicle), vehicle_type.leave_from, vehicle_type.leave_by)
            keep_within(model.End(vehicle), 0, vehicle_type.end_by)
            if vehicle_type.max_duration is not None:
                clock.SetSpanUpperBoundForVehicle(vehicle_type.max_duration, vehicle)

    def report_to(self, report: Callable[[Plan], object]) -> None:
        """Guided local search also passes through dearer plans, and ones that leave customers out."""
        best = math.inf

        def on_solution() -> None:
            nonlocal best
            if (cost := self.model.CostVar().Min()) < best:
                best, plan = cost, self.plan(lambda variable: variable.Value())
                if sum(len(route.customers) for route in plan.routes) == len(self.customers):
                    report(plan)

        self.model.AddAtSolutionCallback(on_solution)

    def plan(self, value: Callable[[pywrapcp.IntVar], int]) -> Plan:
        routes = []
        for vehicle, vehicle_type in enumerate(self.vehicles):
            stops, index = [], value(self.model.NextVar(self.model.Start(vehicle)))
            while not self.model.IsEnd(index):
                stops.append(self.instance.nodes[self.manager.IndexToNode(index)].id)
                index = value(self.model.NextVar(index))
            routes += [Route(vehicle_type.name, stops)] if stops else []
        return Plan(routes)
