"""Drawing the pages of a user's file. Call it only in a confined process."""

import io
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from zipfile import ZipFile

from PIL import Image, ImageChops
from pypdfium2 import PdfiumError

from approval.drawings.formats import DAMAGED, HEAD_BYTES, Unshowable, format_of
from approval.drawings.sources import Pdf, PdfPage, Picture, PicturePage, Size
from approval.drawings.text import index_numbers
from approval.drawings.tiles import LONGEST_SIDE, TILE, WHOLE_PAGE, DrawnPage, tile_name

MOST_PIXELS = 100_000_000  # Of the finest level. A0 has 65 million.
MOST_LEVELS = 3


def draw_pages(
    path: str, filename: str, first: int, last: int, seconds: float, progress: Callable[[DrawnPage], None]
) -> int | None:
    """Hands over page after page. After `seconds` it starts no more, and gives the number of the next."""
    pause_at, number = time.monotonic() + seconds, first
    with Path(path).open("rb") as file:
        kind = format_of(file.read(HEAD_BYTES), filename)
    try:
        source = Pdf(path) if kind == "PDF" else Picture(path, kind)
        if not source.page_count:
            raise Unshowable(DAMAGED)
        for number in range(first, min(source.page_count, last) + 1):
            if number > first and time.monotonic() > pause_at:
                return number
            progress(_drawn(source.page(number), number, source.page_count))
    except (PdfiumError, OSError, ValueError, SyntaxError, EOFError, TypeError):  # Pillow raises them all.
        raise Unshowable(DAMAGED if number == 1 else f"This file is damaged at page {number}.") from None
    return None


def _drawn(page: PdfPage | PicturePage, number: int, page_count: int) -> DrawnPage:
    longest = max(page.size)
    shown = LONGEST_SIDE if page.scalable else min(longest, LONGEST_SIDE)
    width, height = (max(1, round(side * shown / longest)) for side in page.size)
    levels = 0
    while (
        levels < MOST_LEVELS
        and shown << levels < longest
        and width * height * 4 ** (levels + 1) <= MOST_PIXELS
    ):
        levels += 1
    archive = io.BytesIO()
    with ZipFile(archive, "w") as images:
        images.writestr(f"{WHOLE_PAGE}.png", _png(page.strip((width, height), 0, height)))
        for level in range(1, levels + 1):
            for name, tile in _tiles(page, level, (width << level, height << level)):
                images.writestr(f"{name}.png", _png(tile))
    words = list(page.words())
    return DrawnPage(
        number, page_count, width, height, levels, words, index_numbers(words), archive.getvalue()
    )


def _tiles(page: PdfPage | PicturePage, level: int, size: Size) -> Iterator[tuple[str, Image.Image]]:
    """A row at a time, so that A0 never lies whole in memory."""
    for row, top in enumerate(range(0, size[1], TILE)):
        strip = page.strip(size, top, min(TILE, size[1] - top))
        for column, left in enumerate(range(0, size[0], TILE)):
            yield (
                tile_name(level, column, row),
                strip.crop((left, 0, min(left + TILE, size[0]), strip.height)),
            )


def _png(image: Image.Image) -> bytes:
    """Most drawings are grey, which is a third of the work."""
    if image.mode == "RGB":
        red, *others = image.split()
        if not any(ImageChops.difference(red, other).getbbox() for other in others):
            image = red
    content = io.BytesIO()
    image.save(content, "PNG", compress_level=3, icc_profile=None)
    return content.getvalue()
