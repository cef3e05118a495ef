"""What is asked of the unsteady panel method. Angles count from the top, in the direction of rotation."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from calcs.design.block import Block, Number, entry, optional
from calcs.errors import Fault
from calcs.hydro.curves import MOST_ADVANCE

MOST_GAPS = 8
MOST_WAKE_RADII, MOST_WAKE_ANGLES = 50, 361

Velocities = tuple[tuple[Annotated[Number, Field(ge=-2, le=2)], ...], ...]
SIDE: dict[str, Any] = {"ge": 0.01, "le": 50}


class IceBlock(Block):
    length_m: Number | None = optional("Length", "Along the shaft. By default 3 times H_ice.", **SIDE)
    width_m: Number | None = optional("Width", "Across the blade's radius. By default H_ice.", **SIDE)
    height_m: Number | None = optional(
        "Height", "Along the blade's radius. By default 2 times H_ice.", **SIDE
    )
    angle_deg: Number = entry(
        "Direction", "The direction in which the block lies from the shaft.", default=0.0, ge=-360, le=360
    )
    distance_m: Number | None = optional(
        "Distance from the shaft's axis",
        "To the block's inner side. By default the block just clears the hub.",
        gt=0,
        le=50,
    )
    offset_m: Number | None = optional(
        "Sideways offset",
        "Of the block's middle, in the direction of rotation. By default the block shields one blade.",
        ge=-50,
        le=50,
    )


class WakeField(Block):
    """Velocities over the ship's speed, as tables [radius][angle]."""

    relative_radii: tuple[Annotated[Number, Field(ge=0, le=2)], ...] = entry(
        "Radii r/R", min_length=1, max_length=MOST_WAKE_RADII
    )
    angles_deg: tuple[Annotated[Number, Field(ge=0, lt=360)], ...] = entry(
        "Angles", min_length=1, max_length=MOST_WAKE_ANGLES
    )
    axial: Velocities = entry("Axial velocity", "Positive aft. It is 1 in open water.")
    tangential: Velocities | None = optional("Tangential velocity", "Positive in the direction of rotation.")
    radial: Velocities | None = optional("Radial velocity", "Positive outward.")

    def conflicts(self) -> Iterator[Fault]:
        for key in ("relative_radii", "angles_deg"):
            if any(first >= second for first, second in pairwise(self.get(key) or ())):
                yield Fault(key, "must rise from each value to the next")
        if not (self.relative_radii and self.angles_deg):
            return
        radii, angles = len(self.relative_radii), len(self.angles_deg)
        for key in ("axial", "tangential", "radial"):
            table = self.get(key)
            if table is not None and [len(row) for row in table] != [angles] * radii:
                yield Fault(key, f"needs {radii} rows, one for each radius, with {angles} values in each")


class InIceRequest(Block):
    advance: Number = entry(
        "Advance ratio", "With a wake field, it is that of the ship's speed.", ge=0, le=MOST_ADVANCE
    )
    gaps_mm: tuple[Annotated[Number, Field(gt=0, le=1e6)], ...] = entry(
        "Gaps",
        "Between the ice and the path of the blades. Without a gap there is no ice.",
        default=(),
        max_length=MOST_GAPS,
    )
    block: IceBlock | None = optional("Ice block")
    oblique_deg: Number = entry(
        "Angle of the inflow", "Between the inflow and the shaft.", default=0.0, ge=-30, le=30
    )
    oblique_towards_deg: Number = entry(
        "Direction of the cross flow",
        "By default the water flows upward across the disc, as behind an inclined shaft.",
        default=0.0,
        ge=-360,
        le=360,
    )
    wake: WakeField | None = optional("Wake field")
    step_deg: Number = entry(
        "Time step",
        "The greatest angle through which the blades turn in one step.",
        default=5.0,
        ge=2.5,
        le=15,
    )
