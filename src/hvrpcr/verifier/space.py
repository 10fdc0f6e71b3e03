"""Finds the two cheapest ways into each customer without trying every arc, by boxes of nearby customers."""

import math
from typing import NamedTuple

from .machine import DEAREST, FAR, NEVER, Integers, compiled, integers, zeros
from .problem import BITS, EARTH_RADIUS, ENDLESS, Problem, fine

_LEAF = 8  # customers in a smallest box
_GRID_BITS = 29  # of a coordinate, so that a squared length fits 64 bits
DEPOT = -1


class Space(NamedTuple):
    """Customers are numbered from 0 in the boxes' order. Box b is split into boxes 2b and 2b + 1."""

    size: int
    leaves: int
    points: Integers  # [customer, axis], on a grid
    boxes: Integers  # [box, axis, lower or upper side]
    error: int  # by so much, the grid may lengthen an arc
    radius: int  # of the globe, or 0
    rounding: tuple[int, int, int]  # a length becomes (length * a + b) // c steps
    rate: tuple[int, int]  # and a step costs a >> b
    table: Integers  # [head, tail] costs, if the instance lists its distances


class Ways(NamedTuple):
    """By customer, the cheapest path to it, the customer before it, and the cheapest with another one before."""

    best: Integers
    before: Integers
    second: Integers


class Tolls(NamedTuple):
    """An arc pays the toll of each set that holds both its ends."""

    first: Integers  # [customer] where its sets begin
    sets: Integers  # for each customer in turn, its sets in ascending order
    toll: Integers  # [set] at least 0


def _in_space(problem: Problem, node: int) -> tuple[int, ...]:
    x, y = problem.points[node] if problem.points else (0.0, 0.0)
    if not problem.geographic:
        return fine(x), fine(y), 0
    east, north = math.radians(x), math.radians(y)
    place = math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
    return tuple(fine(EARTH_RADIUS * part) for part in place)


class Layout:
    """The customers in boxes. `order` has their nodes."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.order = problem, list(problem.customers)
        exact = {node: _in_space(problem, node) for node in self.order}
        corner = [min(axis) for axis in zip(*exact.values())]
        extent = max(part - low for point in exact.values() for part, low in zip(point, corner))
        # On the globe, a grid of over a micrometre also covers the error of the sines.
        self._grid = max(max(extent, fine(problem.geographic)).bit_length() - _GRID_BITS, 1)
        points = {
            node: [(part - low) >> self._grid for part, low in zip(exact[node], corner)] for node in exact
        }
        leaves = 1 << ((problem.size - 1) // _LEAF).bit_length()
        boxes = integers([0] * 12 * leaves)
        for box in range(1, 2 * leaves):
            room = (_LEAF * leaves) >> (box.bit_length() - 1)
            part = slice(first := box * room - _LEAF * leaves, first + room)
            if nodes := self.order[part]:
                sides = [(min(axis), max(axis)) for axis in zip(*map(points.__getitem__, nodes))]
                boxes[6 * box : 6 * box + 6] = integers(side for pair in sides for side in pair)
                longest = max(range(3), key=lambda axis: sides[axis][1] - sides[axis][0])
                self.order[part] = sorted(nodes, key=lambda node: points[node][longest])
        are_whole = not any(part % fine(1) for point in exact.values() for part in point)
        flat = integers(part for node in self.order for part in points[node])
        radius = min((fine(EARTH_RADIUS) >> self._grid) + 1, DEAREST) if problem.geographic else 0
        error = 0 if are_whole and extent < fine(2**20) and not problem.geographic else 2
        self._space = Space(problem.size, leaves, flat, boxes, error, radius, (1, 0, 1), (0, 0), integers([]))

    def priced(self, rate: int, shift: int, backward: bool = False) -> Space:
        """With costs for this rate, in units of 2 ** shift fine units."""
        problem, step, rounding = self._problem, 1 << self._grid, (1, 0, 1)
        if problem.distances:
            arcs = ((head, tail) if backward else (tail, head) for head in self.order for tail in self.order)
            lengths = (problem.between(*arc) for arc in arcs)
            costs = (min(rate * n >> BITS + shift, DEAREST) if n < ENDLESS else NEVER for n in lengths)
            return self._space._replace(table=integers(costs))
        one = min(fine(1) >> self._grid, DEAREST)  # on the grid
        if problem.rounding != "none" and one > 1:
            times = 10 if problem.rounding == "tenths" else 1
            added = {"nearest": one // 2, "up": one - 1}.get(problem.rounding, 0)
            step, rounding = fine(1) // times, (times, added, one)
        elif problem.rounding != "none":
            rounding = 1, -2, 1  # the grid is so coarse that rounding takes off less than two of its steps
        most_steps = (2**31 * rounding[0] + rounding[1]) // rounding[2]  # no length reaches 2 ** 31
        bits = 62 - most_steps.bit_length()
        drop = min(max((rate * step).bit_length() - bits, 0), BITS + shift)
        scaled = min(max(rate * step - 1, 0) >> drop, 2**bits), BITS + shift - drop
        return self._space._replace(rounding=rounding, rate=scaled if scaled[1] < 63 else (0, 0))


@compiled
def _cost(space: Space, square: int) -> int:
    """At most the cost of any arc whose squared length on the grid is at least `square`."""
    length = int(math.sqrt(square)) + 1  # a guess, which the next line corrects
    while length * length > square:
        length -= 1
    length = max(length - space.error, 0)
    if space.radius:  # a great circle is longer than its chord by at least this
        length += length * length // space.radius * length // (24 * space.radius)
    steps = max(length * space.rounding[0] + space.rounding[1], 0) // space.rounding[2]
    return min(steps * space.rate[0] >> space.rate[1], DEAREST)


@compiled
def arc_cost(space: Space, tail: int, head: int) -> int:
    if len(space.table):
        return int(space.table[head * space.size + tail])
    square = 0
    for axis in range(3):
        square += (space.points[3 * tail + axis] - space.points[3 * head + axis]) ** 2
    return _cost(space, square)


@compiled
def _box_cost(space: Space, box: int, head: int) -> int:
    square = 0
    for axis in range(3):
        place = space.points[3 * head + axis]
        low, high = space.boxes[6 * box + 2 * axis], space.boxes[6 * box + 2 * axis + 1]
        square += max(low - place, place - high, 0) ** 2
    return _cost(space, square)


@compiled
def toll(tolls: Tolls, tail: int, head: int) -> int:
    total, one, other = 0, tolls.first[tail], tolls.first[head]
    while one < tolls.first[tail + 1] and other < tolls.first[head + 1]:
        mine, theirs = tolls.sets[one], tolls.sets[other]
        total += tolls.toll[mine] if mine == theirs else 0
        one, other = one + (mine <= theirs), other + (theirs <= mine)
    return total


@compiled
def extend(
    space: Space, tolls: Tolls, ways: Ways, start: int, places: Integers, pay: Integers, scratch: Integers
) -> None:
    """Extend the paths in `ways` from `start` on by one arc, never straight back to the customer before.

    The ways into each customer, less its `pay`, go to its place in `places` past `start`, if `ways` has room.
    """
    size, leaves, stack = space.size, space.leaves, 2 * space.leaves
    # `scratch` has each box's cheapest path, and then a stack of the boxes that are still to be searched.
    for box in range(leaves, stack):
        scratch[box] = NEVER
    for tail in range(size):
        scratch[leaves + tail // _LEAF] = min(scratch[leaves + tail // _LEAF], ways.best[start + tail])
    for box in range(leaves - 1, 0, -1):
        scratch[box] = min(scratch[2 * box], scratch[2 * box + 1])
    for head in range(size):
        place = start + places[head]
        if place >= len(ways.best):
            continue
        best, before, second, own, top = NEVER, DEPOT, NEVER, leaves + head // _LEAF, stack
        span = leaves // 2
        while span:  # the other half of each box that holds the customer, the largest first; then its own box
            scratch[top], top, span = (own // span) ^ 1, top + 1, span // 2
        scratch[top] = own
        while top >= stack:
            box, top = scratch[top], top - 1
            if scratch[box] + _box_cost(space, box, head) >= second:
                continue
            if box < leaves:
                scratch[top + 1], scratch[top + 2], top = 2 * box, 2 * box + 1, top + 2
                continue
            for tail in range((box - leaves) * _LEAF, min((box - leaves + 1) * _LEAF, size)):
                path = start + tail
                cost = ways.second[path] if ways.before[path] == head else ways.best[path]
                arc = arc_cost(space, tail, head) if cost < second and tail != head else NEVER
                if arc < NEVER and cost + arc < second:
                    cost = min(cost + arc + toll(tolls, tail, head), FAR)
                    if cost < best:
                        best, before, second = cost, tail, best
                    elif cost < second:
                        second = cost
        if best < -FAR:
            raise OverflowError("a path's reduced cost is too far below 0")
        ways.best[place], ways.before[place] = best - pay[head] if best < NEVER else NEVER, before
        ways.second[place] = second - pay[head] if second < NEVER else NEVER


def nearest(space: Space) -> list[tuple[int, int, int]]:
    """By customer: the cheapest arc into it from another, that other, and the second cheapest."""
    size = space.size
    ways = Ways(integers([0] * 2 * size), integers([DEPOT] * 2 * size), integers([0] * 2 * size))
    free = Tolls(integers([0] * (size + 1)), integers([]), integers([]))
    places = integers(range(size, 2 * size))
    extend(space, free, ways, 0, places, integers([0] * size), scratch_for(space))
    return list(zip(*(column[size:] for column in ways)))


def scratch_for(space: Space) -> Integers:
    return zeros(2 * space.leaves + 128)
