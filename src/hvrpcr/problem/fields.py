"""Validation of single values."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real

from hvrpcr.problem.errors import InputError, shown

# Sums and products of values this large are still far from overflow.
LARGEST = 1e15


def number(field: str, value: object, *, signed: bool = False) -> float:
    if type(value) is float and (-LARGEST if signed else 0.0) <= value <= LARGEST:  # as most are, in millions
        return value
    if type(value) is int and 0 <= value <= LARGEST:
        return float(value)
    if value is None:
        raise InputError(f"{field} is missing")
    if type(value) is not float and (isinstance(value, bool) or not isinstance(value, int | Real)):
        raise InputError(f"{field} must be a number, not {shown(value)}")
    if not abs(value) <= LARGEST:  # type: ignore[operator]
        raise InputError(f"{field} must be a finite number no larger than {LARGEST:g}, not {shown(value)}")
    result = float(value)
    if result < 0 and not signed:
        raise InputError(f"{field} must not be negative, but is {result:g}")
    return result


def whole_number(field: str, value: object, *, least: int = 0) -> int:
    result = number(field, value, signed=True)
    if not result.is_integer() or result < least:
        raise InputError(f"{field} must be a whole number of at least {least}, not {shown(value)}")
    return int(result)


def label(field: str, value: object) -> str:
    """An id or a name. Numbers become text."""
    if not isinstance(value, str):
        if value is None:
            raise InputError(f"{field} is missing")
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError(f"{field} must be text or a number, not {shown(value)}")
        numeric = number(field, value, signed=True)
        return str(int(numeric)) if numeric.is_integer() else str(numeric)
    if not value.strip():
        raise InputError(f"{field} is empty")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{field} is not valid Unicode: {shown(value)}")
    return value


def labels(field: str, value: object) -> tuple[str, ...]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{field} must be a list of names, not {shown(value)}")
    return tuple(dict.fromkeys(label(field, item) for item in value))


def amounts(field: str, value: object) -> dict[str, float]:
    """A number for each of some measures."""
    if not isinstance(value, Mapping):
        raise InputError(f'{field} must name its measures, as in {{"volume": 3}}, not {shown(value)}')
    return {label(field, name): number(f"{field}: {shown(name)}", amount) for name, amount in value.items()}


def flag(field: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{field} must be true or false, not {shown(value)}")
    return value


def finite_or_none(value: float | None) -> float | None:
    """For JSON, which has no infinity."""
    return float(value) if value is not None and math.isfinite(value) else None
