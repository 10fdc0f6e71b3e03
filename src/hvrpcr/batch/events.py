"""What a batch tells whoever is watching it."""

from collections.abc import Callable
from typing import NamedTuple


class Tally(NamedTuple):
    done: int
    total: int


class Alert(str):
    """A notice of trouble, which even a caller that shows no progress must pass on."""


Notify = Callable[[str], None]
# Told of each finished run, and of notices.
Watcher = Callable[[Tally | str], None]
