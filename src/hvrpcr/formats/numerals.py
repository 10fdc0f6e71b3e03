"""Numbers as people write them."""

import re
from collections.abc import Iterable
from decimal import Decimal

from hvrpcr.problem.errors import InputError, shown, unknown_name

_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_SPACING = " \u00a0\u202f\u2009'’"
_WIDE = str.maketrans("０１２３４５６７８９．，－−", "0123456789.,--")
_CURRENCY = "$€£₩¥￦원 \u00a0"


def _style(decimal: str, grouping: str) -> re.Pattern[str]:
    groups = f"[{re.escape(grouping + _SPACING)}]"
    whole = rf"[1-9]\d{{0,2}}(?:{groups}\d{{3}})+|[1-9]\d?(?:{groups}\d\d)+{groups}\d{{3}}|\d*"
    return re.compile(rf"([-+]?)({whole})(?:{re.escape(decimal)}(\d*))?([eE][-+]?\d{{1,4}})?", re.ASCII)


_STYLES = {"point": _style(".", ","), "comma": _style(",", ".")}


def check_decimal_mark(mark: str | None) -> None:
    if mark is not None and mark not in _STYLES:
        raise unknown_name("decimal mark", mark, _STYLES)


def plain_number(text: str) -> float:
    """A number in a file that a program wrote."""
    if not _PLAIN.fullmatch(text):
        raise InputError(f"{shown(text)} is not a number")
    return float(text)


def is_plain_number(text: str) -> bool:
    return _PLAIN.fullmatch(text) is not None


def written(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return str(int(value)) if float(value).is_integer() else repr(float(value))


def reading(text: str, mark: str) -> float | None:
    """The value with `mark` as the decimal mark, or None if it is no number that way."""
    if mark == "point" and _PLAIN.fullmatch(text):
        return float(text)
    bare = text.translate(_WIDE).strip(_CURRENCY)
    match = _STYLES[mark].fullmatch(bare.removesuffix("%").rstrip(_SPACING))
    if not match or not (match[2] or match[3]):
        return None
    digits = f"{match[1]}{re.sub(r'[^0-9]', '', match[2])}.{match[3] or 0}{match[4] or ''}"
    return float(Decimal(digits).scaleb(-2)) if bare.endswith("%") else float(digits)


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that some of the texts can only be read with."""
    marks: set[str] = set()
    for text in texts:
        if "," in text or ("." in text and "point" not in marks):
            possible = [mark for mark in _STYLES if reading(text, mark) is not None]
            marks.update(possible if len(possible) == 1 else ())
    return marks


def is_number(cell: str | float) -> bool:
    """With either decimal mark."""
    return not isinstance(cell, str) or any(reading(cell, mark) is not None for mark in _STYLES)
