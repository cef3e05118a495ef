"""What a user may state about a model, where it cannot be told or was told wrongly."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from calcs.errors import Fault, InputError

Vector = tuple[float, float, float]

UNITS_MM = {"mm": 1.0, "m": 1000.0, "in": 25.4, "cm": 10.0}
HANDS = ("right", "left")


@dataclass(frozen=True)
class QuestionFault(Fault):
    """Keeps a question apart from the other faults of an upload."""

    about: str = ""
    question: str = ""


class Question(InputError):
    """The model does not tell something. `about` is the setting that answers it."""

    def __init__(self, filename: str, about: str, text: str) -> None:
        message = f"{text} Use --model-setting {about}=VALUE."
        super().__init__([QuestionFault(filename, message, about=about, question=text)])
        self.about, self.text, self._made_of = about, text, (filename, about, text)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._made_of


@dataclass(frozen=True)
class ModelSettings:
    """Points and directions are in the model's own coordinates. What is None is found from the model."""

    unit: str | None = None
    axis: Vector | None = None  # the shaft's direction, either way
    origin: Vector | None = None  # a point on the shaft's axis
    ahead: Vector | None = None  # roughly towards the bow, which settles the leading edge
    spindle: Vector | None = None  # a point on a blade's spindle axis
    hand: str | None = None
    blades: int | None = None

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> Self:
        """From the texts under the keys `model_unit` and so on. Raises `InputError` with every fault."""
        values, faults = {}, []
        for key in SETTING_KEYS:
            name = key.removeprefix("model_")
            if given.get(key) is not None and (text := str(given[key]).strip().lower()):
                try:
                    values[name] = _value(name, text)
                except ValueError as error:
                    faults.append(Fault(key, str(error)))
        if "origin" in values and "axis" not in values and not faults:
            faults.append(Fault("model_axis", "is needed beside a point on the axis"))
        if faults:
            raise InputError(faults)
        return cls(**values)


# Each setting's label and help.
SETTING_HELP = {
    "model_axis": ("Direction of the shaft", "x, y or z, or three numbers such as 0.6, 0, 0.8."),
    "model_origin": ("A point on the shaft's axis", "Three numbers. It needs the direction too."),
    "model_ahead": ("Ahead", "Roughly towards the bow, such as -x. It settles the leading edge."),
    "model_spindle": ("A point on the spindle axis", "Three numbers. Skew and rake count from this axis."),
    "model_unit": ("Unit", "mm, m, in or cm."),
    "model_hand": ("Hand", "right or left. Both hands have the same sections."),
    "model_blades": ("Number of blades", "For a model that does not hold them all."),
}
SETTING_KEYS = tuple(SETTING_HELP)


def _value(name: str, text: str) -> Any:
    if name == "blades":
        if text not in map(str, range(2, 21)):
            raise ValueError("must be a whole number from 2 to 20")
        return int(text)
    if choices := {"unit": tuple(UNITS_MM), "hand": HANDS}.get(name):
        if (text := re.sub(r"^inch(es)?$", "in", text)) not in choices:
            raise ValueError(f"must be one of {', '.join(choices)}")
        return text
    text, is_direction = text.replace("−", "-"), name in ("axis", "ahead")
    if is_direction and re.fullmatch(r"[+-]?[xyz]", text):
        return tuple((-1.0 if text[0] == "-" else 1.0) * (letter == text[-1]) for letter in "xyz")
    try:
        vector = tuple(float(part) for part in re.split(r"\s*[,; ]\s*", text.strip("()")))
    except ValueError:
        vector = ()
    if len(vector) != 3 or not all(abs(part) < 1e12 for part in vector):
        letters = "a coordinate axis such as x or -z, or " * is_direction
        raise ValueError(f"must be {letters}three numbers with decimal points, such as 0.5, 0, 1")
    if is_direction and math.hypot(*vector) < 1e-9:
        raise ValueError("is a direction, so its three numbers cannot all be 0")
    return vector


def direction_text(direction: Any) -> str:
    """As a user would type it."""
    for letter, part in zip("xyz", direction, strict=True):
        if abs(part) > 1 - 1e-7:
            return f"{'+' if part > 0 else '-'}{letter}"
    return ", ".join(f"{round(part, 5) + 0.0:g}" for part in direction)
