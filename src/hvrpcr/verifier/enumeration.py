"""Lists the sets of customers of all routes that matter, each with the least cost of such a route.

Paths remember all their customers, and their last resource is their true cost. A path is dropped only for a
twin, with the same customers and last stop, that beats it as a label would.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .labelling import BITS, CHEAPEST, COST, LIGHTEST, Graph, Labels, Sweep, can_finish, drive, spare, visit
from .machine import NEVER, Integers, compiled, zeros

_MOST_WORDS, _SLOTS, _BATCH = 150_000_000, 4_194_301, 20_000
_PARENT, _TWIN = CHEAPEST, LIGHTEST  # places that a path does not need
_BEATEN = -1


class Paths(NamedTuple):
    rows: Integers
    width: int
    node: Integers  # [path] its last; 0 for the empty path and for whole routes
    newest: Integers  # [hash] the last path with it, from which _TWIN leads to the earlier ones


def routes(
    graph: Graph, back: Labels, sweep: Sweep, progress: Callable[[], None]
) -> Iterator[tuple[list[int], int]]:
    """Each set's customers in ascending order, and its cost."""
    width = len(sweep.new)
    paths = Paths(zeros(_MOST_WORDS), width, zeros(_MOST_WORDS // width), zeros(_SLOTS))
    paths.rows[BITS + graph.words : width] = graph.least[:: graph.nodes]
    done, count = 0, 1
    while done < count:
        progress()
        done, count = (end := min(count, done + _BATCH)), _extend(graph, back, sweep, paths, done, end, count)
    for route in (path for path in range(1, count) if not paths.node[path]):
        stops, path = [], route
        while path := paths.rows[path * width + _PARENT]:
            stops.append(paths.node[path])
        yield sorted(stops), paths.rows[route * width + width - 1]


@compiled
def _extend(graph: Graph, back: Labels, sweep: Sweep, paths: Paths, first: int, end: int, count: int) -> int:
    """Extend these paths by each arc, and return the new count. A path's twins all come before it is extended."""
    new, width = sweep.new, paths.width
    for path in range(first, end):
        tail = paths.node[path]
        for head in range(graph.nodes if tail > 0 or not path else 0):
            arc = tail * graph.out + head * graph.into
            if graph.before[arc] == NEVER or not drive(graph, paths.rows, path * width, arc, new):
                continue
            if can_finish(graph, back, sweep, head) and (
                visit(graph, new, head) if head else _end(graph, new)
            ):
                new[_PARENT] = path
                count += _keep(graph, paths, head, new, count)
    return count


@compiled
def _end(graph: Graph, new: Integers) -> bool:
    """Whether the route keeps every limit. After that, only its customers and its true cost matter."""
    amounts = BITS + graph.words
    for resource in range(graph.resources):
        if new[amounts + resource] + graph.opposite[resource * graph.nodes] > graph.limit[resource]:
            return False
    for place in range(BITS + graph.customer_words, len(new) - 1):
        new[place] = 0
    new[COST] = 0
    return True


@compiled
def _keep(graph: Graph, paths: Paths, node: int, new: Integers, path: int) -> int:
    """Store the path unless a twin beats it, and return how many were stored."""
    rows, width, slot = paths.rows, paths.width, node
    for place in range(BITS, BITS + graph.customer_words):
        slot = (slot * 1_000_003 + new[place]) % _SLOTS
    twin = paths.newest[slot]
    while twin:
        is_twin = paths.node[twin] == node
        for place in range(BITS, BITS + graph.customer_words):
            is_twin &= rows[twin * width + place] == new[place]
        if is_twin and spare(graph, width, rows, twin * width, new, 0, -1) >= 0:
            return 0
        if is_twin and spare(graph, width, new, 0, rows, twin * width, -1) >= 0:
            paths.node[twin] = _BEATEN
        twin = rows[twin * width + _TWIN]
    if path >= len(paths.node):
        raise OverflowError("there are more paths than the verifier has room for")
    new[_TWIN], paths.newest[slot], paths.node[path] = paths.newest[slot], path, node
    for place in range(width):
        rows[path * width + place] = new[place]
    return 1
