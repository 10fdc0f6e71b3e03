"""The instance in whole numbers. Costs and lengths are rounded down, and limits outward."""

import math
from collections.abc import Callable
from copy import copy
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from .document import LARGEST, checking, number, of_kind, record, require, shown, sized, whole

BITS = 128  # costs, lengths and times are counted in units of 2 ** -BITS
ENDLESS = 1 << 600  # no limit, or no road; far above any sum of an instance's numbers
TOLERANCE = Fraction(1, 10**9)  # the share by which a plan may pass a limit
CLOCK_TOLERANCE = Fraction(1, 10**13)  # of the time from which timestamps count
EARTH_RADIUS = 6371.0088
MOST_CUSTOMERS_TIMES_TYPES = 50_000_000
ROUNDINGS: dict[str, Callable[[float], float]] = {
    "none": float,
    "nearest": lambda length: math.floor(length + 0.5),
    "up": math.ceil,
    "down": math.floor,
    "tenths": lambda length: math.floor(length * 10) / 10,
}

# With more customers than this, shortest ways over rounded lengths are not searched.
_MOST_FOR_DETOURS = 1500
_MOST_ROUNDED_OFF = {"up": 0, "nearest": 0.5, "down": 1, "tenths": 0.1}
_LIMITS = "min_load_rate max_load_rate min_stops max_stops max_distance max_duration"
_INSTANCE_KEYS = (
    f"version name depot depots customers vehicle_types distances durations geographic rounding {_LIMITS} "
    "clock_times vehicle_order"
)
_DEPOT_KEYS = "id name x y earliest latest"
_CUSTOMER_KEYS = f"{_DEPOT_KEYS} demand loads service_time vehicle_types"
_TYPE_KEYS = (
    "name capacity capacities fixed_cost variable_cost count min_count earliest latest speed depot returns "
    + _LIMITS
)


def fine(value: float) -> int:
    """The number in units of 2 ** -BITS. Scaling by a power of two is exact."""
    return math.floor(math.ldexp(value, BITS))


def drifted(deadline: int, stops: int) -> int:
    """The deadline, later by the most that a clock in floating point can lose over so many stops."""
    return deadline + (deadline * (2 * stops + 8) >> 53)


class Measure(NamedTuple):
    """Something that adds up over a route's customers: demand, stops or a further load."""

    amounts: list[int]  # by node
    unit: Fraction  # the largest of which every amount, as a decimal, is a multiple


class Vehicle(NamedTuple):
    """A vehicle type. Its limits include the tolerance."""

    name: str
    least: int  # vehicles that a plan uses
    most: int
    fixed: int
    rate: int
    home: int  # the node of its depot
    returns: bool
    speed: Fraction
    windows: dict[str, tuple[int, int]]  # the least and the most of each measure on one route
    max_distance: int
    max_duration: int
    leave_from: int
    leave_by: int
    end_by: int
    serves: list[int]  # the customers that allow it


class Problem:
    """Node 0 is the depot, 1 to `size` are the customers, and any further depots follow."""

    # Bounds have margins, so that they also cover the plans which a check in floating point accepts.
    _margin = Fraction(1, 10**13)  # of a limit
    _sine_margin = 1e-14  # of a haversine, as libraries' sines differ in their last digits
    _taken_off = 0  # what `straight` subtracts from each length

    def __init__(self, data: Any) -> None:
        self._data = data = record(data, _INSTANCE_KEYS)
        whole(data.get("version", 1), 1, 2)
        customers = [record(item, _CUSTOMER_KEYS) for item in of_kind(list, data["customers"])]
        depots = [
            record(item, _DEPOT_KEYS) for item in (data["depot"], *of_kind(list, data.get("depots", [])))
        ]
        self._types = types = [record(item, _TYPE_KEYS) for item in of_kind(list, data["vehicle_types"])]
        self._nodes = nodes = [depots[0], *customers, *depots[1:]]
        self.size, self.customers = len(customers), range(1, len(customers) + 1)
        self.node_of = {of_kind(str, node["id"]): place for place, node in enumerate(nodes)}
        names = {of_kind(str, item["name"]) for item in types}
        require(len(self.node_of) == len(nodes) and len(names) == len(types), "an id or a name is repeated")
        further = {name for item in types for name in _amounts(item, "capacities")}
        require(len(nodes) * len(types) * (1 + len(further)) <= MOST_CUSTOMERS_TIMES_TYPES, "it is too large")
        self._read_roads()
        stated = [number(item.get(key, 0)) for item in nodes + types for key in ("earliest", "latest")]
        self._origin = fine(max(min(filter(None, stated), default=0) - 86_400, 0))
        self.service = [fine(number(node.get("service_time", 0))) for node in nodes]
        self.opens = [fine(node.get("earliest", 0)) for node in nodes]
        self.closes = [self._deadline(node) for node in nodes]
        loads = [_amounts(node, "loads") for node in customers]
        self.measures = {
            "demand": _measure([number(node["demand"]) for node in customers]),
            "stops": _measure([1.0] * self.size),
        } | {f"loads.{name}": _measure([own.get(name, 0.0) for own in loads]) for name in further}
        named = (of_kind(list, node.get("vehicle_types", [])) for node in customers)
        require(all(map(names.issuperset, named)), "a customer names a vehicle type that is unknown")
        self.vehicles = [self._vehicle(item) for item in types]

    def _read_roads(self) -> None:
        data, nodes = self._data, self._nodes
        self.distances = _square(data.get("distances"), len(nodes))
        self.durations = _square(data.get("durations"), len(nodes))
        self.geographic = of_kind(bool, data.get("geographic", False))
        self.rounding = data.get("rounding", "none")
        require(self.rounding in ROUNDINGS, "its rounding is unknown")
        placed = [] if self.distances else nodes
        self.points = [(number(node["x"], -LARGEST), number(node["y"], -LARGEST)) for node in placed]
        on_globe = all(abs(x) <= 360 and abs(y) <= 90 for x, y in self.points)
        require(on_globe or not self.geographic, "a place is not on the globe")
        is_rounded = self.rounding != "none"
        # Whether the shortest way between two places is searched for, as the direct arc may not be it.
        self.has_detours = bool(self.distances) or (is_rounded and self.size <= _MOST_FOR_DETOURS)
        # The most by which an arc's length can be under the straight way: by rounding, or by longitudes' lost digits.
        self.rounded_off = fine(
            _MOST_ROUNDED_OFF[self.rounding] + 1e-9 if is_rounded else 1e-11 * self.geographic
        )

    def _deadline(self, holder: dict[str, Any]) -> int:
        if "latest" not in holder:
            return ENDLESS
        time = fine(holder["latest"])
        allowance = TOLERANCE * (time - self._origin) + CLOCK_TOLERANCE * self._origin
        return math.ceil(time + allowance) if time else 0

    def _vehicle(self, item: dict[str, Any]) -> Vehicle:
        with checking(f"vehicle type {shown(item['name'])}"):
            own = {key: self._data[key] for key in _LIMITS.split() if key in self._data} | item
            home = self.node_of[own["depot"]] if "depot" in own else 0
            require(home not in self.customers, "its depot is a customer")
            name, rate = own["name"], number(own.get("variable_cost", 1))
            require(
                not rate or 1e-20 <= rate <= 1e15, "its variable cost is too small or too large to count with"
            )
            returns, shift_end = of_kind(bool, own.get("returns", True)), self._deadline(own)
            farthest, longest = (
                math.ceil(fine(number(own[key])) * (1 + TOLERANCE + self._margin)) if key in own else ENDLESS
                for key in ("max_distance", "max_duration")
            )
            return Vehicle(
                name=name,
                most=whole(own.get("count", 2**53)),
                least=whole(own.get("min_count", 0)),
                fixed=fine(number(own.get("fixed_cost", 0))),
                rate=fine(rate),
                home=home,
                returns=returns,
                speed=Fraction(number(own.get("speed", 1), 1 / LARGEST)),
                windows=self._windows(own),
                max_distance=farthest,
                max_duration=longest,
                leave_from=max(self.opens[home], fine(own.get("earliest", 0))),
                leave_by=min(self.closes[home], shift_end),
                end_by=min(self.closes[home], shift_end) if returns else shift_end,
                serves=[
                    node for node in self.customers if name in self._nodes[node].get("vehicle_types", [name])
                ],
            )

    def _windows(self, own: dict[str, Any]) -> dict[str, tuple[int, int]]:
        def window(name: str, capacity: float, least: float, most: float) -> tuple[int, int]:
            room, slack = _decimal(number(capacity)) / self.measures[name].unit, TOLERANCE + self._margin
            low, high = room * (Fraction(number(least)) - slack), room * (Fraction(number(most)) + slack)
            return max(math.ceil(low), 0), math.floor(high)

        rates = own.get("min_load_rate", 0), own.get("max_load_rate", 1)
        windows = dict.fromkeys(self.measures, (0, ENDLESS))
        windows["demand"] = window("demand", own["capacity"], *rates)
        windows["stops"] = max(whole(own.get("min_stops", 1)), 1), whole(own.get("max_stops", self.size))
        for name, capacity in _amounts(own, "capacities").items():
            windows[f"loads.{name}"] = window(f"loads.{name}", capacity, 0, 1)
        return windows

    def without_margins(self) -> "Problem":
        """A copy whose limits and lengths lack the bounds' margins, by which to judge a plan."""
        other = copy(self)
        other._margin, other._sine_margin = Fraction(0), 0
        other.vehicles = [other._vehicle(item) for item in self._types]
        return other

    def straight(self, arcs: int = 0) -> "Problem":
        """A copy with unrounded lengths, less the most that a way of so many arcs can save on them."""
        other = copy(self)
        other.rounding, other._taken_off = "none", arcs * self.rounded_off
        return other

    def between(self, start: int, end: int) -> int:
        """The distance between two nodes, or ENDLESS where there is no road."""
        rounded = ROUNDINGS[self.rounding]
        if self.distances:
            listed = self.distances[start][end]
            return ENDLESS if listed is None else fine(rounded(listed))
        (x, y), (to_x, to_y) = self.points[start], self.points[end]
        if self.geographic:
            across = math.cos(math.radians(y)) * math.cos(math.radians(to_y))
            north, east = (math.sin(math.radians(angle) / 2) for angle in (y - to_y, x - to_x))
            haversine = min(north * north + across * (east * east), 1) * (1 - self._sine_margin)
            return max(fine(rounded(2 * EARTH_RADIUS * math.asin(math.sqrt(haversine)))) - self._taken_off, 0)
        if self.rounding != "none":  # the format defines this by IEEE 754 doubles, which fix every bit
            return fine(rounded(math.sqrt((x - to_x) * (x - to_x) + (y - to_y) * (y - to_y))))
        return max(
            math.isqrt((fine(x) - fine(to_x)) ** 2 + (fine(y) - fine(to_y)) ** 2) - 2 - self._taken_off, 0
        )

    def distance(self, vehicle: Vehicle, tail: int, head: int) -> int:
        """Here and below, node 0 stands for the vehicle's own depot. An open route ends at no cost."""
        return self.between(tail or vehicle.home, head or vehicle.home) if head or vehicle.returns else 0

    def cost(self, vehicle: Vehicle, tail: int, head: int) -> int:
        """The arc out of the depot bears the fixed cost."""
        length = self.distance(vehicle, tail, head)
        return (
            ENDLESS if length == ENDLESS else (vehicle.rate * length >> BITS) + (0 if tail else vehicle.fixed)
        )

    def time(self, vehicle: Vehicle, tail: int, head: int) -> int:
        """From the start of service at the tail to the arrival at the head."""
        travel = self.distance(vehicle, tail, head)
        if travel == ENDLESS:
            return ENDLESS
        if self.durations and (head or vehicle.returns):
            listed = self.durations[tail or vehicle.home][head or vehicle.home]
            require(listed is not None, "the instance has a road without a travel time")
            travel = fine(listed)
        return self.service[tail] + travel * vehicle.speed.denominator // vehicle.speed.numerator


def _amounts(holder: dict[str, Any], key: str) -> dict[str, float]:
    return {name: number(value) for name, value in holder.get(key, {}).items()}


def _decimal(amount: float) -> Fraction:
    """The amount's shortest decimal, as a fraction."""
    # A tiny double has so few digits that this decimal can be far from it.
    require(not 0 < amount < 1e-300, "an amount is too small to count with")
    return Fraction(repr(amount))


def _measure(values: list[float]) -> Measure:
    decimals = {value: _decimal(value) for value in set(values)}
    denominator = math.lcm(*(decimal.denominator for decimal in decimals.values()))
    unit = Fraction(math.gcd(*(int(each * denominator) for each in decimals.values())) or 1, denominator)
    in_units = cache(lambda value: int(decimals[value] / unit))
    return Measure([0, *map(in_units, values)], unit)


def _square(rows: Any, nodes: int) -> Any:
    for row in () if rows is None else sized(rows, nodes):
        for value in sized(row, nodes):
            number(0 if value is None else value)
    return rows
