"""The timing of a run of stops, in a form that two runs combine in constant time (Vidal et al., 2013).

A vehicle that comes late is taken to travel back in time. This time warp measures how late a route is.
"""

from typing import Any

from hvrpcr.compiled import inlined

# The least duration, the time warp, and the earliest and the latest start that achieve them.
Segment = tuple[float, float, float, float]


@inlined
def joined(first: Segment, travel: float, second: Segment) -> Segment:
    duration, warp, earliest, latest = first
    next_duration, next_warp, next_earliest, next_latest = second
    reached = duration - warp + travel
    wait = max(next_earliest - reached - latest, 0.0)
    late = max(earliest + reached - next_latest, 0.0)
    return (
        duration + travel + wait + next_duration,
        warp + late + next_warp,
        max(next_earliest - reached, earliest) - wait,
        min(next_latest - reached, latest) + late,
    )


@inlined
def lateness(route: Segment, max_duration: float) -> float:
    return route[1] + max(route[0] - route[1] - max_duration, 0.0)


@inlined
def segment_at(table: Any, row: int) -> Segment:
    return table[4 * row], table[4 * row + 1], table[4 * row + 2], table[4 * row + 3]


@inlined
def store(table: Any, row: int, segment: Segment) -> None:
    table[4 * row], table[4 * row + 1], table[4 * row + 2], table[4 * row + 3] = segment
