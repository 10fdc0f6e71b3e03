"""Three lessons on a small instance. Each runs in a process of its own, and sends what the page shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import atan2, degrees
from typing import TYPE_CHECKING, Any, Literal

from hvrpcr.api.plans import check, solve
from hvrpcr.app.views.verdicts import verdict_view
from hvrpcr.app.worker import Send
from hvrpcr.formats.instances.reader import read_instance
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.plan import Plan, Route
from hvrpcr.problem.records import Customer, VehicleType
from hvrpcr.report.svg import Map, bound_chart
from hvrpcr.report.text import amount, limits_in_words, percent

if TYPE_CHECKING:
    from hvrpcr.api.model import ModelSolution

_SECONDS = 20
_MOST_CUSTOMERS = {"equations": 5, "rounds": 6, "sweep": 50}
_MOST_ROWS_SHOWN = 12

# Two light customers far out and three near the depot: every equation has something to forbid.
_FIVE = Instance(
    [
        Customer("1", 25, 17, 2),
        Customer("2", 17, 25, 2),
        Customer("3", 7, 2, 3),
        Customer("4", -9, 3, 6),
        Customer("5", -4, 11, 6),
    ],
    [VehicleType("van", 8, 60, 1.0, count=2), VehicleType("lorry", 20, 70, 1.5, count=1)],
    Customer("0", 0, 0),
    name="five",
    min_load_rate=0.5,
    max_stops=3,
)


@dataclass(frozen=True)
class Lesson:
    """`own` takes the first customers of the user's data. `omit` is as for `Model`."""

    topic: Literal["equations", "rounds", "sweep"] = "equations"
    own: bool = False
    omit: tuple[str, ...] = ()

    def subject(self, data: Instance | None) -> Instance:
        if not self.own:
            whole = _FIVE if self.topic == "equations" else read_instance("example")
            whole = whole.replace(min_load_rate=0.8, max_stops=10) if self.topic == "sweep" else whole
        elif data is None or not data.customers:
            raise InputError("there is no data yet")
        else:
            whole = data
        return whole.first(_MOST_CUSTOMERS[self.topic]).replace(notes=(), warnings=())

    def teach(self, instance: Instance, send: Send) -> None:
        if self.topic == "equations":
            shown = _equations(instance, self.omit)
        else:
            shown = _rounds(instance) if self.topic == "rounds" else _sweep(instance)
        send({"about": limits_in_words(instance), **shown})


def _equations(instance: Instance, omit: Sequence[str]) -> dict[str, Any]:
    whole, solution = _solved(instance, frozenset()), _solved(instance, frozenset(omit))
    missed = [found.customer for found in solution.result.violations if found.kind == "missing_customer"]
    arcs = [
        (origin, destination, vehicle_type, 1.0) for origin, destination, vehicle_type, _ in solution.arcs
    ]
    return {
        "status": solution.status,
        "objective": amount(solution.objective),
        "whole": amount(whole.objective) if whole.status == "optimal" else None,
        "verdict": verdict_view(solution.result),
        "map": Map(instance).arcs(arcs, [name for name in missed if name], "on no trip from the depot"),
    }


@lru_cache(maxsize=32)
def _solved(instance: Instance, omit: frozenset[str]) -> "ModelSolution":
    from hvrpcr.api.model import Model

    return Model(instance, omit=omit).solve(_SECONDS)


def _rounds(instance: Instance) -> dict[str, Any]:
    from hvrpcr.api.model import Model

    solution, drawing = Model(instance, plain=False).solve(_SECONDS), Map(instance)
    rounds = solution.result.rounds
    if not rounds:
        raise InputError("these customers alone have no plan, so there are no rounds to show")
    steps = [
        {
            "phase": entry.phase,
            "bound": amount(entry.bound),
            "subtours": entry.subtours,
            "added": len(entry.cuts),
            "rows": entry.cuts[:_MOST_ROWS_SHOWN],
            "map": drawing.round(entry),
        }
        for entry in rounds
    ]
    return {"status": solution.status, "steps": steps, "chart": bound_chart(rounds)}


def _sweep(instance: Instance) -> dict[str, Any]:
    """A step for each customer that the ray meets, and a last one for 3-opt."""
    swept, drawing = solve(instance, "sweep", three_opt=False), Map(instance)
    steps: list[dict[str, Any]] = [{"map": drawing.places(), "angle": 0, "text": "The ray starts due east."}]
    for number, route in enumerate(swept.routes, 1):
        for size, stop in enumerate(route.customers, 1):
            growing = Route(route.vehicle_type, route.customers[:size])
            so_far = check(instance, Plan([*swept.plan.routes[: number - 1], growing]))
            closed = number if size == len(route.customers) else number - 1
            broken = tuple(found for found in swept.violations if found.route and found.route <= closed)
            node, figures = instance.node_index[stop], so_far.routes[-1]
            (x, y), (depot_x, depot_y) = drawing.points[node], drawing.points[0]
            words = [
                f"Customer {instance.nodes[node].title} {'opens' if size == 1 else 'joins'} route {number}.",
                f"Its load is {figures.load:.10g}, or {percent(figures.load_rate, 0)} of type {route.vehicle_type}.",
                *["The route closes."] * (closed == number),
                *(found.message for found in broken if found.route == number),
            ]
            steps.append(
                {
                    "map": drawing.plan(
                        replace(so_far, violations=broken), marked=[stop], marked_as="just met"
                    ),
                    "angle": degrees(atan2(depot_y - y, x - depot_x)) % 360,
                    "text": " ".join(words),
                }
            )
    polished = solve(instance, "sweep")
    text = f"The sweep's plan costs {amount(swept.cost)}. Then 3-opt reorders the stops within each route."
    steps.append(
        {"map": drawing.plan(polished), "angle": None, "text": text, "verdict": verdict_view(polished)}
    )
    return {"steps": steps}
