"""Calls a kernel, and stops the run's clock whenever the call has to compile."""

import gc
import itertools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hvrpcr.compiled.cache import KernelCache, Signature
from hvrpcr.problem.run import Run

_NOTICE = "Compiling part {} of the solver for its first use; the time limit waits."

_caller = threading.local()
_parts = itertools.count(1)


@contextmanager
def _without_collections() -> Iterator[None]:
    """The compiler makes millions of objects that last, and looking through them takes a fifth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Kernel:
    """Called with the run and then the function's own arguments.

    Each combination of argument types, such as a record or None, is compiled when it is first met.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher
        self._cache = KernelCache.of(dispatcher)
        # Numba calls `compile` only for types that are new to this process, so other calls pay nothing.
        self._load_or_compile, dispatcher.compile = dispatcher.compile, self._prepare

    def __call__(self, run: Run, *arguments: Any) -> Any:
        _caller.run = run
        try:
            return self._dispatcher(*arguments)
        finally:
            _caller.run = None

    def _prepare(self, signature: Signature) -> Any:
        if self._cache and self._cache.holds(signature):
            return self._load_or_compile(signature)
        with _caller.run.off_the_clock(_NOTICE.format(next(_parts))), _without_collections():
            if not self._cache:
                return self._load_or_compile(signature)
            with self._cache.turn_to_compile(signature):
                return self._load_or_compile(signature)
