"""The problem for OR-Tools' CP-SAT: one multiple circuit, with load, stops and type carried along its arcs."""

import sys
from itertools import permutations

from measuring import ROOT
from ortools.sat.python import cp_model

from hvrpcr import Instance

sys.path.append(str(ROOT / "heuristics"))
from whole_numbers import in_whole_numbers


def cp_sat_gap(instance: Instance, seconds: float) -> tuple[float | None, float]:
    """The gap that it certifies on one thread, on distances rounded to five digits; and its time."""
    whole, model = in_whole_numbers(instance), cp_model.CpModel()
    nodes, types = range(len(whole.demand)), range(len(whole.types))
    most_stops = instance.max_stops or len(nodes)
    arc = {(i, j): model.new_bool_var("") for i, j in permutations(nodes, 2)}
    typed = {(i, j, u): model.new_bool_var("") for i, j in arc for u in types}
    load = [
        model.new_int_var(demand, max(vehicle_type.most for vehicle_type in whole.types), "")
        for demand in whole.demand
    ]
    stops = [model.new_int_var(1, most_stops, "") for _ in nodes]
    model.add_multiple_circuit([(i, j, driven) for (i, j), driven in arc.items()])
    for (i, j), driven in arc.items():
        model.add(sum(typed[i, j, u] for u in types) == driven)
        if j:
            model.add(load[j] == (load[i] if i else 0) + whole.demand[j]).only_enforce_if(driven)
        if i and j and instance.max_stops:
            model.add(stops[j] >= stops[i] + 1).only_enforce_if(driven)
    used = [sum(typed[0, j, u] for j in nodes[1:]) for u in types]
    for u, vehicle_type in enumerate(whole.types):
        model.add(used[u] <= vehicle_type.count)
        for j in nodes[1:]:
            model.add(sum(typed[i, j, u] - typed[j, i, u] for i in nodes if i != j) == 0)
            model.add_linear_constraint(load[j], vehicle_type.least, vehicle_type.most).only_enforce_if(
                typed[j, 0, u]
            )
    model.add(
        sum(vehicle_type.most * count for vehicle_type, count in zip(whole.types, used, strict=True))
        >= sum(whole.demand)
    )
    driving = sum(
        whole.types[u].rate * int(whole.distance[i, j]) * driven for (i, j, u), driven in typed.items()
    )
    model.minimize(
        driving
        + sum(vehicle_type.fixed * count for vehicle_type, count in zip(whole.types, used, strict=True))
    )
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.linearization_level = 2  # its routing cuts
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) and solver.best_objective_bound > 0
    return solver.objective_value / solver.best_objective_bound - 1 if found else None, solver.wall_time
