"""Mathematics as shapes, from the same tree as the pages' MathML."""

from collections.abc import Sequence

from approval.reports.drawn.shapes import Line, Shape, letters
from approval.reports.mathematics import EQUALS, Fenced, Fraction, Part, Power, Root, Row, Sign

SIZE = 9.5
SMALL = 0.72  # of an exponent or an index
AXIS = 0.3  # the height of a fraction's bar
_SPACES = {"=": 0.3, "+": 0.22, "−": 0.22, "·": 0.16, "×": 0.12}


def shape_of(part: Part, size: float = SIZE) -> Shape:
    match part:
        case Sign(text, _, index):
            shape = letters(text, size)  # Upright, since this font's italic a looks like an alpha.
            return shape.put(letters(index, SMALL * size), shape.width, 0.2 * size) if index else shape
        case Row(parts):
            return _row(parts, size)
        case Fraction(above, below):
            return _fraction(shape_of(above, size), shape_of(below, size), size)
        case Root(inner):
            return _root(shape_of(inner, size), size)
        case Power(base, exponent):
            shape, raised = shape_of(base, size), shape_of(exponent, SMALL * size)
            lift = max(0.4 * size, shape.ascent - 0.42 * size, raised.descent + 0.2 * size)
            return shape.put(raised, shape.width + 0.03 * size, -lift)
        case Fenced(inner, fences):
            shape = shape_of(inner, size)
            opening, closing = (_fence(fence, shape, size) for fence in fences)
            return opening.beside(shape).beside(closing)


def _row(parts: Sequence[Part], size: float) -> Shape:
    row = Shape()
    for place, part in enumerate(parts):
        sign = part.text if isinstance(part, Sign) and part.kind == "operator" else ""
        # A minus at the start of a term belongs to it.
        leads = not place or parts[place - 1] == Sign(",", "operator")
        space = 0 if leads else _SPACES.get(sign, 0) * size
        row.beside(shape_of(part, size), space)
        row.width += 0.25 * size if sign == "," else space
    return row


def _fraction(above: Shape, below: Shape, size: float) -> Shape:
    width, bar, gap = max(above.width, below.width) + 0.4 * size, -AXIS * size, 0.12 * size
    shape = Shape(width, marks=[Line(0.08 * size, bar, (width - 0.16 * size,))])
    shape.put(above, (width - above.width) / 2, bar - gap - above.descent)
    return shape.put(below, (width - below.width) / 2, bar + 1.5 * gap + below.ascent)


def _root(inner: Shape, size: float) -> Shape:
    top, hook = inner.ascent + 0.15 * size, 0.45 * size
    steps = (
        complex(0.13 * size, -0.08 * size),
        complex(0.2 * size, hook + 0.08 * size),
        complex(0.27 * size, -inner.descent - top),
        inner.width + 0.2 * size,
    )
    shape = Shape(inner.width + 0.85 * size, top + 0.5, marks=[Line(0, inner.descent - hook, steps)])
    return shape.put(inner, 0.7 * size)


def _fence(character: str, inner: Shape, size: float) -> Shape:
    shape = letters(character, size)
    if inner.height > 1.35 * size:
        stretch = inner.height / (0.92 * size)  # A bracket reaches from 0.74 above the line to 0.18 below.
        shape.marks = [shape.marks[0]._replace(y=inner.descent - 0.18 * size * stretch, stretch=stretch)]  # type: ignore[call-arg]
    return shape


def equation(symbol: Sign, sides: Sequence[Part], result: Shape, room: float) -> Shape:
    """`symbol = side = result`, broken before an equals sign, and made smaller if that is not enough."""
    shape, line = Shape(), shape_of(symbol)
    indent, space = line.width, _SPACES["="] * SIZE
    equals = shape_of(EQUALS)
    most = room - indent - equals.width - 2 * space
    for side in (*(_fitted(side, most) for side in sides), result):
        if line.width + equals.width + 2 * space + side.width > room and line.width > indent:
            shape = shape.below(line, 3) if shape.marks else line
            line = Shape(indent)
        line.beside(equals, space).beside(side, space)
    return shape.below(line, 3) if shape.marks else line


def _fitted(part: Part, room: float) -> Shape:
    shape = shape_of(part)
    return shape if shape.width <= room else shape_of(part, SIZE * room / shape.width)
