"""The graph of one vehicle type in one direction, and what a step along an arc does to a path."""

from typing import Any, NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros

from hvrpcr.compiled import inlined
from hvrpcr.models.routes.kernels.columns import penalty_of

NO_RESOURCE = -1


class Graph(NamedTuple):
    """Arrays are flat, in the order shown. An arc is head * nodes + tail. Resource 0 orders the labels."""

    nodes: int
    cost: Any  # [arc] reduced
    predecessors: Any  # [node, rank] cheapest arc first
    degree: Any  # [node]
    latest: Any  # [arc] the most of resource 0 with which a path may arrive

    resources: int
    use: Any  # [resource, arc]
    least: Any  # [resource, node] a path that arrives with less is raised to this
    most: Any  # [resource, node]
    limit: Any  # [resource] on a forward path, an arc and a backward path together
    clock: int  # the time, where it is followed by the duration and the negated latest departure
    shortfall: int  # the load that is lacking, where `stops` limits how much more can be taken on
    stops: int
    heaviest: float  # the largest demand
    bucket: float  # how much of resource 0 one sweep covers
    tiered: int  # a second resource, whose range is cut into tiers for a quick test of dominance
    tiers: int
    first_tier: float
    tier_scale: float  # tiers per unit; 0 without such a resource
    parts: int  # of a bucket, for the same test
    part_scale: float
    least_step: Any  # [node] the least of resource 0 that an arc to a customer takes
    comparable_from: Any  # [node] with less of resource 0, a label dominates only labels that have as much

    neighbours: int
    near: Any  # [node, bit] the customers that a path at this node can remember; bit 0 is the node itself
    near_bit: Any  # [node, customer] the inverse, as a mask; 0 for a customer that is not near

    words: int  # of the subset rows' bits
    member: Any  # [node, word]
    memory: Any  # [node, word]
    amount: Any  # [bit] largest first
    groups: int
    smallest: Any  # [group] its least amount

    beam: int  # past so many labels at a node in a sweep, only cheap ones are added; past 4 times that, none


@inlined
def advance(graph: Graph, source: Any, first: int, stride: int, arc: int, node: int, used: Any) -> bool:
    """Fill `used` for a path that takes the arc to `node`, and tell whether it may still become a route.

    Before the arc, the path has source[first + resource * stride]. More before never gives less after.
    """
    nodes, feasible = graph.nodes, True
    for resource in range(graph.resources):
        amount = source[first + resource * stride] + graph.use[resource * nodes * nodes + arc]
        used[resource] = max(amount, graph.least[resource * nodes + node])
        feasible &= used[resource] <= graph.most[resource * nodes + node]
    if graph.clock != NO_RESOURCE:
        window, duration, departure = graph.clock * nodes + node, graph.clock + 1, graph.clock + 2
        driven, negated = used[duration], used[departure]
        used[duration] = max(driven, negated + graph.least[window])
        used[departure] = max(negated, driven - graph.most[window])
        feasible &= used[duration] <= graph.most[window + nodes]
    if graph.shortfall != NO_RESOURCE:
        lacking = used[graph.shortfall] - graph.least[graph.shortfall * nodes + node]
        stops_left = graph.limit[graph.stops] - used[graph.stops] - 0.5  # half of this stop is still to count
        feasible &= lacking <= stops_left * graph.heaviest
    return feasible


@inlined
def carried_memory(graph: Graph, memory: int, origin: int, node: int) -> int:
    """What a path at `origin` still remembers on arriving at `node`."""
    carried = 0
    while memory:
        customer = graph.near[origin * graph.neighbours + trailing_zeros(memory)]
        carried |= graph.near_bit[node * graph.nodes + customer]
        memory &= memory - 1
    return carried


@inlined
def visit(graph: Graph, source: Any, first: int, node: int, state: Any) -> float:
    """Fill `state` for a visit to `node` by a path with source[first + word]. Return the penalty that is due."""
    due = 0.0
    for word in range(graph.words):
        member = graph.member[node * graph.words + word]
        kept = source[first + word] & graph.memory[node * graph.words + word]
        due += penalty_of(graph.amount, word, kept & member)
        state[word] = kept ^ member
    return due
