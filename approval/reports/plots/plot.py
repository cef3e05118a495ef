"""One plot, as pages and the report know it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH_MM = 174  # the report's text block
Drawing = tuple[bytes, set[str]]  # a PNG in RGB, and its characters that no font has


@dataclass(frozen=True)
class Plot:
    """`name` is part of an address: lower-case letters, digits and hyphens.

    `draw` gets an empty figure in the house style, and puts no title on it. A module that makes plots imports
    matplotlib only inside `draw`, because pages list plots without drawing them.
    """

    name: str
    title: str
    caption: str
    draw: Callable[["Figure"], None]
    height_mm: float = 80
    on_result_page: bool = True  # False where its subject has a page of its own
