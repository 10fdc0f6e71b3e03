"""In words: what a plan saves over another, and how its routes differ."""

from collections.abc import Iterator, Mapping

from hvrpcr.problem.errors import listed
from hvrpcr.problem.result import Result
from hvrpcr.problem.saving import RouteChange, Saving
from hvrpcr.report.text import amount, counted, percent, titled

_MOST_NAMED = 6


def plan_titles(before: Result) -> tuple[str, str]:
    """What to call the two plans. `before` is a starting plan, or one that was given to be checked."""
    if before.method == "start":
        return "The starting plan", "This plan"
    return "The given plan", "A better plan" if before.feasible else "A feasible plan"


def saving_headline(before: Result, after: Result, saving: Saving) -> str:
    old, new = plan_titles(before)
    old = old.lower()
    if not saving.changes:
        return f"No route differs from {old}, so nothing is saved."
    old += "" if before.feasible else ", which breaks a rule"
    differ = len(saving.changes)
    routes = f"{counted(differ, 'route')} {'differs' if differ == 1 else 'differ'}"
    if saving.amount is None:
        return f"{new} costs {amount(after.cost)}, and no saving can be stated over {old}; {routes}."
    money = amount(abs(saving.amount)) + ("" if saving.share is None else f" ({percent(abs(saving.share))})")
    costs = f"{amount(after.cost)} against {amount(before.cost)}"
    if saving.amount > 0:
        return f"{new} saves {money} over {old}: {costs}; {routes}."
    if saving.amount < 0:
        return f"{new} costs {money} more than {old}: {costs}; {routes}."
    return f"{new} costs the same as {old}; {routes}."


def change_lines(before: Result, after: Result, saving: Saving, names: Mapping[str, str]) -> list[str]:
    """A sentence for each route that differs. `names` are the customers', by id."""

    def customers(ids: tuple[str, ...]) -> str:
        return listed([titled(customer, names) for customer in ids], _MOST_NAMED)

    def clauses(change: RouteChange) -> Iterator[str]:
        old = before.routes[change.before - 1] if change.before else None
        new = after.routes[change.after - 1] if change.after else None
        if not new:
            yield "is no longer needed"
        elif not old:
            yield f"is new, of type {new.vehicle_type}"
        elif old.vehicle_type != new.vehicle_type:
            yield f"changes from type {old.vehicle_type} to {new.vehicle_type}"
        if change.gained:
            yield f"takes {customers(change.gained)}"
        if change.lost:
            yield f"gives up {customers(change.lost)}"
        if old and new and old.customers != new.customers and not (change.gained or change.lost):
            yield (
                "runs the other way" if old.customers == new.customers[::-1] else "changes its order of stops"
            )

    def name(change: RouteChange) -> str:
        plan, number = (before, change.before) if change.before else (after, change.after or 0)
        return plan.routes[number - 1].label or str(number)

    return [f"Route {name(change)} {'; '.join(clauses(change))}." for change in saving.changes]
