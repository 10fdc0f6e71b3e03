"""Reading and writing whole files."""

import os
import secrets
from pathlib import Path

from hvrpcr.problem.errors import InputError

MOST_FILE_BYTES = 256 * 2**20

PathLike = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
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


def made_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: the folder cannot be made: {error.strerror}") from None
    return path
