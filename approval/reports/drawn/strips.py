"""Hands shapes and plots to WeasyPrint as pictures, through its cache of images.

This is the one module that knows WeasyPrint's inner workings: what it asks of a picture, and its fonts.
"""

import struct
from collections.abc import Callable
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from approval.reports import fonts
from approval.reports.drawn.shapes import WIDTH, Letters, Line, Shape, glyphs, letters
from approval.reports.plots.plot import WIDTH_MM, Drawing, Plot

Drawings = Callable[[], dict[str, Drawing]]  # by the name of the plot
_PIXELS = 4 / 3  # of CSS, in a point


class Strips:
    """All that one document draws for itself, by the names under which its HTML shows them."""

    def __init__(self) -> None:
        self._shapes: dict[str, Shape] = {}
        self._plots: dict[str, Plot] = {}

    def of_shape(self, shape: Shape, **attributes: str) -> str:
        self._shapes[name := f"strip-{len(self._shapes)}"] = shape
        more = "".join(f' {key.strip("_")}="{escape(text)}"' for key, text in attributes.items() if text)
        return f'<img src="{name}"{more}>'

    def of_plot(self, plot: Plot) -> str:
        self._plots[name := f"plot-{len(self._plots)}"] = plot
        return f'<img src="{name}" alt="{escape(plot.title)}">'

    def pictures(self, base: str, pages: dict[str, int], drawings: Drawings) -> dict[str, Any]:
        """The layout needs only sizes: `pages`, by anchor, is filled after it, and `drawings` comes last."""
        pen = _Pen(pages)
        return {base + name: _Strip(shape, pen) for name, shape in self._shapes.items()} | {
            base + name: _Picture(name, plot, drawings) for name, plot in self._plots.items()
        }

    def drawings(self, draw: Callable[[Plot], Drawing]) -> dict[str, Drawing]:
        return {plot.name: draw(plot) for plot in self._plots.values()}


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour[1:]))


class _Pen:
    """Writes marks as PDF operators, in the fonts that WeasyPrint embeds for the rest of the text."""

    def __init__(self, pages: dict[str, int]) -> None:
        self._pages = pages
        self._fonts: dict[Path, Any] = {}

    def write(self, mark: Letters | Line, stream: Any, style: Any) -> str:
        if isinstance(mark, Line):
            at = complex(mark.x, mark.y)
            path = "".join(f"{(at := at + step).real:.2f} {at.imag:.2f} l " for step in mark.steps)
            return f"{_rgb(mark.colour)} RG {mark.thickness:.2f} w {mark.x:.2f} {mark.y:.2f} m {path}S"
        text, x = mark.text, mark.x
        if mark.page_of:
            text = str(self._pages.get(mark.page_of, "–"))
            x -= letters(text, mark.size, mark.font).width
        if mark.font not in self._fonts:
            self._fonts[mark.font] = _embedded(mark.font, stream, style)
        font, known, codes = self._fonts[mark.font], glyphs(mark.font), ""
        for character in text:
            glyph, width = known[character]
            if glyph not in font.widths:
                font.widths[glyph], font.to_unicode[glyph] = round(1000 * width), character
            codes += f"{glyph:04x}"
        place = f"1 0 0 {-mark.stretch:.3f} {x:.2f} {mark.y:.2f} Tm"
        return f"BT {_rgb(mark.colour)} rg /{font.hash} {mark.size:.2f} Tf {place} <{codes}> Tj ET"


def _embedded(path: Path, stream: Any, style: Any) -> Any:
    from weasyprint.text.line_break import Layout

    style = style.copy()
    family, style["font_weight"] = fonts.FACES[path]
    style["font_family"] = (family,)
    layout = Layout(style)
    layout.set_text("x")
    line, _ = layout.get_first_line()
    font, _ = stream.add_font(line.runs[0].data.item.analysis.font)
    if bytes(font.file_content) != path.read_bytes():  # The glyphs' numbers would then give other letters.
        raise RuntimeError(f"The typesetter did not take the font {path.name} for {family}.")
    return font


class _Strip:
    def __init__(self, shape: Shape, pen: _Pen) -> None:
        self._shape, self._pen = shape, pen

    def get_intrinsic_size(self, *_: object) -> tuple[float, float, None]:
        return self._shape.width * _PIXELS, self._shape.height * _PIXELS, None

    def draw(self, stream: Any, _width: float, _height: float, style: Any) -> None:
        stream.transform(a=_PIXELS, d=_PIXELS, f=self._shape.ascent * _PIXELS)
        stream.set_alpha(1, stroke=True)
        stream.stream.append(
            "\n".join(self._pen.write(mark, stream, style) for mark in self._shape.marks).encode()
        )


class _Picture:
    """A plot's PNG goes into the PDF as it is. WeasyPrint would unpack it and pack it again."""

    def __init__(self, name: str, plot: Plot, drawings: Drawings) -> None:
        self.id, self._plot, self._drawings = name, plot, drawings

    def get_intrinsic_size(self, *_: object) -> tuple[float, float, float]:
        ratio = WIDTH_MM / self._plot.height_mm
        return WIDTH * _PIXELS, WIDTH * _PIXELS / ratio, ratio

    def draw(self, stream: Any, width: float, height: float, _style: Any) -> None:
        name = stream.add_image(self, False, 1)
        stream.transform(width, 0, 0, -height, 0, height)
        stream.draw_x_object(name)

    def get_x_object(self, *_: object) -> Any:
        import pydyf

        png, at, data = self._drawings()[self._plot.name][0], 8, []
        while at < len(png):
            length, kind = struct.unpack_from(">I4s", png, at)
            if kind == b"IDAT":
                data.append(png[at + 8 : at + 8 + length])
            at += length + 12
        width, height = struct.unpack_from(">II", png, 16)
        entries = {
            "Type": "/XObject",
            "Subtype": "/Image",
            "Width": width,
            "Height": height,
            "ColorSpace": "/DeviceRGB",
            "BitsPerComponent": 8,
            "Interpolate": "false",
            "Filter": "/FlateDecode",
            "DecodeParms": pydyf.Dictionary({"Predictor": 15, "Columns": width, "Colors": 3}),
        }
        return pydyf.Stream([b"".join(data)], entries)
