"""A blade table's columns to millimetres, whether they are ratios, lengths or angles."""

from dataclasses import dataclass, field

import numpy as np

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.blades.blade_file import pitch_angle, skew_from_angle
from calcs.readers.blades.headings import RATIO, Heading
from calcs.readers.meanings import HOW_TO_SAY, ColumnFault
from calcs.readers.table import Column
from calcs.readers.text import quoted

_DENOMINATORS = {"D": "the diameter", "R": "the propeller's radius", "c": "the chord"}
_ANGULAR = ("pitch", "skew", "rake", "total rake")
_EXAMPLES = {
    "radius": "r/R, r (mm) or r (m)",
    "chord": "c/D, chord (mm) or chord (m)",
    "thickness": "t/c, t/D or thickness (mm)",
    "pitch": "P/D, pitch (mm) or pitch (deg)",
    "skew": "skew (deg) or skew (mm)",
    "leading edge": "leading edge (mm)",
    "rake": "rake/D, rake/R, rake (mm) or rake (deg)",
    "total rake": "total rake/D or total rake (mm)",
    "camber": "f/c or camber (mm)",
}


def examples(quantity: str) -> str:
    return _EXAMPLES[quantity]


@dataclass
class Measure:
    """One column. `form` is "D", "R" or "c" for a ratio, else "mm", "m" or "deg"; None until settled."""

    column: Column
    heading: Heading
    unit: str | None
    values: np.ndarray
    form: str | None = None
    settled_by: str = ""

    def __post_init__(self) -> None:
        quantity, over = self.heading.quantity, self.heading.over
        if over == "c" and quantity in ("radius", "chord"):
            raise self.unclear()
        if over == RATIO:
            self.convert("c", "")
            # Below these, the values could also be over the diameter.
            most = np.abs(self.values).max()
            if most and most < {"thickness": 0.08, "camber": 0.012}.get(quantity, np.inf):
                raise self.unclear()
        elif over:
            self.convert(over, "")
        elif self.unit and units.kind_of(self.unit) == "angle" and quantity in _ANGULAR:
            self.convert("deg", "deg")
        elif self.unit and units.kind_of(self.unit) != "ratio" and not self.heading.is_angle:
            self.convert("mm", "mm")
        elif self.unit and (self.heading.is_angle or units.factor(self.unit, "") != 1):
            if quantity != "radius":
                raise self.unclear()
            self.convert("R", "")

    def convert(self, form: str, unit: str) -> None:
        scale = units.factor(self.unit or unit, unit)
        if scale is None:
            raise self.unclear()
        self.form, self.values = form, self.values * scale

    def unclear(self) -> InputError:
        name = quoted(self.column.heading)
        unit = f" with the unit {quoted(self.unit)}" if self.unit else ""
        message = (
            f"The file does not show how {name}{unit} is measured. Name the column "
            f"{examples(self.heading.quantity)}, or {HOW_TO_SAY}."
        )
        return InputError([ColumnFault(self.column.place, message)])

    @property
    def meaning(self) -> str:
        quantity = self.heading.quantity
        name = "distance to the leading edge" if quantity == "leading edge" else quantity
        if self.form in _DENOMINATORS:
            how = f"divided by {_DENOMINATORS[self.form]}" + (f", in {self.unit}" if self.unit else "")
        else:
            how = f"{'as an angle ' if self.form == 'deg' else ''}in {self.unit or self.form}"
        return f"{name} {how}" + (f" (no unit is given; {self.settled_by})" if self.settled_by else "")


@dataclass
class Frame:
    """What is known of the blade so far, in mm. Each quantity is read with the help of those before it."""

    diameter: float
    known: dict[str, np.ndarray] = field(default_factory=dict)
    has_lengths: bool = False  # whether the chord is a length and not a ratio

    def millimetres(self, measure: Measure) -> np.ndarray:
        if measure.form is None:
            measure.form, measure.settled_by = self._settle(measure)
        return self._as(measure.heading.quantity, measure.form, measure.values)

    def _as(self, quantity: str, form: str, values: np.ndarray) -> np.ndarray:
        if form == "c":
            return values * self.known["chord"]
        if form != "deg":
            return values * {"mm": 1, "m": 1000, "D": self.diameter, "R": self.diameter / 2}[form]
        radius = self.known["radius"]
        if quantity == "skew":
            return skew_from_angle(values, self.known["pitch"], radius)
        return (2 * np.pi if quantity == "pitch" else 1) * radius * np.tan(np.radians(values))

    def skew_induced_rake(self) -> np.ndarray:
        return self.known.get("skew", 0) * np.sin(pitch_angle(self.known["pitch"], self.known["radius"]))

    def _settle(self, measure: Measure) -> tuple[str, str]:
        """A column without a unit is taken only where the rest of the file leaves one reading."""
        quantity, values = measure.heading.quantity, measure.values
        most = float(np.abs(values).max())
        if most == 0:
            return "mm", "all its values are 0"
        if quantity == "pitch":
            forms = ("deg",) if measure.heading.is_angle else ("D", "mm", "m", "deg")
            fitting = [form for form in forms if self._is_pitch(form, values)]
            if len(fitting) == 1:
                return fitting[0], "no other unit gives a possible pitch"
        elif measure.heading.is_angle:
            if 1.6 < most < 90:
                return "deg", "the values are too large for radians"
        elif quantity in ("skew", "rake", "total rake"):
            if self.has_lengths and most > 90:
                return "mm", "the values are too large for degrees"
            if quantity == "skew" and not self.has_lengths and 1.6 < most < 90:
                return "deg", "the table has no lengths, and the values are too large for a ratio"
        elif self._is_millimetres(quantity, most):
            return "mm", "no other unit fits the diameter"
        raise measure.unclear()

    def _is_pitch(self, form: str, values: np.ndarray) -> bool:
        if form == "deg" and not (values[np.argmax(self.known["radius"])] < 0.8 * values.max() < 72):
            return False
        ratios = self._as("pitch", form, values) / self.diameter
        return bool(0.3 <= np.median(ratios) <= 2.5)

    def _is_millimetres(self, quantity: str, most: float) -> bool:
        share = most / self.diameter
        if quantity == "chord":
            return 0.12 <= share <= 0.9 and most > 100
        low, high = {"thickness": (0.015, 0.12), "camber": (0.002, 0.03), "leading edge": (0.05, 0.6)}[
            quantity
        ]
        # Below these, the numbers could also be per cent of the chord.
        return self.has_lengths and low <= share <= high and most > (40 if quantity == "thickness" else 10)
