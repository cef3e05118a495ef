"""Where each dimension lies on the sketches in `templates/design_form/sketches`. A point is x + yj."""

from dataclasses import dataclass
from string import ascii_uppercase

_SHORT = 40  # A dimension below this has its letter beside it, and its arrows outside.


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


@dataclass(frozen=True)
class Dimension:
    """From `start` to `end`, drawn `aside` from them."""

    key: str
    start: complex
    end: complex
    aside: complex = 0

    @property
    def letter(self) -> str:
        return LETTERS[self.key]

    @property
    def _along(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)

    @property
    def _is_short(self) -> bool:
        return abs(self.end - self.start) < _SHORT

    @property
    def label_at(self) -> complex:
        point = self.end + 22 * self._along if self._is_short else (self.start + self.end) / 2
        return complex(round((point + self.aside).real), round((point + self.aside).imag))

    @property
    def lines(self) -> str:
        beyond = 13 * self._along * self._is_short
        line = f"M{_xy(self.start + self.aside - beyond)}L{_xy(self.end + self.aside + beyond)}"
        return line + "".join(f"M{_xy(point)}l{_xy(self.aside)}" for point in (self.start, self.end))

    @property
    def arrows(self) -> str:
        inward = self._along * (-1 if self._is_short else 1)
        return "".join(
            f"M{_xy(tip + self.aside)}l{_xy(way * (7 + 2.5j))}l{_xy(way * -5j)}z"
            for tip, way in ((self.start, inward), (self.end, -inward))
        )


@dataclass(frozen=True)
class Sketch:
    drawing: str
    description: str
    dimensions: tuple[Dimension, ...]

    @property
    def template(self) -> str:
        return f"design_form/sketches/{self.drawing}.svg"


def _sketch(
    block: str, drawing: str, description: str, *rows: tuple[str, complex, complex, complex]
) -> dict[str, Sketch]:
    dimensions = tuple(Dimension(f"{block}.{key}", *points) for key, *points in rows)
    return {block: Sketch(drawing, description, dimensions)}


_FOOT = "A section through the blade's foot, and its flange seen from the tip"

SKETCHES = {
    **_sketch(
        "propeller",
        "propeller",
        "The propeller seen from the side",
        ("diameter_m", 380 + 10j, 380 + 190j, -130),
        ("hub_diameter_m", 380 + 70j, 380 + 130j, -90),
    ),
    **_sketch(
        "blade.root",
        "root",
        "The root of the blade, just outside the fillet, and the section there",
        ("radius_mm", 205 + 190j, 205 + 82j, 105),
        ("chord_mm", 430 + 105j, 690 + 105j, 55j),
        ("thickness_mm", 530 + 78j, 530 + 124j, 0),
    ),
    **_sketch(
        "bolts",
        "foot",
        _FOOT,
        ("pitch_circle_mm", 504 + 110j, 656 + 110j, -104j),
        ("shank_diameter_mm", 248 + 100j, 236 + 100j, 0),
        ("flange_radius_mm", 300 + 200j, 300 + 70j, 90),
    ),
    **_sketch(
        "pins",
        "foot",
        _FOOT,
        ("pitch_circle_mm", 580 + 64j, 580 + 156j, 125),
        ("diameter_mm", 570 + 156j, 590 + 156j, 0),
    ),
    **_sketch(
        "bearing",
        "foot",
        _FOOT,
        ("bore_mm", 115 + 110j, 265 + 110j, 52j),
        ("breadth_mm", 265 + 110j, 298 + 110j, 72j),
        ("collar_thickness_mm", 80 + 70j, 80 + 110j, -68),
        ("radius_mm", 282 + 200j, 282 + 90j, 108),
        ("crank_disc.thickness_mm", 98 + 110j, 98 + 138j, 0),
        ("blade_flange.thickness_mm", 86 + 70j, 86 + 46j, 0),
        ("seal_groove.depth_mm", 106 + 70j, 106 + 58j, 6),
    ),
    **_sketch(
        "mechanism",
        "mechanism",
        "The crank seen along the spindle axis, a section through the crank pin, and the servo cylinder",
        ("crank_radius_mm", 100 + 135j, 130 + 65j, 0),
        ("crank_angle_deg", 100 + 8j, 152 + 14j, 0),
        ("crank_pin.diameter_mm", 333 + 90j, 377 + 90j, 0),
        ("crank_pin.height_mm", 333 + 50j, 333 + 122j, -92),
        ("slide_block.breadth_mm", 152 + 38j, 152 + 92j, 45),
        ("slide_block.height_mm", 400 + 66j, 400 + 122j, 47),
        ("retaining_wall.thickness_mm", 310 + 132j, 282 + 132j, 45j),
        ("retaining_wall.height_mm", 428 + 58j, 428 + 132j, 47),
        ("rod.diameter_mm", 540 + 80j, 540 + 124j, -22),
        ("rod.bore_mm", 572 + 110j, 572 + 94j, 0),
        ("servo.bore_mm", 705 + 44j, 705 + 160j, 0),
        ("servo.wall_mm", 630 + 44j, 630 + 30j, 0),
        ("rod.eccentricity_mm", 497 + 94j, 497 + 176j, 0),
    ),
    **_sketch(
        "mechanism.servo.ends",
        "cylinder_ends",
        "A flat end and a dished end of the servo cylinder",
        ("thickness_mm", 236 + 75j, 270 + 75j, 0),
        ("crown_radius_mm", 550.5 + 105j, 640 + 129j, 0),
        ("knuckle_radius_mm", 587.8 + 77j, 604 + 34j, 0),
    ),
    **_sketch(
        "fitting",
        "fitting",
        "A boss on a cone, and a boss bolted to the shaft's flange",
        ("boss.diameter_mm", 90 + 30j, 90 + 160j, -60),
        ("boss.bore_mm", 440 + 70j, 440 + 120j, -22),
        ("cone.diameter_mm", 180 + 60j, 180 + 130j, 0),
        ("cone.bore_mm", 320 + 105j, 320 + 85j, 0),
        ("cone.length_mm", 90 + 160j, 270 + 160j, 20j),
        ("bolts.pitch_circle_mm", 592 + 42j, 592 + 148j, 125),
        ("bolts.shank_diameter_mm", 530 + 47j, 530 + 37j, 0),
        ("pins.pitch_circle_mm", 570 + 61j, 570 + 129j, 112),
        ("pins.diameter_mm", 546 + 135j, 546 + 123j, 0),
    ),
}
LETTERS = {
    dimension.key: letter
    for sketch in SKETCHES.values()
    for dimension, letter in zip(sketch.dimensions, ascii_uppercase, strict=False)
}
