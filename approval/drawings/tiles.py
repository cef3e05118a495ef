"""How a page is cut up, so that a browser loads only what it shows.

Level 0 is the whole page in one image. Each further level doubles both sides, and is cut into square tiles.
All images of a page lie in one ZIP archive.
"""

from typing import NamedTuple

from approval.drawings.text import Box, Word

WHOLE_PAGE = "page"
LONGEST_SIDE = 2400  # Of level 0, in pixels.
TILE = 1200


def tile_name(level: int, column: int, row: int) -> str:
    return f"{level}-{column}-{row}"


class DrawnPage(NamedTuple):
    number: int
    page_count: int
    width: int  # Of level 0.
    height: int
    levels: int  # Beyond level 0.
    words: list[Word]
    numbers: dict[str, list[Box]]
    archive: bytes
