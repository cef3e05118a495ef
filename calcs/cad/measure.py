"""From a model to its section table, with what was found on the way and how."""

import math
from collections.abc import Callable

import numpy as np

from calcs.blade.geometry import GeometryError
from calcs.blade.interpolation import Floats
from calcs.cad.axis import COORDINATE, STATED, Axis, centre_of, find_axis, tried
from calcs.cad.cylinders import Cylinders, Frame, wrapped
from calcs.cad.measured import SAME_SCALE, Finding, Measured
from calcs.cad.outline import STATIONS
from calcs.cad.settings import UNITS_MM, ModelSettings, Question, direction_text
from calcs.cad.span import Span, measure_span
from calcs.cad.table import lines_of, root_of, section_of
from calcs.cad.triangles import Mesh, read_mesh
from calcs.cad.turned import TurnedSurfaces
from calcs.errors import InputError

Progress = Callable[[int, int, str], None]
STEPS = 3

# Shares of the chord, below which the camber or the place of the thickness says nothing about the edges.
_TELLING_CAMBER, _TELLING_SHIFT = 0.002, 0.004
_USUAL_DIAMETERS_MM, _POSSIBLE_DIAMETERS_MM = (200, 12_000), (100, 15_000)
# How nearly, as a logarithm, a diameter must match the design's to tell its unit. A scale model in mm can
# come near by chance if it is read in inches or cm.
_FITS = {"mm": 0.4, "m": 0.4, "in": 0.02, "cm": 0.02}
# With fewer triangles on a blade, its facets cut off more than a hundredth or so of its thickness.
_COARSE = 4000
_UNLIKE = 0.03
_ROUNDED = 0.8  # the thickness at 1R over that at 0.99R


def measure_model(
    data: bytes,
    filename: str,
    settings: ModelSettings | None = None,
    diameter_m: float | None = None,
    progress: Progress = lambda done, total, note: None,
) -> Measured:
    """`diameter_m` is the design's, and helps to tell the unit.

    Raises `Question` for what the model does not tell, and `InputError` for a file that holds no blade.
    """
    progress(0, STEPS, "Reading the surfaces")
    return measure_mesh(read_mesh(data, filename), filename, settings, diameter_m, progress)


def measure_mesh(
    mesh: Mesh,
    filename: str,
    settings: ModelSettings | None = None,
    diameter_m: float | None = None,
    progress: Progress = lambda done, total, note: None,
) -> Measured:
    survey = _Survey(mesh, filename, settings or ModelSettings(), diameter_m)
    progress(1, STEPS, "Finding the shaft's axis")
    axis = survey.axis()
    progress(2, STEPS, "Measuring the sections")
    try:
        return survey.measured(axis)
    except GeometryError as error:
        raise InputError.at(filename, f"The blade cannot be measured, because {error}.") from None


class _Survey:
    def __init__(self, mesh: Mesh, name: str, settings: ModelSettings, diameter_m: float | None) -> None:
        self.mesh, self.name, self.settings = mesh, name, settings
        self.wanted_mm = diameter_m and 1000 * diameter_m
        self.surfaces = TurnedSurfaces(mesh)
        self.findings: list[Finding] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.scale_known = True

    def found(self, key: str, title: str, value: object, basis: str) -> None:
        self.findings.append(Finding(key, title, str(value), basis))

    def axis(self) -> Axis:
        if self.settings.axis:
            return self._stated_axis(np.array(self.settings.axis))
        axis = find_axis(self.mesh, self.surfaces)
        if axis and axis.basis == COORDINATE:
            # A blade that is turned about its spindle axis keeps its diameter, but has another pitch.
            letter = direction_text(axis.frame.ahead)[1]
            raise Question(
                self.name,
                "axis",
                "The model has no hub that shows the shaft's axis, and every section depends on it. It "
                f"could be the coordinate axis {letter}. If so, state {letter} as the axis. Otherwise state "
                "its direction and a point on it.",
            )
        if axis is None:
            raise Question(
                self.name,
                "axis",
                "The shaft's axis cannot be told from this model. Remove any nozzle, pod or rudder from it, "
                "or state the axis's direction and, unless it passes through the origin, a point on it.",
            )
        return axis

    def _stated_axis(self, direction: Floats) -> Axis:
        origin = self.settings.origin
        if origin is None:
            central = tried(self.mesh, Frame.about(centre_of(self.mesh), direction), STATED)
            if central and central.symmetric:
                return central
        if axis := tried(self.mesh, Frame.about(np.array(origin or (0.0, 0.0, 0.0)), direction), STATED):
            return axis
        raise Question(
            self.name,
            "origin" if origin is None else "axis",
            "Cylinders about the stated axis do not cut out the sections of a propeller. Check the axis's "
            "direction and the point on it, and remove any nozzle, pod or rudder from the model.",
        )

    def measured(self, axis: Axis) -> Measured:
        frame = self._pointing_ahead(axis)
        unit_mm, blades, hand = self._unit_mm(2 * axis.tip), self._blades(axis), self._hand(axis)
        span = measure_span(Cylinders(self.mesh, frame))
        turn, level, spindle_known = self._spindle(frame, span, axis)
        self._remark(span, axis)
        return Measured(
            name=self.name,
            format=self.mesh.format,
            triangles=len(self.mesh.faces),
            diameter_mm=float(f"{2 * axis.tip * unit_mm:.5g}"),
            blades=blades,
            hand=hand,
            sections=[section_of(cut, axis.tip, turn, level, unit_mm) for cut in span.cuts],
            root=root_of(span.root, unit_mm) if span.root else None,
            spindle_known=spindle_known,
            findings=self.findings,
            notes=self.notes,
            warnings=self.warnings,
            lines=lines_of(frame, span, turn, level),
            scale_known=self.scale_known,
        )

    def _pointing_ahead(self, axis: Axis) -> Frame:
        frame = axis.frame if axis.right_handed else axis.frame.mirrored()
        if self.settings.ahead:
            along = frame.ahead @ self.settings.ahead / math.hypot(*self.settings.ahead)
            if abs(along) < 0.2:
                text = f"The shaft lies along {direction_text(frame.ahead)}. Which way along it is ahead?"
                raise Question(self.name, "ahead", f"The stated direction lies across the shaft. {text}")
        signs = _signs_of_ahead(Cylinders(self.mesh, frame))
        if self.settings.ahead:
            sign, basis = math.copysign(1, along), STATED
            if set(signs.values()) == {-sign}:
                self.warnings.append(
                    f"Going by {' and '.join(signs)}, the leading edge is the other one than stated."
                )
        elif len(set(signs.values())) == 1:
            sign, basis = next(iter(signs.values())), f"from {' and '.join(signs)}"
        else:
            why = "their camber and their thickness disagree" if signs else "they are alike at both edges"
            raise Question(
                self.name,
                "ahead",
                f"The leading edge cannot be told from the sections, because {why}. State which way is "
                f"ahead: {direction_text(frame.ahead)} or {direction_text(-frame.ahead)}.",
            )
        frame = frame if sign > 0 else frame.reversed()
        nearest = frame.origin - (frame.origin @ frame.ahead) * frame.ahead
        through = self._point_text(nearest)
        self.found("axis", "Shaft's axis", f"{direction_text(frame.ahead)} through {through}", axis.basis)
        self.found("ahead", "Leading edge", f"ahead is {direction_text(frame.ahead)}", basis)
        return frame

    def _point_text(self, point: Floats) -> str:
        digits = 3 - math.floor(math.log10(self.mesh.width))
        return f"({', '.join(f'{round(part, digits) + 0.0:.10g}' for part in point.tolist())})"

    def _units(self) -> list[str]:
        stated = self.settings.unit or self.mesh.unit
        return [stated] if stated else list(UNITS_MM)

    def _unit_mm(self, diameter: float) -> float:
        sizes = {unit: diameter * UNITS_MM[unit] for unit in self._units()}
        wanted = self.wanted_mm
        fitting = [
            unit for unit, size in sizes.items() if wanted and abs(math.log(size / wanted)) < _FITS[unit]
        ]
        if len(sizes) == 1:
            [unit], basis = sizes, STATED if self.settings.unit else "converted from the unit in the file"
        elif fitting:
            unit, basis = fitting[0], "from the design's diameter"
        else:
            unit, basis = self._unit_by_size(diameter)
            self.scale_known = not wanted or not any(
                SAME_SCALE[0] < size / wanted < SAME_SCALE[1] for size in sizes.values()
            )
        self.found("unit", "Unit", f"{unit}, so the diameter is {sizes[unit] / 1000:.4g} m", basis)
        return UNITS_MM[unit]

    def _unit_by_size(self, diameter: float) -> tuple[str, str]:
        usual, possible = (
            [unit for unit in ("mm", "m", "in") if least <= diameter * UNITS_MM[unit] <= most]
            for least, most in (_USUAL_DIAMETERS_MM, _POSSIBLE_DIAMETERS_MM)
        )
        if len(possible) == 1:
            return possible[0], "from the size of a propeller"
        if possible and self.wanted_mm:
            return (usual or possible)[0], "assumed, since the model is scaled to the design's diameter"
        either = " or ".join(f"{diameter:.5g} {unit}" for unit in possible) or f"{diameter:.5g}"
        raise Question(
            self.name, "unit", f"The file names no unit. The diameter is {either}. State the unit."
        )

    def _blades(self, axis: Axis) -> int | None:
        counted, stated = axis.blades if axis.symmetric else None, self.settings.blades
        if stated and stated < axis.blades:
            raise Question(
                self.name, "blades", f"The model has {axis.blades} blades, but {stated} are stated."
            )
        if stated and counted and stated != counted:
            self.warnings.append(f"The model has {counted} evenly spaced blades, but {stated} are stated.")
        if stated or counted:
            self.found("blades", "Blades", stated or counted, STATED if stated else "counted")
        else:
            self.found("blades", "Blades", "as in the design", f"the model holds only {axis.blades}")
        return stated or counted

    def _hand(self, axis: Axis) -> str:
        hand, stated = "right" if axis.right_handed else "left", self.settings.hand
        if stated and stated != hand:
            self.warnings.append(
                f"The model is {hand}-handed, so it is the mirror image of the stated propeller. Both have "
                "the same sections."
            )
        self.found("hand", "Hand", f"{stated or hand}-handed", STATED if stated else "from the helix")
        return stated or hand

    def _spindle(self, frame: Frame, span: Span, axis: Axis) -> tuple[float, float, bool]:
        """The angle and axial place of the line from which skew and rake count, and whether it is known."""
        inner = span.cuts[0]

        def through_root(points: list[Floats], share: float = 0.5) -> tuple[float, float] | None:
            count, places = axis.blades if axis.symmetric else 1, []
            for up, side, level in (frame.local(point) for point in points):
                turn = inner.turn + wrapped((math.atan2(side, up) - inner.turn) * count) / count
                off = math.hypot((turn - inner.turn) * inner.radius, level - inner.axial)
                places.append((off, turn, float(level)))
            return min(places)[1:] if places and min(places)[0] < share * inner.chord else None

        def crossing(lines: list[Frame]) -> list[Floats]:
            """A point either side of the shaft, on each line that meets its axis at a right angle."""
            points = []
            for line in lines:
                near = line.origin + ((frame.origin - line.origin) @ line.ahead) * line.ahead
                if (
                    abs(line.ahead @ frame.ahead) < 0.005
                    and np.hypot(*frame.local(near)[:2]) < 0.002 * axis.tip
                ):
                    points += [near + axis.tip * line.ahead, near - axis.tip * line.ahead]
            return points

        coordinates = [Frame.about(np.zeros(3), direction) for direction in np.eye(3)]
        if self.settings.spindle:
            place, basis = through_root([np.array(self.settings.spindle)]), STATED
            if place is None:
                text = "The line from the shaft to the stated point misses the middle of the blade's root."
                raise Question(self.name, "spindle", f"{text} State a point on the spindle axis.")
        elif place := through_root(crossing(self.surfaces.of_patches)):
            basis = "from the blade's foot"
        elif place := through_root(crossing(coordinates), share=0.12):
            basis = "assumed, since a coordinate axis passes through the middle of the root"
        else:
            basis = "assumed, at mid-chord of the innermost section"
        turn, level = place or (inner.turn, inner.axial)
        point = self._point_text(frame.point(axis.tip, turn, level))
        self.found("spindle", "Spindle axis", f"through {point}", basis)
        return turn, level, not basis.startswith("assumed")

    def _remark(self, span: Span, axis: Axis) -> None:
        if span.root:
            self.notes.append(
                f"The root fillet ends at {span.root.radius / axis.tip:.3f}R. Inside that radius the table "
                "continues the blade without its fillet. That part is an estimate, and is nowhere thicker "
                "or wider than the model."
            )
        else:
            self.notes.append("No root fillet was found, so no root section is proposed.")
        if span.cuts[-1].thickness < _ROUNDED * span.cuts[-3].thickness:
            self.notes.append(
                "The tip is rounded, so the thickness at 1R comes out low. If the check of the edges fails "
                "at the tip, declare the table and send the model for comparison."
            )
        local = axis.frame.local(self.mesh.vertices)
        outside = np.hypot(local[:, 0], local[:, 1]) > span.cuts[0].radius
        if (count := int(outside[self.mesh.faces].all(axis=1).sum()) // axis.blades) < _COARSE:
            self.warnings.append(
                f"The mesh is coarse, with {count:,} triangles on a blade, so the thicknesses may be wrong "
                "by several per cent. Export a finer mesh, or a STEP file."
            )
        if span.unlike > _UNLIKE:
            self.warnings.append(
                f"The blades differ in thickness by up to {100 * span.unlike:.0f} %. The table is that of "
                "the blade which falls furthest short."
            )


def _signs_of_ahead(cylinders: Cylinders) -> dict[str, float]:
    """Sections arch towards the back, and are fuller towards the leading edge. 1 is the frame's own way."""
    cuts = [cut for radius in (0.55, 0.65, 0.75, 0.85) for cut in cylinders.sections(radius)]
    camber = np.median([np.trapezoid(cut.back + cut.face, STATIONS) / 2 / cut.chord for cut in cuts])
    thickness = np.array([cut.back - cut.face for cut in cuts])
    shift = np.median(
        np.trapezoid(thickness * (0.5 - STATIONS), STATIONS) / np.trapezoid(thickness, STATIONS)
    )
    signs = (("the camber", camber, _TELLING_CAMBER), ("the thickest point", shift, _TELLING_SHIFT))
    return {name: math.copysign(1, value) for name, value, least in signs if abs(value) > least}
