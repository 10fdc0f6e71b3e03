"""What a written plan says of each stop."""

from hvrpcr.formats.tables.sheets import Cell
from hvrpcr.problem.clock import clock_time
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.itinerary import Call


def stop_figures(instance: Instance, call: Call) -> dict[str, Cell | None]:
    """By heading. `load` is what the stop takes, and `distance` is from the call before."""
    place, is_stop = call.place, call.role == "stop"
    figures: dict[str, Cell | None] = {
        "load": place.demand if is_stop else None,
        **{f"load_{name}": place.loads.get(name, 0.0) if is_stop else None for name in instance.measures},
        "on_board": _tidy(call.on_board),
        "distance": _tidy(call.leg),
    }
    if instance.models_time:
        for heading in ("earliest", "latest", "arrival", "start", "departure"):
            figures[heading] = time_cell(instance, getattr(call, heading))
        figures["late_by"] = _tidy(call.late_by or None)
    return figures


def time_cell(instance: Instance, time: float | None) -> Cell | None:
    return clock_time(time) if instance.clock_times and time is not None else _tidy(time)


def _tidy(value: float | None) -> float | None:
    """Without the rounding error of a sum."""
    return None if value is None else float(f"{value:.12g}")
