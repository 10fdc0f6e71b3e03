"""Reads what can be read of an SQLite table, stepping over damaged pages."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

_HIGHEST_ROWID = 2**40
_UNREADABLE = (sqlite3.DatabaseError, UnicodeDecodeError)  # SQLite's message may quote the damage


class Scan:
    """Iterates over the (key, value) rows that can be reached. Afterwards `whole` says whether that was all."""

    def __init__(self, database: sqlite3.Connection, table: str) -> None:
        self.whole = True
        self._database, self._table = database, table

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        last = 0
        while True:
            try:
                for rowid, key, value in self._after(last):
                    if rowid <= last:
                        raise sqlite3.DatabaseError("rows are out of order")
                    last = rowid
                    yield key, value
                return
            except _UNREADABLE as error:
                if "no such table" in str(error):
                    return
                self.whole = False
            following = self._next_readable(last)
            if following is None:
                return
            yield from self._one_by_one(range(last + 1, following + 1))
            last = following

    def _after(self, rowid: int, most: int = -1) -> sqlite3.Cursor:
        query = f"SELECT rowid, * FROM {self._table} WHERE rowid > ? ORDER BY rowid LIMIT ?"
        return self._database.execute(query, (rowid, most))

    def _next_readable(self, last: int) -> int | None:
        """Probes in steps that grow slowly, as it is not known how many rows the damage covers."""
        skipped = 0
        while skipped < _HIGHEST_ROWID:
            with suppress(*_UNREADABLE):
                row = self._after(last + skipped, 1).fetchone()
                if row is None or row[0] > last:
                    return row and int(row[0])
            skipped += 1 + skipped // 64
        return None

    def _one_by_one(self, rowids: range) -> Iterator[tuple[Any, Any]]:
        """The rows that a probe stepped over: backwards, until the damage is met."""
        rows, query = [], f"SELECT rowid, * FROM {self._table} WHERE rowid < ? ORDER BY rowid DESC LIMIT 1"
        with suppress(*_UNREADABLE):
            while (row := self._database.execute(query, (rowids.stop,)).fetchone()) and row[0] in rowids:
                rows.append(row[1:])
                rowids = range(rowids.start, row[0])
        yield from reversed(rows)
