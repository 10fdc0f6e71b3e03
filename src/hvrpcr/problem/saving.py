"""What one plan saves over another, and where the two differ. Routes count from 1, each in its own plan."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class RouteChange:
    """A route that differs. `before` is None for a new route, and `after` for one that is no longer driven."""

    before: int | None
    after: int | None
    gained: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()


@dataclass(frozen=True)
class Move:
    """A customer that changes routes. `before` is None if no route visited it."""

    customer: str
    before: int | None
    after: int


@dataclass(frozen=True)
class Saving:
    """`amount` is in money, and `share` is that over the earlier plan's cost.

    Both are negative if the later plan is dearer, and None if a cost is not known.
    """

    amount: float | None
    share: float | None
    changes: tuple[RouteChange, ...] = ()
    moves: tuple[Move, ...] = ()

    @property
    def routes_before(self) -> set[int]:
        return {change.before for change in self.changes if change.before}

    @property
    def routes_after(self) -> set[int]:
        return {change.after for change in self.changes if change.after}

    @property
    def moved(self) -> list[str]:
        return [move.customer for move in self.moves]

    def to_dict(self) -> dict[str, Any]:
        changes = [
            {**vars(change), "gained": list(change.gained), "lost": list(change.lost)}
            for change in self.changes
        ]
        return {**vars(self), "changes": changes, "moves": [dict(vars(move)) for move in self.moves]}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Saving":
        changes = (
            RouteChange(item["before"], item["after"], tuple(item["gained"]), tuple(item["lost"]))
            for item in data["changes"]
        )
        return cls(
            data["amount"], data["share"], tuple(changes), tuple(Move(**item) for item in data["moves"])
        )
