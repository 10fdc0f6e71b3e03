"""A run as a row of the store."""

import json
import math
import zlib
from typing import Any, NamedTuple, get_args

from hvrpcr.problem.result import Result, Status
from hvrpcr.validation.record import Machine

_CHECKSUM = b', "crc32": '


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
    if not isinstance(row, bytes):
        return None
    body, marked, checksum = row.rpartition(_CHECKSUM)
    if marked and checksum != b"%d}" % zlib.crc32(body):
        return None
    try:
        data: dict[str, Any] = json.loads(row)
        return data if marked or _is_plausible(Result.from_dict(data)) else None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None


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
