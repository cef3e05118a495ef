"""Draws a plot as a PNG. Dense plots cost no more to show or print than sparse ones."""

import io
import math
import textwrap
import threading
from collections.abc import Callable
from functools import cache

import matplotlib
from matplotlib import rcsetup, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from approval.reports.plots import lettering, style
from approval.reports.plots.plot import WIDTH_MM, Plot

DPI = 200
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_one_at_a_time = threading.Lock()  # matplotlib's settings and font objects belong to the whole process


def draw_png(plot: Plot) -> tuple[bytes, set[str]]:
    """The picture, and its characters that no font has."""
    image, missing = _draw(plot.draw, plot.height_mm)
    return _png(image), missing


def with_note(png: bytes, note: str) -> bytes:
    """The picture with a note below it."""
    lines = textwrap.wrap(note, 125, break_on_hyphens=False)

    def write(figure: Figure) -> None:
        figure.text(0.01, 0.5, "\n".join(lines), va="center", fontsize=8)

    above, (below, _) = Image.open(io.BytesIO(png)), _draw(write, 3 + 3.6 * len(lines))
    both = Image.new("RGB", (above.width, above.height + below.height), "white")
    both.paste(above)
    both.paste(below, (0, above.height))
    return _png(both)


def _draw(draw: Callable[[Figure], None], height_mm: float) -> tuple[Image.Image, set[str]]:
    with _one_at_a_time, matplotlib.rc_context(_settings()):
        figure = Figure(figsize=(WIDTH_MM / 25.4, height_mm / 25.4), dpi=DPI, layout="constrained")
        canvas = FigureCanvasAgg(figure)
        draw(figure)
        _label_log_axes(figure)
        missing = lettering.make_printable(figure)
        canvas.draw()
        image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
    return image, missing


def _png(image: Image.Image) -> bytes:
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=1)
    return png.getvalue()


@cache
def _settings() -> dict:
    return {
        **style.SETTINGS,
        "font.family": lettering.own_families(),
        "axes.prop_cycle": rcsetup.cycler(color=style.SERIES),
    }


def _label_log_axes(figure: Figure) -> None:
    """matplotlib's own labels go through its maths parser, which the style switches off."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
                low, high = sorted(axis.get_view_interval())
                plain = low >= 1e-3 and high <= 1e5
                if high < 400 * low:
                    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
                axis.set_major_formatter("{x:g}" if plain else _power_of_ten)
            if isinstance(axis.get_minor_formatter(), ticker.LogFormatter):
                axis.set_minor_locator(ticker.NullLocator())


def _power_of_ten(value: float, _position: float) -> str:
    if value <= 0:
        return f"{value:g}"
    exponent = math.floor(math.log10(value) + 1e-9)
    factor = f"{value / 10**exponent:.3g}·".removeprefix("1·")
    return f"{factor}10{str(exponent).translate(_RAISED)}"
