"""Follows all paths of one vehicle type, but for those that another path beats or that cannot end cheaply enough.

A label is a path out of the depot; in the reversed graph, one into it. It holds the path's reduced cost, its
amount of each resource, and bits: one for each customer whom it remembers and may not visit again, and one for
each row on pairs of which it has made an odd number of visits.

Why no route is lost: take a feasible route whose reduced cost is under `below`. Each of its beginnings has a
label that is no worse, as whatever can follow the beginning can follow that label, at no more cost.
"""

from typing import NamedTuple

from .machine import FAR, NEVER, Integers, compiled

WORD = 56  # bits that are used of each integer
COST, CHEAPEST, DIGEST, LIGHTEST, BITS = range(5)  # places in a label; its amounts follow its words of bits
_SAME, _OPPOSITE = 0, -1


class Graph(NamedTuple):
    """One direction. Arrays are flat, and the arc that is followed from a to b is a * out + b * into."""

    nodes: int
    out: int
    into: int
    cost: Integers  # [arc] reduced
    before: Integers  # [arc] the least of resource 0 that a route has before it; NEVER if no route takes it
    after: Integers  # [arc] the same for the opposite direction
    resources: int
    use: Integers  # [resource, arc]
    least: Integers  # [resource, node]
    opposite: Integers  # [resource, node] `least` of the opposite direction
    limit: Integers  # [resource]
    clock: int  # the resource that the duration and the negated latest departure follow; or -1
    customer_words: int
    words: int
    keeps: Integers  # [node, word] the bits that survive a visit
    flips: Integers  # [node, word] the bits that a visit counts for
    penalty: Integers  # [word past the customers', byte, value] the sum of those bits' penalties


class Labels(NamedTuple):
    """Node v has count[v] labels from v * room on. A label's CHEAPEST is the least cost up to it in its node,
    its LIGHTEST the least of resource 0 from it on, and its DIGEST its words of customers joined by `or`."""

    rows: Integers
    width: int
    room: int
    count: Integers
    reach: int  # every path is covered that has at most this much of resource 0


class Sweep(NamedTuple):
    """The state of one direction's labelling."""

    below: int  # only routes with a reduced cost under this matter
    lowest_only: bool  # and then only those under the lowest found so far
    tried: Integers  # [arc] how many of its tail's labels have tried it
    lowest: Integers  # [1] the least reduced cost of a route
    new: Integers  # the label in hand
    wanted: Integers  # what a label must fit to complete it


@compiled
def _penalty(graph: Graph, word: int, bits: int) -> int:
    if word < graph.customer_words:
        return NEVER if bits else 0
    total, table = 0, (word - graph.customer_words) * (WORD // 8) * 256
    while bits:
        total, bits, table = total + graph.penalty[table + (bits & 255)], bits >> 8, table + 256
    return total


@compiled
def spare(
    graph: Graph, width: int, rows: Integers, label: int, others: Integers, other: int, flip: int
) -> int:
    """How much less the label costs than the other, with some bits' penalties; negative if it has more of a resource.

    With `flip` 0 those are the bits that both have; with -1, those that only the label has.
    """
    left: int = others[other + COST] - rows[label + COST]
    for place in range(BITS + graph.words, width):
        if left < 0 or rows[label + place] > others[other + place]:
            return -1
    for word in range(graph.words):
        left -= _penalty(graph, word, rows[label + BITS + word] & (others[other + BITS + word] ^ flip))
        if left < 0:
            return -1
    return left


@compiled
def _search(graph: Graph, labels: Labels, node: int, count: int, wanted: Integers, flip: int) -> int:
    """What some one of the node's first labels has to spare, or -1. The later are the cheaper, so they go first."""
    rows, first, cost, others = labels.rows, node * labels.room, wanted[COST], ~wanted[DIGEST] & flip
    for label in range(first + (count - 1) * labels.width, first - 1, -labels.width):
        if rows[label + CHEAPEST] > cost:
            break
        if (rows[label + COST] <= cost) & (rows[label + DIGEST] & others == 0):
            left = spare(graph, labels.width, rows, label, wanted, 0, flip)
            if left >= 0:
                return left
    return -1


@compiled
def drive(graph: Graph, rows: Integers, label: int, arc: int, new: Integers) -> bool:
    """Make `new` the label at the end of the arc, before the visit. False if no route goes on from there."""
    amounts, arcs = BITS + graph.words, graph.nodes * graph.nodes
    new[amounts] = max(rows[label + amounts], graph.before[arc]) + graph.use[arc]
    if new[amounts] + graph.after[arc] > graph.limit[0]:
        return False
    new[COST] = rows[label + COST] + graph.cost[arc]
    for place in range(BITS, amounts):
        new[place] = rows[label + place]
    for resource in range(1, graph.resources):
        new[amounts + resource] = rows[label + amounts + resource] + graph.use[resource * arcs + arc]
    return True


@compiled
def can_finish(graph: Graph, back: Labels, sweep: Sweep, head: int) -> bool:
    """Whether the label in hand may lead to a route that matters, as far as the opposite labels can tell.

    Each route that it does lead to is noted in `lowest`, after which, with `lowest_only`, it no longer matters.
    """
    amounts, new, wanted = BITS + graph.words, sweep.new, sweep.wanted
    room = graph.limit[0] - new[amounts]
    if head and room > back.reach:
        return True
    low, high = 0, back.count[head]
    while low < high:  # count the labels that may be light enough
        middle = (low + high) // 2
        if back.rows[head * back.room + middle * back.width + LIGHTEST] <= room:
            low = middle + 1
        else:
            high = middle
    for place in range(BITS, amounts):
        wanted[place] = new[place]
    for resource in range(graph.resources):
        wanted[amounts + resource] = graph.limit[resource] - new[amounts + resource]
    while True:
        below = sweep.lowest[0] if sweep.lowest_only else sweep.below
        wanted[COST] = below - 1 - new[COST]
        left = _search(graph, back, head, low, wanted, _SAME)
        if left >= 0:
            sweep.lowest[0] = min(sweep.lowest[0], below - 1 - left)
        if left < 0 or not sweep.lowest_only:
            return left >= 0


@compiled
def visit(graph: Graph, new: Integers, node: int) -> bool:
    """Serve the node: pay what is due, and wait for its window. False if that is not allowed."""
    amounts, new[DIGEST] = BITS + graph.words, 0
    for word in range(graph.words):
        kept = new[BITS + word] & graph.keeps[node * graph.words + word]
        flips = graph.flips[node * graph.words + word]
        due = _penalty(graph, word, kept & flips)
        if due == NEVER:
            return False
        new[COST], new[BITS + word] = min(new[COST] + due, FAR // 2), kept ^ flips
        new[DIGEST] |= new[BITS + word] if word < graph.customer_words else 0
    if new[COST] < -FAR // 2:
        raise OverflowError("a path's reduced cost is too far below 0")
    if graph.clock >= 0:
        window, duration = graph.clock * graph.nodes + node, amounts + graph.clock + 1
        departure = duration + 1
        driven = new[duration]
        new[duration] = max(driven, new[departure] + graph.least[window])
        new[departure] = max(new[departure], driven + graph.opposite[window])
    for resource in range(graph.resources):
        new[amounts + resource] = max(new[amounts + resource], graph.least[resource * graph.nodes + node])
        if new[amounts + resource] + graph.opposite[resource * graph.nodes + node] > graph.limit[resource]:
            return False
    return True


@compiled
def _keep(graph: Graph, labels: Labels, node: int, settled: int, new: Integers) -> None:
    """Add the label, in place of those that it beats. The `settled` first ones may have been extended, and stay."""
    rows, width, first = labels.rows, labels.width, node * labels.room
    end = first + settled * width
    for label in range(end, first + labels.count[node] * width, width):
        if spare(graph, width, new, 0, rows, label, _OPPOSITE) < 0:
            for place in range(width if end < label else 0):
                rows[end + place] = rows[label + place]
            rows[end + CHEAPEST] = min(
                rows[end + COST], rows[end - width + CHEAPEST] if end > first else NEVER
            )
            end += width
    if end + width > first + labels.room:
        raise OverflowError("there are more labels than the verifier has room for")
    for place in range(width):
        rows[end + place] = new[place]
    rows[end + CHEAPEST] = min(new[COST], rows[end - width + CHEAPEST] if end > first else NEVER)
    labels.count[node] = (end - first) // width + 1


@compiled
def advance(graph: Graph, labels: Labels, back: Labels, sweep: Sweep, threshold: int) -> bool:
    """Extend labels over each arc, in their order, while they arrive by the threshold. False if none did."""
    amounts, new, moved = BITS + graph.words, sweep.new, False
    for head in range(graph.nodes):
        settled = labels.count[head]
        for tail in range(graph.nodes):
            arc = tail * graph.out + head * graph.into
            while graph.before[arc] < NEVER and sweep.tried[arc] < labels.count[tail]:
                label = tail * labels.room + sweep.tried[arc] * labels.width
                if labels.rows[label + amounts] + graph.use[arc] > threshold:
                    break
                sweep.tried[arc], moved = sweep.tried[arc] + 1, True
                if not (drive(graph, labels.rows, label, arc, new) and can_finish(graph, back, sweep, head)):
                    continue
                is_new = head > 0 and visit(graph, new, head) and new[amounts] <= labels.reach
                if is_new and _search(graph, labels, head, labels.count[head], new, _OPPOSITE) < 0:
                    _keep(graph, labels, head, settled, new)
    return moved


@compiled
def fill_before(graph: Graph, labels: Labels, back: Labels, sweep: Sweep, before: Integers) -> None:
    """Find for each arc the least of resource 0 with which a route that matters may start on it."""
    amounts, new = BITS + graph.words, sweep.new
    for head in range(graph.nodes):
        for tail in range(graph.nodes):
            arc, first = tail * graph.out + head * graph.into, tail * labels.room
            before[arc], count = NEVER, labels.count[tail] if graph.before[arc] < NEVER else 0
            for label in range(first, first + count * labels.width, labels.width):
                start = max(labels.rows[label + amounts], graph.before[arc])
                is_less = start < before[arc] and drive(graph, labels.rows, label, arc, new)
                if is_less and can_finish(graph, back, sweep, head):
                    before[arc] = start


@compiled
def fill_lightest(graph: Graph, labels: Labels) -> None:
    for node in range(graph.nodes):
        lightest, first = NEVER, node * labels.room
        for label in range(first + (labels.count[node] - 1) * labels.width, first - 1, -labels.width):
            labels.rows[label + LIGHTEST] = lightest = min(lightest, labels.rows[label + BITS + graph.words])
