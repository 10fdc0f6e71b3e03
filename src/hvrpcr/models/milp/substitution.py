"""Puts a plan into the model's rows: a second verdict, reached without the checker."""

import math
from collections import Counter
from typing import NamedTuple

from hvrpcr.models.milp.equations import no_subtour
from hvrpcr.models.milp.formulation import Formulation
from hvrpcr.models.milp.live_model import row_limits
from hvrpcr.problem.arrays import Arrays, to_tours
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.limits import LIMIT_TOLERANCE
from hvrpcr.problem.plan import Plan, Route


class FailedRow(NamedTuple):
    name: str
    reason: str


def failing_rows(instance: Instance, plan: Plan) -> list[FailedRow]:
    """The rows of the plain model that the plan breaks. The k-th route of type u is vehicle (u, k)."""
    known, failures = _expressible(instance, plan)
    tours = to_tours(instance, known)
    used = Counter(tour.type for tour in tours)
    model = Formulation(
        Arrays.of(instance), plain=True, counts=[used[u] for u in range(len(instance.vehicle_types))]
    )
    # A route is one walk from the depot, so it can close a subtour only between two visits to a customer.
    loops = {
        frozenset(stops[stops.index(stop) : place])
        for _, stops in tours
        for place, stop in enumerate(stops)
        if stops.index(stop) < place
    }
    for loop in sorted(map(sorted, loops)):
        model.add(no_subtour(model, loop, "T" + "_".join(map(str, loop))))
    values = model.values_of(tours)
    for row in model.problem.constraints():
        # The times are computed from these rows. They fail only as an echo of another that does.
        if row.name.startswith(("rule_travel", "rule_earliest")):
            continue
        terms = [factor * values.get(variable.name, 0) for variable, factor in row.items()]
        total, (least, most) = math.fsum(terms), row_limits(row)
        margin = 0.5 / model.load_unit if row.name.startswith("eq5") else 0.5
        if row.name.startswith("rule"):
            margin = LIMIT_TOLERANCE * max(map(abs, (row.constant, *terms)))
        if not least - margin <= total <= most + margin:
            needed = f"= {most:g}" if least == most else f">= {least:g}" if total < least else f"<= {most:g}"
            failures.append(FailedRow(row.name, f"its terms add up to {total:.12g}, and must be {needed}"))
    return failures


def _expressible(instance: Instance, plan: Plan) -> tuple[Plan, list[FailedRow]]:
    """The part of the plan that the model has variables for, and a failure for each other part."""
    types = {vehicle_type.name for vehicle_type in instance.vehicle_types}
    routes, failures = [], []
    for number, route in enumerate(plan.routes, 1):
        stops = [
            stop
            for stop in route.customers
            if 0 < instance.node_index.get(stop, 0) <= len(instance.customers)
        ]
        if route.customers and (route.vehicle_type not in types or len(stops) < len(route.customers)):
            failures.append(
                FailedRow("variables", f"route {number} has a type or a stop that no x stands for")
            )
        if route.vehicle_type in types:
            routes.append(Route(route.vehicle_type, stops))
    return Plan(routes), failures
