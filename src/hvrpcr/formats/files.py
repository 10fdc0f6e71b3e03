"""Reading and writing whole files."""

import gc
import os
import re
import secrets
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from hvrpcr.problem.errors import InputError
from hvrpcr.problem.reading_options import PathLike as PathLike

MOST_FILE_BYTES = 256 * 2**20


_readable_folder: ContextVar[Path | None] = ContextVar("readable_folder", default=None)


@contextmanager
def confined_to(folder: PathLike) -> Iterator[None]:
    """Inside, only files in `folder` can be read, whatever path a file or an option names."""
    token = _readable_folder.set(Path(folder).resolve())
    try:
        yield
    finally:
        _readable_folder.reset(token)


def _is_within_reach(path: PathLike) -> bool:
    folder = _readable_folder.get()
    try:
        return folder is None or Path(path).resolve().is_relative_to(folder)
    except (OSError, RuntimeError, ValueError):  # a loop of links, or no possible path
        return False


def is_file(path: PathLike) -> bool:
    return _is_within_reach(path) and os.path.isfile(path)


@contextmanager
def in_bulk() -> Iterator[None]:
    """Rests the cycle collector, which would walk a large file's records again and again as they are made."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_bytes(path: PathLike) -> bytes:
    if not _is_within_reach(path):
        raise InputError("only the files that were brought can be read")
    too_large = InputError(f"the file is larger than the limit of {MOST_FILE_BYTES >> 20} MB")
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > MOST_FILE_BYTES:
                raise too_large
            data = file.read(size or MOST_FILE_BYTES + 1)  # a pipe has no size
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > MOST_FILE_BYTES:
        raise too_large
    if not data.strip():
        raise InputError("the file is empty")
    return data


def ensure_writable(path: PathLike) -> None:
    """Refuse a hopeless destination now, before any work is spent on it."""
    target = Path(path)
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot be written: the folder {target.parent} does not exist")
    if target.is_dir() or not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"{path}: cannot be written: it is a folder, or permission is denied")


def suffix_among(path: PathLike, suffixes: Collection[str], what: str) -> str:
    """The extension, once the destination is known to be usable."""
    suffix = Path(path).suffix.lower()
    if suffix not in suffixes:
        raise InputError(
            f"{path}: {what} is written as {', '.join(suffixes)}; the extension picks the format"
        )
    ensure_writable(path)
    return suffix


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write the file completely, or leave what was there."""
    ensure_writable(path)
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).resolve()
    draft = target.with_name(f".hvrpcr-{secrets.token_hex(6)}")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe must not be replaced
            Path(path).write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def distinct_stems(names: Iterable[str]) -> list[str]:
    """A file's name without its extension for each, which every file system takes and tells from the others."""
    stems: dict[str, str] = {}
    for name in names:
        stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]|^\.', "_", name).encode()[:200].decode(errors="ignore")
        while stem.casefold() in stems:
            stem += "_"
        stems[stem.casefold()] = stem
    return list(stems.values())


def made_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: the folder cannot be made: {error.strerror}") from None
    return path
