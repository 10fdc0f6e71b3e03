"""Finished runs and proofs in an SQLite file."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hvrpcr.formats.files import PathLike
from hvrpcr.problem.errors import InputError
from hvrpcr.problem.result import Result

FORMAT_VERSION = 1
_APPLICATION_ID = 0x48565250  # "HVRP"


class Store:
    """One table, `results`, holds a result's JSON under each key. Every write is committed at once."""

    def __init__(self, path: PathLike) -> None:
        self._path = Path(path)
        with self._explained():
            self._database = sqlite3.connect(path, timeout=60, isolation_level=None)
        try:
            with self._explained():
                self._prepare()
        except InputError:
            self.close()
            raise

    def _prepare(self) -> None:
        execute = self._database.execute
        execute("BEGIN IMMEDIATE")
        if not execute("SELECT 1 FROM sqlite_master").fetchone():
            execute("CREATE TABLE results (key TEXT PRIMARY KEY, result TEXT NOT NULL)")
            execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        execute("COMMIT")
        if execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise InputError(f"{self._path}: this database is not a store of runs, so it was left alone")
        if (version := execute("PRAGMA user_version").fetchone()[0]) != FORMAT_VERSION:
            raise InputError(
                f"{self._path}: its format is version {version}, and this release reads {FORMAT_VERSION}"
            )
        execute("PRAGMA journal_mode = WAL")
        execute("PRAGMA synchronous = NORMAL")

    def get(self, key: str) -> Result | None:
        with self._explained():
            row = self._database.execute("SELECT result FROM results WHERE key = ?", (key,)).fetchone()
            return Result.from_dict(json.loads(row[0])) if row else None

    def put(self, key: str, result: Result) -> None:
        with self._explained():
            self._database.execute("REPLACE INTO results VALUES (?, ?)", (key, json.dumps(result.to_dict())))

    def forget(self, keys: Iterable[str]) -> None:
        with self._explained():
            self._database.execute("BEGIN")
            self._database.executemany("DELETE FROM results WHERE key = ?", ((key,) for key in keys))
            self._database.execute("COMMIT")

    def close(self) -> None:
        self._database.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, json.JSONDecodeError, KeyError, TypeError) as error:
            raise InputError(f"{self._path}: cannot be used as a store of runs: {error}") from None
