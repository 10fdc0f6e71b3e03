"""Where a picture puts each node, and which parts of a plan it marks."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hvrpcr.problem.distances import Floats
from hvrpcr.problem.instance import Instance
from hvrpcr.problem.result import Result

CROWDED_FROM = 150  # customers; then the legs from the depot are drawn faint, or they would hide the rest
_LANDMARKS = 200


class Layout(NamedTuple):
    points: Floats  # [node, axis], in equal units on both axes
    caveat: str = ""


def layout_of(instance: Instance) -> Layout:
    points = instance.metric.points
    if points is None:
        return Layout(
            _from_distances(instance), "There are no coordinates; positions are estimated from the distances."
        )
    if not instance.geographic:
        return Layout(points)
    east = (points[:, 0] - points[0, 0] + 180) % 360 - 180
    return Layout(
        np.column_stack([east * np.cos(np.radians(points[0, 1])), points[:, 1] - points[0, 1]]) * 111.195
    )


def _from_distances(instance: Instance) -> Floats:
    """Classical scaling on some landmarks, with the other nodes placed by their distances to those."""
    nodes = np.arange(len(instance.nodes))
    landmarks = nodes[:: max(1, len(nodes) // _LANDMARKS)]
    distance = np.minimum(
        instance.metric.between(nodes[:, None], landmarks), instance.metric.between(landmarks, nodes[:, None])
    )
    squares = (
        np.minimum(distance, 4 * np.median(distance) or np.inf) ** 2
    )  # a closed road must not flatten the map
    centred = squares - squares[landmarks].mean(axis=0)
    centred = -0.5 * (centred - centred.mean(axis=1, keepdims=True))
    values, vectors = np.linalg.eigh(centred[landmarks])
    points = np.zeros((len(nodes), 2))
    for axis, (value, vector) in enumerate(zip(values[::-1][:2], vectors.T[::-1], strict=False)):
        points[:, axis] = centred @ vector / np.sqrt(value) if value > 1e-9 * values[-1] else 0
    return points


def nodes_of(instance: Instance, ids: Iterable[str]) -> list[int]:
    """Unknown ids have no place, and are left out."""
    return [instance.node_index[name] for name in ids if name in instance.node_index]


def broken_routes(result: Result) -> set[int]:
    """Their numbers, which count from 1."""
    return {violation.route for violation in result.violations if violation.route}


def misserved_nodes(instance: Instance, result: Result) -> list[int]:
    """The customers that are missed or repeated."""
    return nodes_of(instance, (v.customer for v in result.violations if v.customer and v.equation == 2))
