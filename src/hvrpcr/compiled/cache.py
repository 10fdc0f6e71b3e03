"""Compiled kernels on disk: a file with a checksum for each kernel, signature and processor.

Numba's own files have no checksum, so a damaged one raises or crashes. They also share an index, in which
two processes that save at the same moment can give one file to two signatures.
"""

import hashlib
import os
import pickle
import sys
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

Signature = tuple[Any, ...]

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_LONGEST_WAIT_SECONDS = 120  # for a process that has the turn to compile, but may have been suspended
_POLL_SECONDS = 0.05


@cache
def cache_folder() -> Path:
    """A folder for this very source code: Numba itself misses changes to a helper in another file."""
    package = Path(__file__).parent.parent
    sources = sorted([*package.glob("compiled/*.py"), *package.glob("*/**/kernels/*.py")])
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("hvrpcr", appauthor=False)
    return Path(root) / f"kernels-{_digest([str(package).encode(), *map(Path.read_bytes, sources)])}"


class KernelCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, dispatcher: Any) -> None:
        super().__init__(dispatcher.py_func)
        self._function, self._context = dispatcher.py_func, dispatcher.targetctx

    @classmethod
    def of(cls, dispatcher: Any) -> "KernelCache | None":
        """Give the dispatcher a cache, unless no folder can be written to."""
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
        try:
            dispatcher._cache = attached = cls(dispatcher)
        except RuntimeError:
            return None
        finally:
            numba.config.CACHE_DIR = users_folder
        return attached

    def holds(self, signature: Signature) -> bool:
        return self._read(signature) is not None

    def load_overload(self, signature: Signature, context: Any) -> Any:
        if (stored := self._read(signature)) is None:
            return None
        # Numba would import its whole compiler here, though compiled code needs only the runtime.
        rtsys.initialize(context)
        return self._impl.rebuild(context, pickle.loads(stored))

    def save_overload(self, signature: Signature, compiled: Any) -> None:
        if not self._impl.check_cachable(compiled):
            return
        stored, path = dumps(self._impl.reduce(compiled)), self._path(signature)
        draft = path.with_suffix(f".{uuid.uuid4().hex}")
        with suppress(OSError):  # a full disk costs only another compilation
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                draft.write_bytes(_checksum(path, stored) + stored)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    @contextmanager
    def turn_to_compile(self, signature: Signature) -> Iterator[None]:
        """Wait while another process compiles the same. Where files cannot be locked, both compile."""
        with ExitStack() as stack:
            with suppress(ImportError, OSError):
                import fcntl

                lock = stack.enter_context(self._path(signature).with_suffix(".lock").open("w"))
                give_up_at = time.monotonic() + _LONGEST_WAIT_SECONDS
                while time.monotonic() < give_up_at:
                    with suppress(BlockingIOError):
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        stack.callback(fcntl.flock, lock, fcntl.LOCK_UN)
                        break
                    time.sleep(_POLL_SECONDS)
            yield

    def _read(self, signature: Signature) -> bytes | None:
        path = self._path(signature)
        try:
            content = path.read_bytes()
        except OSError:
            return None
        checksum, stored = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return stored if checksum == _checksum(path, stored) else None

    def _path(self, signature: Signature) -> Path:
        """Named after all that the machine code depends on."""
        function, config = self._function, numba.config
        key = (
            (sys.version, numba.__version__, config.BOUNDSCHECK, int(config.OPT)),
            self._context.codegen().magic_tuple(),  # the processor and its features
            (function.__module__, function.__qualname__, tuple(map(str, signature))),
            _digest_of_sources(Path(function.__code__.co_filename).parent),
        )
        return Path(self.cache_path) / f"{function.__name__}-{_digest([repr(key).encode()])}.nbc"


@cache
def _digest_of_sources(folder: Path) -> str:
    """For when Numba, unable to write to `cache_folder`, picks a folder that outlives the source."""
    return _digest(map(Path.read_bytes, sorted(folder.glob("*.py"))))


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def _checksum(path: Path, stored: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + stored).digest()
