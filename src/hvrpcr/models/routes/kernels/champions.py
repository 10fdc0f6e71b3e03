"""A quick test of dominance that spares most labels the full one.

A champion is a label that remembers no other customer, with all its penalties paid. So it dominates any label at
its node that costs no less and has no less of any resource. Each node keeps one for each cell of a grid: tiers of a
second resource, by parts of the bucket in hand. The cell only chooses whom to compare with.
"""

from typing import Any, NamedTuple

import numpy as np

from hvrpcr.compiled import inlined
from hvrpcr.models.routes.kernels.labels import Labels
from hvrpcr.models.routes.kernels.lanes import sum_under
from hvrpcr.models.routes.kernels.paths import Graph


class Champions(NamedTuple):
    cost: Any  # [node, tier, part]
    used: Any  # [node, tier, part, resource]
    opening: Any  # [1] where the bucket starts


@inlined
def _cell(graph: Graph, champions: Champions, ordering: float, tiered: float) -> tuple[int, int]:
    tier = int(min(max((tiered - graph.first_tier) * graph.tier_scale, 0.0), graph.tiers - 1.0))
    return tier, int(min(max((ordering - champions.opening[0]) * graph.part_scale, 0.0), graph.parts - 1.0))


@inlined
def beaten(
    graph: Graph, labels: Labels, champions: Champions, block: int, lane: int, arc: int, node: int
) -> int:
    """A bit for each label of the block that, after the arc, loses to the champion of the one in `lane`."""
    arcs, label = graph.nodes * graph.nodes, block + lane
    tiered = labels.used[graph.tiered * labels.room + label] + graph.use[graph.tiered * arcs + arc]
    tier, part = _cell(graph, champions, labels.used[label] + graph.use[arc], tiered)
    champion = (node * graph.tiers + tier) * graph.parts + part
    better: int = sum_under(labels.cost, block, graph.cost[arc], champions.cost[champion])
    for resource in range(graph.resources):
        used = champions.used[champion * graph.resources + resource]
        if used > graph.least[resource * graph.nodes + node]:  # or every label is raised to as much
            better |= sum_under(
                labels.used, resource * labels.room + block, graph.use[resource * arcs + arc], used
            )
    return ~better


@inlined
def challenge(graph: Graph, champions: Champions, used: Any, node: int, cost: float) -> None:
    """Make the label the champion of its own cell and of those above it, where it is cheaper."""
    first_tier, first_part = _cell(graph, champions, used[0], used[graph.tiered])
    for tier in range(first_tier, graph.tiers):
        row = (node * graph.tiers + tier) * graph.parts
        if cost >= champions.cost[row + first_part]:
            break
        for champion in range(row + first_part, row + graph.parts):
            if cost < champions.cost[champion]:
                champions.cost[champion] = cost
                for resource in range(graph.resources):
                    champions.used[champion * graph.resources + resource] = used[resource]


@inlined
def open_bucket(graph: Graph, champions: Champions, opening: float) -> None:
    """The best of the last bucket stands in every part of the next."""
    champions.opening[0] = opening
    for row in range(graph.nodes * graph.tiers if graph.parts > 1 else 0):
        best = (row + 1) * graph.parts - 1
        for champion in range(row * graph.parts, best):
            champions.cost[champion] = champions.cost[best]
            for resource in range(graph.resources):
                used = champions.used[best * graph.resources + resource]
                champions.used[champion * graph.resources + resource] = used


@inlined
def dismiss(graph: Graph, champions: Champions, node: int) -> None:
    for champion in range(node * graph.tiers * graph.parts, (node + 1) * graph.tiers * graph.parts):
        champions.cost[champion] = np.inf
