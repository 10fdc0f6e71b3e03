"""The plan that is being worked on, and the run that may be improving it."""

from hvrpcr.app.views.verdicts import View, verdict_view
from hvrpcr.app.wording import without_flags
from hvrpcr.app.workspace import Workspace
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import CheckedRoute, Result
from hvrpcr.report.layout import broken_routes
from hvrpcr.report.palette import route_colour
from hvrpcr.report.saving_text import change_lines, saving_headline
from hvrpcr.report.svg import Map
from hvrpcr.report.tables import fleet_table
from hvrpcr.report.text import amount, moment, percent
from hvrpcr.report.timeline import timeline_html

_MOST_LISTED = 200
_MOST_LANES = 100
_MOST_POINTS = 400


def plan_view(work: Workspace) -> View:
    draft, instance = work.draft, work.data.instance
    history = {"canUndo": bool(draft.past), "canRedo": bool(draft.future)}
    if instance is None or (result := draft.result) is None:
        return history
    drawing, broken = work.data.drawing, broken_routes(result)
    unserved = [found.customer for found in result.violations if found.kind == "missing_customer"]
    return {
        **history,
        "origin": draft.origin,
        "verdict": verdict_view(result),
        "map": drawing.plan(result),
        "ids": [node.id for node in instance.nodes],
        "names": result.names,
        "routes": [
            _route_view(instance, number, route) | {"broken": number in broken}
            for number, route in enumerate(result.routes, 1)
        ],
        "fleet": fleet_table(instance, result)._asdict(),
        "timeline": _timeline(instance, result),
        "unserved": unserved[:_MOST_LISTED],
        "moreUnserved": max(len(unserved) - _MOST_LISTED, 0),
        "proposal": None if work.run and work.run.running else _proposal_view(drawing, result),
    }


def run_view(work: Workspace) -> View | None:
    if (run := work.run) is None:
        return None
    points = [*run.points[: -1 : len(run.points) // _MOST_POINTS + 1], *run.points[-1:]]
    remedies = without_flags(remedy.message for remedy in run.result.remedies) if run.result else []
    verdict = run.result and verdict_view(work.draft.judged(run.result) if run.result.routes else run.result)
    if verdict:
        verdict["notes"] = [note for note in verdict["notes"] if note not in remedies]
    return {
        **vars(run.request),
        "running": run.running,
        "notice": run.notice,
        "error": run.error,
        "verdict": verdict,
        "hasPlan": bool(run.result and run.result.routes),
        "outdated": run.outdated,
        "foundBetter": run.found_better,
        "remedies": remedies,
        "points": [(point.seconds, point.cost, point.lower_bound) for point in points],
    }


def _route_view(instance: Instance, number: int, route: CheckedRoute) -> View:
    vehicle_type = next((each for each in instance.vehicle_types if each.name == route.vehicle_type), None)
    facts = [f"distance {amount(route.distance)}"]
    facts += [f"{name} {load:.10g}" for name, load in (route.loads or {}).items()]
    if route.departure is not None and route.duration is not None:
        facts.append(
            f"{moment(instance, route.departure)}–{moment(instance, route.departure + route.duration)}"
        )
    if vehicle_type and instance.depots:
        facts.append(f"from {instance.depot_of(vehicle_type).title}")
    return {
        "label": route.label or str(number),
        "type": route.vehicle_type,
        "colour": route_colour(instance, number, route.vehicle_type),
        "stops": route.customers,
        "times": route.schedule and [moment(instance, visit.start) for visit in route.schedule],
        "load": f"{route.load:.10g}"
        + (f" of {vehicle_type.capacity:.10g} ({percent(route.load_rate, 0)})" if vehicle_type else ""),
        "rate": route.load_rate,
        "window": vehicle_type and instance.limits(vehicle_type)[:2],
        "cost": amount(route.cost),
        "facts": facts,
    }


def _timeline(instance: Instance, result: Result) -> str:
    """Of so many routes, it is for the report."""
    return timeline_html(instance, result) if len(result.routes) <= _MOST_LANES else ""


def _proposal_view(drawing: Map, compared: Result) -> View | None:
    if not (better := compared.better) or not (saved := compared.saving):
        return None
    return {
        "verdict": verdict_view(better),
        "headline": saving_headline(compared, better, saved),
        "changes": change_lines(compared, better, saved, compared.names),
        "before": drawing.plan(compared, marked=saved.moved, marked_as="changes route"),
        "after": drawing.plan(better, marked=saved.moved, marked_as="changes route"),
    }
