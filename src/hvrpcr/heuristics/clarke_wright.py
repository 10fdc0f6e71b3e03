"""A first plan for a large instance: Clarke and Wright's savings, between near customers only."""

import numpy as np

from hvrpcr.problem.arrays import Arrays, Tour
from hvrpcr.problem.distances import Ints

_NEIGHBOURS = 40


def savings(arrays: Arrays, neighbours: Ints) -> list[Tour]:
    """On the type that carries a load cheapest. Empty where there are too few of it, or rules that this ignores."""
    if arrays.rules or arrays.low.any() or not arrays.metric.symmetric:
        return []
    types = np.flatnonzero((arrays.count > 0) & (arrays.high >= arrays.demand.max()))
    if not len(types):
        return []
    trip = 2 * arrays.metric.between(0, np.arange(1, arrays.size + 1)).mean()
    vehicle_type = int(
        types[np.argmin((arrays.fixed + arrays.rate * trip)[types] / np.maximum(arrays.heaviest[types], 1))]
    )
    tours = _merged(arrays, neighbours[:, :_NEIGHBOURS], vehicle_type)
    return tours if len(tours) <= arrays.count[vehicle_type] else []


def _merged(arrays: Arrays, neighbours: Ints, vehicle_type: int) -> list[Tour]:
    size, metric = arrays.size, arrays.metric
    ones, others = np.repeat(np.arange(1, size + 1), neighbours.shape[1]), neighbours[1 : size + 1].ravel()
    out = metric.between(0, np.arange(size + 1))
    saved = out[ones] + out[others] - metric.between(ones, others)
    order = np.argsort(-saved, kind="stable")
    links: list[list[int]] = [[] for _ in range(size + 1)]
    # These three hold at a route's two ends.
    far_end, load, stops = list(range(size + 1)), arrays.demand.tolist(), [1] * (size + 1)
    room = int(arrays.high[vehicle_type])
    for one, other in zip(ones[order].tolist(), others[order].tolist(), strict=True):
        if len(links[one]) == 2 or len(links[other]) == 2 or far_end[one] == other:
            continue
        joint_load, joint_stops = load[one] + load[other], stops[one] + stops[other]
        if joint_load <= room and joint_stops <= arrays.max_stops:
            first, last = far_end[one], far_end[other]
            links[one].append(other)
            links[other].append(one)
            far_end[first], far_end[last] = last, first
            load[first] = load[last] = joint_load
            stops[first] = stops[last] = joint_stops
    ends = (node for node in range(1, size + 1) if len(links[node]) < 2 and node <= far_end[node])
    return [Tour(vehicle_type, _chain(links, end)) for end in ends]


def _chain(links: list[list[int]], end: int) -> tuple[int, ...]:
    chain = [end, *links[end]]
    while len(links[chain[-1]]) == 2:
        chain.append(sum(links[chain[-1]]) - chain[-2])
    return tuple(chain)
