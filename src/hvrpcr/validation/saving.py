"""Compares two checked plans for one instance, route by route."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from hvrpcr.problem.result import CheckedRoute, Result
from hvrpcr.problem.saving import Move, RouteChange, Saving


def saving(before: Result, after: Result) -> Saving:
    """What `after` saves over `before`. The order in which a plan lists its routes is no difference."""
    changes, was_on = tuple(_changes(before, after)), _routes_by_customer(before)
    moves = tuple(
        Move(customer, was_on.get(customer), change.after)
        for change in changes
        if change.after
        for customer in change.gained
    )
    if before.cost is None or after.cost is None:
        return Saving(None, None, changes, moves)
    amount = before.cost - after.cost
    return Saving(amount, amount / before.cost if before.cost else None if amount else 0.0, changes, moves)


def aligned(before: Result, after: Result) -> Result:
    """`after`, made to look as much like `before` as it can at no cost.

    Its routes take the order and the names of those that they stem from, and a route that was as good stays.
    """
    if not after.feasible:  # violations point to routes by number
        return after
    partners, broken = _partners(before, after), {violation.route for violation in before.violations}
    named = []
    for number, old in _driven(before):
        if number in partners:
            new = after.routes[partners[number] - 1]
            stays = number not in broken and _is_as_good(old, new)
            named.append((old.label or str(number), old if stays else new))
    taken = {route.label for route in before.routes}
    fresh = (name for name in map(str, count(len(before.routes) + 1)) if name not in taken)
    paired = set(partners.values())
    named += [(next(fresh), route) for number, route in _driven(after) if number not in paired]
    routes = (
        replace(route, label=None if name == str(number) else name)
        for number, (name, route) in enumerate(named, 1)
    )
    return replace(after, routes=tuple(routes))


def _is_as_good(old: CheckedRoute, new: CheckedRoute) -> bool:
    same_work = (old.vehicle_type, sorted(old.customers)) == (new.vehicle_type, sorted(new.customers))
    return same_work and old.cost == new.cost


def _driven(result: Result) -> list[tuple[int, CheckedRoute]]:
    return [(number, route) for number, route in enumerate(result.routes, 1) if route.customers]


def _routes_by_customer(result: Result) -> dict[str, int]:
    return {customer: number for number, route in reversed(_driven(result)) for customer in route.customers}


def _partners(before: Result, after: Result) -> dict[int, int]:
    """For each earlier route, the later one that it became: those that share the most customers pair first."""
    now_on = _routes_by_customer(after)
    shared = Counter(
        (number, now_on[customer])
        for number, route in _driven(before)
        for customer in route.customers
        if customer in now_on
    )
    partners: dict[int, int] = {}
    paired = set()
    for (old, new), _ in shared.most_common():
        if old not in partners and new not in paired:
            partners[old] = new
            paired.add(new)
    return partners


def _changes(before: Result, after: Result) -> Iterator[RouteChange]:
    partners = _partners(before, after)
    for number, old in _driven(before):
        if number not in partners:
            yield RouteChange(number, None, lost=old.customers)
            continue
        new = after.routes[partners[number] - 1]
        if (old.vehicle_type, old.customers) != (new.vehicle_type, new.customers):
            yield RouteChange(number, partners[number], _only_on(new, old), _only_on(old, new))
    paired = set(partners.values())
    for number, new in _driven(after):
        if number not in paired:
            yield RouteChange(None, number, gained=new.customers)


def _only_on(route: CheckedRoute, other: CheckedRoute) -> tuple[str, ...]:
    shared = set(other.customers)
    return tuple(customer for customer in dict.fromkeys(route.customers) if customer not in shared)


def beats(found: Result, given: Result) -> bool:
    """Any feasible plan beats one that breaks a rule. Rounding error is no saving."""
    if not (found.feasible and given.feasible):
        return found.feasible
    return given.status != "optimal" and (given.cost or 0) - (found.cost or 0) > (given.tolerance or 0)
