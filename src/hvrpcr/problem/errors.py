"""The one error that bad input raises, and how its messages show values and lists."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the value and the cause.

    >>> try:
    ...     VehicleType("van", capacity=0)
    ... except InputError as error:
    ...     print(error)
    capacity must be above 0, but is 0
    """


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def shown(value: object) -> str:
    """A value as a message quotes it: escaped, and cut when long."""
    try:
        text = repr(value)
    except RecursionError:
        return "a deeply nested value"
    return text if len(text) <= 60 else text[:57] + "..."


def unknown_name(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest."""
    choices = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(str(name).lower()[:100], choices, n=1, cutoff=0.5)
    advice = (
        f"did you mean {choices[nearest[0]]!r}?" if nearest else f"choose from {', '.join(choices.values())}"
    )
    return InputError(f"unknown {what} {shown(name)}; {advice}")


def listed(words: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c", or past `most` of them, "a, b and 7 more"."""
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
