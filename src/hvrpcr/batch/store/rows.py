"""A run as a row of the store."""

import json
import math
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, get_args

from hvrpcr.problem.result import CheckedRoute, Result, Status
from hvrpcr.validation.record import Machine

_CHECKSUM = b', "crc32": '
# Within a JSON string a quote is escaped, so these cannot be part of a name.
_ROUTES, _AFTER_ROUTES = b', "routes": [', b'], "violations": ['


class Outcome(NamedTuple):
    """A run's result, and the machine that made it. The first release did not keep the machine."""

    result: Result
    machine: Machine | None = None

    def to_dict(self) -> dict[str, Any]:
        return {**self.result.to_dict(), "machine": self.machine}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Outcome":
        return cls(Result.from_dict(data), data.get("machine"))


def encoded(data: dict[str, Any]) -> str:
    """JSON whose last key is a checksum of all before it, since one changed digit could be a false proof."""
    body = json.dumps(data).encode()[:-1]
    return (body + _CHECKSUM + b"%d}" % zlib.crc32(body)).decode()


def decoded(row: object) -> dict[str, Any] | None:
    """None for a damaged row."""
    if not isinstance(row, bytes) or (marked := _checksum_holds(row)) is False:
        return None
    try:
        data: dict[str, Any] = json.loads(row)
        return data if marked or _is_plausible(Result.from_dict(data)) else None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None


def outcome_for_tables(row: object) -> Outcome | None:
    """None for a damaged row. Routes are most of a row and tables need none, so they are read on first use."""
    if isinstance(row, bytes) and _checksum_holds(row):
        before, _, rest = row.partition(_ROUTES)
        routes, found, after = rest.partition(_AFTER_ROUTES)
        if found:
            data = json.loads(before + _ROUTES + _AFTER_ROUTES + after)
            result = Result.from_dict(data)
            object.__setattr__(result, "routes", _StoredRoutes(b"[%s]" % routes))
            return Outcome(result, data.get("machine"))
    return Outcome.from_dict(whole) if (whole := decoded(row)) else None


class _StoredRoutes(Sequence[CheckedRoute]):
    """Stands for the tuple of routes that its JSON holds."""

    def __init__(self, text: bytes) -> None:
        self._text = text

    @cached_property
    def _routes(self) -> tuple[CheckedRoute, ...]:
        return tuple(map(CheckedRoute.from_dict, json.loads(self._text)))

    def __getitem__(self, index: Any) -> Any:
        return self._routes[index]

    def __iter__(self) -> Iterator[CheckedRoute]:
        return iter(self._routes)

    def __len__(self) -> int:
        return len(self._routes)

    def __eq__(self, other: object) -> bool:
        return other == self._routes

    def __hash__(self) -> int:
        return hash(self._routes)

    def __repr__(self) -> str:
        return repr(self._routes)


def _checksum_holds(row: bytes) -> bool | None:
    """None for a row without one."""
    body, marked, checksum = row.rpartition(_CHECKSUM)
    return checksum == b"%d}" % zlib.crc32(body) if marked else None


def _is_plausible(result: Result) -> bool:
    """The first release wrote no checksum, so its rows must at least agree with themselves."""
    texts = (result.instance, result.method, *result.notes)
    figures = (result.seconds, result.lower_bound or 0, result.cost or 0)
    if result.status not in get_args(Status) or not all(isinstance(text, str) for text in texts):
        return False
    if not all(0 <= figure < math.inf for figure in figures):
        return False
    if not result.feasible:
        return True
    total = math.fsum(route.cost or 0 for route in result.routes)
    proved = result.status != "optimal" or result.lower_bound == result.cost
    return proved and result.cost is not None and math.isclose(result.cost, total)
