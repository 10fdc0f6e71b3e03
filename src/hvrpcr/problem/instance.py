"""A routing problem: frozen, and validated once when it is made."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from hvrpcr.problem.distances import ROUNDINGS, Floats, Metric
from hvrpcr.problem.errors import InputError, located, shown, unknown_name
from hvrpcr.problem.fields import LARGEST, label, number, whole_number

# A load may pass either end of its window by this share of the capacity, so 0.1 + 0.2 fits 0.3.
LOAD_TOLERANCE = 1e-9
# A higher rate is taken for a percentage typed without its sign.
HIGHEST_LOAD_RATE = 2.0

MOST_CUSTOMERS = 1_000_000
MOST_MATRIX_NODES = 5_001

_set = object.__setattr__


@dataclass(frozen=True, slots=True)
class Customer:
    """A place to visit, or the depot. Coordinates may be None when the instance has `distances`."""

    id: str
    x: float | None = None
    y: float | None = None
    demand: float = 0.0
    _: KW_ONLY
    name: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        _set(self, "id", label("id", self.id))
        if self.name is not None:
            _set(self, "name", label("name", self.name))
        _set(self, "demand", number("demand", self.demand))
        if self.x is not None or self.y is not None:
            _set(self, "x", number("x", self.x, signed=True))
            _set(self, "y", number("y", self.y, signed=True))

    @property
    def title(self) -> str:
        """The id, and beside it the name if there is one."""
        return self.id if self.name in (None, self.id) else f"{self.id} ({self.name})"


@dataclass(frozen=True, slots=True)
class VehicleType:
    """`variable_cost` is per unit of distance. A `count` of None means as many as needed."""

    name: str
    capacity: float
    fixed_cost: float = 0.0
    variable_cost: float = 1.0
    count: int | None = None

    def __post_init__(self) -> None:
        _set(self, "name", label("name", self.name))
        for name in ("capacity", "fixed_cost", "variable_cost"):
            _set(self, name, number(name, getattr(self, name)))
        if self.capacity < 1 / LARGEST:
            raise InputError(f"capacity must be above 0, but is {self.capacity:g}")
        if self.count is not None:
            _set(self, "count", whole_number("count", self.count))


@dataclass(frozen=True, eq=False)
class Instance:
    """Customers, a fleet, and the limits L (`min_load_rate`), H (`max_load_rate`) and S (`max_stops`).

    `distances` is a square matrix, depot first; without it distances come from the coordinates, which
    are longitude (x) and latitude (y) when `geographic`. `vehicle_order` has each vehicle's type, for a
    file that lists vehicles one by one. `notes` are assumptions made in reading a file, and
    `warnings` are those of them that could change a verdict.
    """

    customers: Sequence[Customer]
    vehicle_types: Sequence[VehicleType]
    depot: Customer = field(default_factory=lambda: Customer("0"))
    _: KW_ONLY
    name: str = "instance"
    min_load_rate: float = 0.0
    max_load_rate: float = 1.0
    max_stops: int | None = None
    distances: Floats | None = field(default=None, repr=False)
    geographic: bool = False
    rounding: str = "none"
    vehicle_order: Sequence[str] = field(default=(), repr=False)
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        _set(self, "name", label("name", self.name))
        _set(self, "customers", _all_of(Customer, "customers", self.customers))
        _set(self, "vehicle_types", _all_of(VehicleType, "vehicle_types", self.vehicle_types))
        _set(self, "warnings", tuple(self.warnings))
        _set(self, "notes", tuple(dict.fromkeys((*self.notes, *self.warnings))))
        _set(self, "vehicle_order", _all_of(str, "vehicle_order", self.vehicle_order))
        refuse_many_customers(len(self.customers))
        _all_of(Customer, "depot", [self.depot])
        if not self.vehicle_types:
            raise InputError("vehicle_types is empty; give at least one")
        if self.depot.demand:
            raise InputError(f"depot: demand must be 0, but is {self.depot.demand:g}")
        _refuse_repeats("customers: id", (node.id for node in self.nodes))
        _refuse_repeats("vehicle_types: name", (kind.name for kind in self.vehicle_types))
        self._validate_limits()
        self._validate_geometry()

    def _validate_limits(self) -> None:
        for name in ("min_load_rate", "max_load_rate"):
            _set(self, name, rate := number(name, getattr(self, name)))
            if rate > HIGHEST_LOAD_RATE:
                raise InputError(f"{name} is {rate:g}, but is a share of the capacity: write 0.8 for 80%")
        if self.max_load_rate == 0:
            raise InputError("max_load_rate must be above 0")
        if self.min_load_rate > self.max_load_rate:
            raise InputError(
                f"min_load_rate ({self.min_load_rate:g}) is above max_load_rate ({self.max_load_rate:g})"
            )
        if self.max_stops is not None:
            _set(self, "max_stops", whole_number("max_stops", self.max_stops, least=1))

    def _validate_geometry(self) -> None:
        if not isinstance(self.rounding, str) or self.rounding not in ROUNDINGS:
            raise unknown_name("rounding", self.rounding, ROUNDINGS)
        if not isinstance(self.geographic, bool):
            raise InputError(f"geographic must be true or false, not {shown(self.geographic)}")
        if self.distances is not None:
            _set(self, "distances", _square_matrix(self.distances, len(self.nodes)))
        for node in self.nodes:
            if node.x is None or node.y is None:
                if self.distances is None:
                    raise InputError(f"{self._title(node)}: x and y are missing, and there are no distances")
            elif self.geographic and (abs(node.y) > 90 or abs(node.x) > 360):
                raise InputError(
                    f"{self._title(node)}: latitude {node.y:g}, longitude {node.x:g} is not on the globe"
                )

    def _title(self, node: Customer) -> str:
        return "depot" if node is self.depot else f"customer {shown(node.id)}"

    @cached_property
    def nodes(self) -> tuple[Customer, ...]:
        """The depot, then the customers: the order of `distances`."""
        return (self.depot, *self.customers)

    @cached_property
    def node_index(self) -> dict[str, int]:
        """Each id's position in `nodes`."""
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def metric(self) -> Metric:
        placed = all(node.x is not None for node in self.nodes)
        points = np.array([(node.x, node.y) for node in self.nodes]) if placed else None
        return Metric(len(self.nodes), points, self.distances, self.geographic, self.rounding)

    def distance(self, origin: str, destination: str) -> float:
        """The distance from one id to another, the depot's included."""
        return float(self.metric.between(self.node_index[origin], self.node_index[destination]))

    def distance_matrix(self) -> Floats:
        """All distances, in the order of `nodes`."""
        refuse_large_matrix(len(self.nodes))
        return self.metric.matrix()

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some fields changed, such as `replace(max_stops=5)`."""
        return replace(self, **changes)

    def first(self, count: int) -> "Instance":
        """A copy with the first `count` customers only."""
        size = whole_number("count", count) + 1
        distances = None if self.distances is None else self.distances[:size, :size]
        return self.replace(customers=self.customers[: size - 1], distances=distances)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        apart = ("distances", "vehicle_order", "notes", "warnings")
        plain = (item.name for item in fields(self) if item.name not in apart)
        return all(getattr(self, name) == getattr(other, name) for name in plain) and np.array_equal(
            np.asarray(self.distances), np.asarray(other.distances)
        )

    def __hash__(self) -> int:
        return hash((self.name, len(self.customers)))


def refuse_many_customers(count: int) -> None:
    if count > MOST_CUSTOMERS:
        raise InputError(f"{count:,} customers are more than the limit of {MOST_CUSTOMERS:,}")


def refuse_large_matrix(nodes: int) -> None:
    if nodes > MOST_MATRIX_NODES:
        raise InputError(
            f"a distance matrix holds at most {MOST_MATRIX_NODES - 1:,} customers, not {nodes - 1:,}"
        )


def _all_of(kind: type, name: str, items: Any) -> tuple[Any, ...]:
    if not isinstance(items, Iterable):
        raise InputError(f"{name} must be a list, not {shown(items)}")
    result = tuple(items)
    for item in result:
        if not isinstance(item, kind):
            raise InputError(f"{name}: expected a {kind.__name__}, not {shown(item)}")
    return result


def _refuse_repeats(what: str, names: Iterable[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(f"{what} {shown(name)} is repeated")
        seen.add(name)


def _square_matrix(rows: Any, size: int) -> Floats:
    refuse_large_matrix(size)
    if not _is_row(rows) or len(rows) != size:
        found = len(rows) if _is_row(rows) else shown(rows)
        raise InputError(f"distances must have {size} rows (the depot, then each customer), not {found}")
    matrix = np.empty((size, size))
    for i, row in enumerate(rows):
        if not _is_row(row) or len(row) != size:
            raise InputError(f"distances[{i}] must be a list of {size} numbers, not {shown(row)}")
        if not _copied_if_plainly_valid(row, matrix[i]):
            with located(f"distances[{i}]"):
                matrix[i] = [number(f"column {j}", value) for j, value in enumerate(row)]
    np.fill_diagonal(
        matrix, 0
    )  # no route drives from a node to itself, and files often put a big number here
    matrix.flags.writeable = False
    return matrix


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _copied_if_plainly_valid(row: Any, target: Floats) -> bool:
    if isinstance(row, np.ndarray):
        numeric = row.ndim == 1 and row.dtype.kind in "fiu"
    else:
        numeric = set(map(type, row)) <= {int, float}
    if not numeric:
        return False
    try:
        target[:] = row
    except OverflowError:
        return False
    return bool(np.all((target >= 0) & (target <= LARGEST)))
