"""Judges a student's rows by what they allow, so that any right way of writing them passes."""

from functools import cache
from itertools import combinations_with_replacement, pairwise, permutations

from drawing import TINY

from exercises.marking import Wrong, given
from hvrpcr import Model

VEHICLES = [(each, k) for each in TINY.vehicle_types for k in range(1, each.count + 1)]


@cache
def feasible_plans():
    """Every plan for TINY, as the stops of each (type, k) that goes out."""
    demand, plans = {customer.id: customer.demand for customer in TINY.customers}, []

    def fits(vehicle_type, stops):
        load = sum(map(demand.get, stops))
        return len(stops) <= TINY.max_stops and TINY.min_load_rate <= load / vehicle_type.capacity <= 1

    for order in permutations(demand):
        for cuts in combinations_with_replacement(range(len(order) + 1), len(VEHICLES) - 1):
            parts = (order[start:end] for start, end in pairwise((0, *cuts, len(order))))
            routes = [(*vehicle, stops) for vehicle, stops in zip(VEHICLES, parts, strict=True) if stops]
            if all(fits(vehicle_type, stops) for vehicle_type, _, stops in routes):
                plans.append({(vehicle_type.name, k): stops for vehicle_type, k, stops in routes})
    return plans


def legs(stops):
    return list(pairwise(("0", *stops, "0")))


def in_words(plan):
    return ", ".join(f"{u} {k} drives 0-{'-'.join(stops)}-0" for (u, k), stops in plan.items())


class StudentRows:
    def __init__(self, answer):
        if not callable(answer):
            raise Wrong("Pass the function itself, without calling it.")
        self._model = Model(TINY)
        rows = given(answer(self._model))
        rows = [rows] if hasattr(rows, "sense") else list(rows)
        if any(getattr(row, "sense", None) is None for row in rows):
            raise Wrong("Return a list of rows, each of the form lpSum(...) <= 1, or with == or >=.")
        self._rows = [
            ({x.name: factor for x, factor in row.items()}, row.constant, row.sense) for row in rows
        ]
        known = {variable.name for variable in (*self._model.x.values(), *self._model.y.values())}
        if any(factors.keys() - known for factors, *_ in self._rows):
            raise Wrong("Use only the x and y of the model that your function is given.")

    def allow(self, plan, paid=None):
        """`paid` are the vehicles whose y is 1; by default, those that go out."""
        ones = [self._model.x[*leg, *vehicle] for vehicle, stops in plan.items() for leg in legs(stops)]
        ones += [self._model.y[vehicle] for vehicle in (plan if paid is None else paid)]
        for factors, constant, sense in self._rows:
            excess = constant + sum(factors.get(variable.name, 0) for variable in ones)
            if (excess > 1e-6 and sense <= 0) or (excess < -1e-6 and sense >= 0):
                return False
        return True


def expect_rows(answer, keeps_rule, hint):
    """The rows must allow just the plans that keep the rule. Returns them, for further trials."""
    rows = StudentRows(answer)
    for plan in feasible_plans():
        if rows.allow(plan) != keeps_rule(plan):
            fault = "forbid a plan that keeps" if keeps_rule(plan) else "allow a plan that breaks"
            raise Wrong(f"Your rows {fault} the rule: {in_words(plan)}. {hint}")
    return rows
