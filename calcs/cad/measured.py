"""What was measured on a model. It is plain data, so that it can be stored and passed between processes."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

# Outside these multiples of the design's diameter, a model is taken for one at another scale.
SAME_SCALE = (0.67, 1.5)


@dataclass(frozen=True)
class Finding:
    """`key` is the setting that corrects it, without `model_`. `basis` says how it was told."""

    key: str
    title: str
    value: str
    basis: str


@dataclass(frozen=True)
class Measured:
    """Lengths are in mm at the model's own size, and `sections` and `root` are in the design file's keys.

    `lines` are for drawing, in the model's own coordinates: each kind has a list of lines of points.
    """

    name: str
    format: str
    triangles: int
    diameter_mm: float
    blades: int | None
    hand: str
    sections: list[dict[str, Any]]
    root: dict[str, float] | None
    spindle_known: bool
    findings: list[Finding]
    notes: list[str]
    warnings: list[str]
    lines: dict[str, list[list[list[float]]]]
    scale_known: bool = True  # False where the unit decides between a scale model and one at full size

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "findings": [Finding(**finding) for finding in data["findings"]]})


# From a file's bytes, its name and the design's diameter in m.
Measure = Callable[[bytes, str, float | None], Measured]
