"""Reads a certificate's file, and checks the kind and the range of each value that is taken from it."""

import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pickle import UnpicklingError
from typing import Any

VERSION = 1
KEYS = ("version", "instance", "plan", "claim", "proof")
MOST_BYTES, MOST_VALUES, MOST_LISTS = 256_000_000, 26_000_000, 3_000_000
LARGEST = 1e30


class NotACertificate(Exception):
    """The file cannot be read as a certificate, so nothing is known about its claim."""


class Rejected(Exception):
    """The certificate does not establish its claim."""


def load(path: str | PathLike[str]) -> Any:
    """The JSON in a file, which may be gzipped."""
    try:
        with open(path, "rb") as file:
            is_zipped = file.peek(2)[:2] == b"\x1f\x8b"
            text = (gzip.GzipFile(fileobj=file) if is_zipped else file).read(MOST_BYTES + 1)
        if reason := too_large(text):
            raise NotACertificate(reason)
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (OSError, EOFError, zlib.error) as error:
        raise NotACertificate(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None
    except (ValueError, RecursionError) as error:
        raise NotACertificate(f"it is cut short, damaged or not JSON: {error}") from None


def too_large(text: bytes) -> str | None:
    """Which limit the text passes, if any. They keep the verifier's memory in bounds."""
    if len(text) > MOST_BYTES:
        return f"it is longer than the limit of {MOST_BYTES:,} bytes"
    if text.count(b",") > MOST_VALUES or text.count(b"[") + text.count(b"{") > MOST_LISTS:
        return f"it holds more than the limit of {MOST_VALUES:,} values or {MOST_LISTS:,} lists and objects"
    return None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return record


def require(holds: object, reason: str) -> None:
    if not holds:
        raise Rejected(reason)


@contextmanager
def checking(place: str, failure: type[Exception] = Rejected) -> Iterator[None]:
    """Name the place in whatever fails within, a missing key or a value of the wrong kind included."""
    try:
        yield
    except (Rejected, OverflowError) as error:
        raise failure(f"{place}: {error}") from None
    except MemoryError:
        raise failure(f"{place}: it needs more memory than there is") from None
    except (EOFError, UnpicklingError):
        advice = "delete the .nbi and .nbc files in the verifier's __pycache__, or in NUMBA_CACHE_DIR"
        raise failure(f"{place}: Numba's compiled code is damaged; {advice}") from None
    except KeyError as error:
        raise failure(f"{place}: {shown(error.args[0])} is missing or unknown") from None
    except (AttributeError, IndexError, TypeError, ValueError) as error:
        raise failure(f"{place}: a value has the wrong form ({error})") from None


def shown(value: Any) -> str:
    """A short quotation, in which no character can steer a terminal."""
    return "a list or an object" if isinstance(value, list | dict) else f"{value!r:.60}"


def record(value: Any, keys: str) -> dict[str, Any]:
    """An object without its nulls. An unknown key might change the meaning, so it is refused."""
    for key in value.keys() - keys.split():
        raise Rejected(f"the key {shown(key)} is unknown")
    return {key: item for key, item in value.items() if item is not None}


def of_kind(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise Rejected(f"expected a value of type {kind.__name__}, not {shown(value)}")
    return value


def number(value: Any, least: float = 0) -> float:
    if type(value) not in (int, float) or not least <= value <= LARGEST:
        raise Rejected(f"expected a number from {least:g} to {LARGEST:g}, not {shown(value)}")
    return float(value)


def whole(value: Any, least: int = 0, most: int = 2**53) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Rejected(f"expected a whole number from {least} to {most}, not {shown(value)}")
    return value


def distinct(values: Any, least: int, most: int) -> frozenset[int]:
    found = frozenset(whole(value, least, most) for value in of_kind(list, values))
    require(len(found) == len(values), "a list names a number twice")
    return found


def sized(values: Any, length: int) -> list[Any]:
    require(len(of_kind(list, values)) == length, f"expected a list of {length} values, not {len(values)}")
    return list(values)
