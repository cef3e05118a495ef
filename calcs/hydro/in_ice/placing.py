"""Where the block of ice lies, from what was asked and from the ice class."""

import math
from dataclasses import replace

from calcs.errors import Fault, InputError
from calcs.hydro.in_ice.block import Block, Outline
from calcs.hydro.in_ice.request import IceBlock, InIceRequest
from calcs.hydro.in_ice.result import PlacedBlock
from calcs.hydro.propeller import PanelModel

# In diameters. Nearer than these, the panels do not resolve the flow in between.
LEAST_GAP = 0.005
HUB_CLEARANCE = 0.02
LEAST_SIDE, GREATEST_SIDE = 0.05, 20.0


def placed_block(model: PanelModel, asked: InIceRequest, ice_thickness_m: float) -> PlacedBlock | None:
    """None without a gap. The rules' block measures 1 × 2 × 3 ice thicknesses. Raises `InputError`."""
    if not asked.gaps_mm:
        if asked.block and asked.block != IceBlock():
            raise InputError.at("gaps_mm", "is needed to place the block of ice")
        return None
    diameter, block = model.geometry.radius / 500, asked.block or IceBlock()
    nearest = round((model.geometry.hub / 2 + HUB_CLEARANCE) * diameter, 3)
    placed = PlacedBlock(
        length_m=block.length_m or 3 * ice_thickness_m,
        width_m=block.width_m or ice_thickness_m,
        height_m=block.height_m or 2 * ice_thickness_m,
        angle_deg=block.angle_deg,
        distance_m=block.distance_m or nearest,
        offset_m=block.offset_m or 0.0,
        shielded_deg=0.0,
    )
    _require_resolved(placed, min(asked.gaps_mm), nearest, diameter)
    outline = _outline(placed, diameter)
    if block.offset_m is None:
        outline = outline.shielding_one_of(model.blades)
    return replace(placed, offset_m=outline.offset * diameter, shielded_deg=math.degrees(outline.shielded()))


def block_at(model: PanelModel, placed: PlacedBlock, gap_mm: float) -> Block:
    diameter = model.geometry.radius / 500
    return Block(_outline(placed, diameter), placed.length_m / diameter, gap_mm / 1000 / diameter, model.grid)


def _outline(placed: PlacedBlock, diameter: float) -> Outline:
    return Outline(
        width=placed.width_m / diameter,
        height=placed.height_m / diameter,
        angle=math.radians(placed.angle_deg),
        distance=placed.distance_m / diameter,
        offset=placed.offset_m / diameter,
    )


def _require_resolved(placed: PlacedBlock, gap_mm: float, nearest_m: float, diameter: float) -> None:
    faults = []
    if gap_mm < (least := round(1000 * LEAST_GAP * diameter, 1)):
        share = f"{100 * LEAST_GAP:g} % of the diameter"
        faults.append(Fault("gaps_mm", f"{gap_mm:g} mm is too small; the least gap is {share}, {least:g} mm"))
    if placed.distance_m < nearest_m:
        faults.append(Fault("block.distance_m", f"must be at least {nearest_m:g} m, to clear the hub"))
    least, most = LEAST_SIDE * diameter, GREATEST_SIDE * diameter
    for side in ("length_m", "width_m", "height_m"):
        if not least <= (size := getattr(placed, side)) <= most:
            message = f"must be from {least:.3g} to {most:.3g} m for this propeller, not {size:g} m"
            faults.append(Fault(f"block.{side}", message))
    if faults:
        raise InputError(faults)
