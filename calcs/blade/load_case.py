"""A patch of the blade, and the force that presses on it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class LoadCase:
    """A uniform pressure from `inner_radius` (r/R) to the tip. The chord runs from 0 at the leading edge."""

    number: int
    force: str
    side: Literal["back", "face"]
    inner_radius: float
    chord_from: float
    chord_to: float

    @property
    def value_id(self) -> str:
        return f"load.case_{self.number}"

    @property
    def area(self) -> str:
        if (self.chord_from, self.chord_to) == (0, 1):
            return f"on the {self.side}, outside {self.inner_radius:g}R"
        edge = "leading" if self.chord_from == 0 else "trailing"
        strip = f"{self.chord_to - self.chord_from:g} of the chord from the {edge} edge"
        return f"on the {self.side}, from {self.inner_radius:g}R to the tip, {strip}"
