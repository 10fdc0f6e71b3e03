"""A plan in its file's own words, before they are matched to the instance."""

from dataclasses import dataclass, field
from typing import Literal

# What a stop's number counts: the depot as 0, the depot as 1, or the first customer as 0.
Numbering = Literal["positions", "nodes", "customers"]
# Among a route's stops: the vehicle goes back to reload.
BAR = "|"


@dataclass
class DraftRoute:
    """`stops` may include the depot. `vehicle` is one vehicle's id or number.

    `title` is a word that may be a vehicle type or only a name, where `vehicle_type` is surely a type.
    """

    stops: list[str]
    place: str
    label: str | None = None
    vehicle_type: str | None = None
    vehicle: str | None = None
    title: str | None = None
    depot: str | None = None


@dataclass
class Draft:
    """`numbering` is set where the layout fixes it. `unread` has the lines that were passed over, by place.

    `fleet_numbering` says how routes point into the fleet: by their labels from 1, as in a .sol file, by
    vehicle numbers from 0, as OR-Tools prints them, or by vehicle ids, as VROOM does.
    """

    format: str
    routes: list[DraftRoute] = field(default_factory=list)
    stated_cost: float | None = None
    numbering: Numbering | None = None
    fleet_numbering: Literal["labels", "from 0", "ids"] | None = None
    unread: dict[str, str] = field(default_factory=dict)

    @property
    def used(self) -> list[DraftRoute]:
        return [route for route in self.routes if route.stops]

    @property
    def stops(self) -> list[str]:
        return [stop for route in self.routes for stop in route.stops]
