"""Finished runs, proofs and the batches that they belong to, in an SQLite file."""

import os
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from hvrpcr.batch.store.rows import Outcome, decoded, encoded, outcome_for_tables
from hvrpcr.batch.store.salvage import Scan
from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError

FORMAT_VERSION = 1
_APPLICATION_ID = 0x48565250  # "HVRP"
_RESULTS = "CREATE TABLE results (key TEXT PRIMARY KEY, result TEXT NOT NULL)"
# Added when it is first needed. Releases that do not know it leave it alone.
_BATCHES = "CREATE TABLE IF NOT EXISTS batches (key TEXT PRIMARY KEY, manifest TEXT NOT NULL)"
_MEMORY = ":memory:"
_HEADER_BYTES, _PAGE_BYTES = 100, 4096

Item = TypeVar("Item")


class Store:
    """`results` holds a result's JSON under each key, and `batches` a manifest. Each write is committed at once.

    A damaged file is set aside untouched, and a new one takes what can be read of it. `notify` is told.
    A file that no longer looks like a store is refused, unless it is `surely_ours`.
    """

    def __init__(
        self,
        path: PathLike,
        notify: Callable[[str], None] = lambda notice: None,
        *,
        surely_ours: bool = False,
    ) -> None:
        self._path, self._notify, self._surely_ours = Path(path), notify, surely_ours
        with _explained(path):
            self._database = _connected(path)
        try:
            self._repairing(self._prepare)
        except InputError:
            self.close()
            raise

    def _prepare(self) -> None:
        execute = self._database.execute
        execute("BEGIN IMMEDIATE")
        if not execute("SELECT 1 FROM sqlite_master").fetchone():
            _create(self._database)
        execute("COMMIT")
        if execute("PRAGMA integrity_check(1)").fetchone()[0] != b"ok":
            raise sqlite3.DatabaseError("it fails SQLite's check of integrity")
        _refuse_foreign(self._database, self._path)
        execute("SELECT key, result FROM results LIMIT 0")
        execute("PRAGMA journal_mode = WAL")
        execute("PRAGMA synchronous = NORMAL")

    def get(self, key: str) -> Outcome | None:
        def read() -> Outcome | None:
            row = self._database.execute("SELECT result FROM results WHERE key = ?", (key,)).fetchone()
            if row and (data := decoded(row[0])) is None:
                raise sqlite3.DatabaseError("a row is damaged")
            return Outcome.from_dict(data) if row and data else None

        outcome: Outcome | None = self._repairing(read)
        return outcome

    def put(self, key: str, outcome: Outcome) -> None:
        row = key, encoded(outcome.to_dict())
        self._repairing(lambda: self._database.execute("REPLACE INTO results VALUES (?, ?)", row))

    def put_manifest(self, key: str, manifest: dict[str, Any]) -> None:
        def write() -> None:
            self._database.execute(_BATCHES)
            self._database.execute("REPLACE INTO batches VALUES (?, ?)", (key, encoded(manifest)))

        self._repairing(write)

    def forget(self, keys: Iterable[str]) -> None:
        def delete() -> None:
            self._database.execute("BEGIN")
            self._database.executemany("DELETE FROM results WHERE key = ?", rows)
            self._database.execute("COMMIT")

        rows = [(key,) for key in keys]
        self._repairing(delete)

    def close(self) -> None:
        self._database.close()

    def _repairing(self, action: Callable[[], Any]) -> Any:
        with _explained(self._path):
            try:
                return action()
            except (sqlite3.Error, UnicodeDecodeError) as error:
                if not _is_damage(error) or not (self._surely_ours or _looks_like_a_store(self._path)):
                    raise
            self._rebuild()
            return action()

    def _rebuild(self) -> None:
        self.close()
        path = self._path.resolve()
        fresh = path.with_name(f"{path.name}.rebuilding-{os.getpid()}")
        aside = next(name for n in count(1) if not (name := Path(f"{path}.damaged-{n}")).exists())
        try:
            kept = _copy_sound_rows(path, fresh)
            path.rename(aside)
            for journal in ("-wal", "-shm", "-journal"):
                with suppress(FileNotFoundError):
                    Path(f"{path}{journal}").rename(f"{aside}{journal}")
            fresh.rename(path)
        finally:
            fresh.unlink(missing_ok=True)
        self._database = _connected(path)
        self._prepare()
        self._notify(
            f"The store {self._path} was damaged. What could be read ({kept:,} of its runs) was kept, and the "
            f"rest will be run again; the damaged file is now {aside}."
        )


class Contents:
    """All that can be read of a store, which is not changed. `whole` says whether that was everything."""

    def __init__(self, path: PathLike) -> None:
        self.whole = True
        if not os.path.isfile(path):
            raise InputError(f"{path}: there is no such store of runs")
        with _explained(path), closing(_connected(path)) as database:
            try:
                database.execute("SELECT key, result FROM results LIMIT 0")
                _refuse_foreign(database, Path(path))
            except (sqlite3.DatabaseError, UnicodeDecodeError):
                if not _looks_like_a_store(Path(path)):
                    raise
                self.whole = False
        with _explained(path), closing(_connected_to_read(path)) as database:
            self.runs = dict(self._rows(database, "results", outcome_for_tables))
            self.manifests = [data for _, data in self._rows(database, "batches", decoded)]

    def _rows(
        self, database: sqlite3.Connection, table: str, read: Callable[[object], Item | None]
    ) -> Iterator[tuple[str, Item]]:
        for key, row in (scan := Scan(database, table)):
            if isinstance(key, bytes) and (data := read(row)):
                yield key.decode(errors="replace"), data
            else:
                self.whole = False
        self.whole &= scan.whole


def in_memory() -> Store:
    return Store(_MEMORY)


def _connected(path: PathLike) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=60, isolation_level=None)
    database.text_factory = bytes  # damaged text need not be UTF-8
    return database


def _connected_to_read(path: PathLike) -> sqlite3.Connection:
    """If the first page is damaged, to a copy in memory with a sound header, or a sound page, in its place."""
    database = _connected(path)
    for replaced in (0, _HEADER_BYTES, _PAGE_BYTES):
        if replaced:
            database.close()
            database = _connected(_MEMORY)
            database.deserialize(_first_page()[:replaced] + Path(path).read_bytes()[replaced:])
        with suppress(sqlite3.DatabaseError, UnicodeDecodeError):
            database.execute("PRAGMA query_only = ON")
            database.execute(
                "PRAGMA writable_schema = ON"
            )  # or SQLite refuses all of a file that was cut short
            database.execute("SELECT key, result FROM results LIMIT 0")
            break
    return database


def _first_page() -> bytes:
    with closing(_connected(_MEMORY)) as database:
        _create(database)
        page = bytearray(database.serialize()[:_PAGE_BYTES])
    page[28:32] = bytes(4)  # without a count of pages, SQLite goes by the file's size
    return bytes(page)


def _create(database: sqlite3.Connection) -> None:
    database.execute(_RESULTS)
    database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
    database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def _copy_sound_rows(damaged: Path, fresh: Path) -> int:
    """Returns the number of runs."""
    with closing(_connected_to_read(damaged)) as old, closing(_connected(fresh)) as new:
        new.execute("BEGIN")
        _create(new)
        new.execute(_BATCHES)
        for table in ("results", "batches"):
            new.executemany(
                f"REPLACE INTO {table} VALUES (CAST(? AS TEXT), CAST(? AS TEXT))",
                ((key, row) for key, row in Scan(old, table) if isinstance(key, bytes) and decoded(row)),
            )
        new.execute("COMMIT")
        return int(new.execute("SELECT count(*) FROM results WHERE key NOT LIKE 'proof %'").fetchone()[0])


def _refuse_foreign(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise InputError(f"{path}: this database is not a store of runs, so it was left alone")
    if (version := database.execute("PRAGMA user_version").fetchone()[0]) != FORMAT_VERSION:
        raise InputError(f"{path}: its format is version {version}, and this release reads {FORMAT_VERSION}")


def _is_damage(error: Exception) -> bool:
    """As opposed to a lock, a full disk or a lack of permission."""
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def _looks_like_a_store(path: Path) -> bool:
    """Judged by its bytes, since a file of the user's that was named by mistake must stay where it is."""
    with open(path, "rb") as file:
        start = file.read(1 << 16)
    if start[68:72] == _APPLICATION_ID.to_bytes(4):
        return True
    is_binary = b"\0" * 8 in start
    return is_binary and (_RESULTS.encode() in start or b'{"version": 1, "instance": ' in start)


@contextmanager
def _explained(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: cannot be used as a store of runs: {error}") from None
