"""Where the block of ice lies, from what was asked and from the ice class."""

import math
from dataclasses import replace

from calcs.design import Design
from calcs.errors import Fault, InputError
from calcs.hydro.in_ice.block import Block, Outline
from calcs.hydro.in_ice.request import IceBlock, InIceRequest
from calcs.hydro.in_ice.result import PlacedBlock
from calcs.hydro.propeller import PanelModel

# In diameters. Nearer than these, the panels do not resolve the flow in between.
LEAST_GAP = 0.005
HUB_CLEARANCE = 0.02
LEAST_SIDE, GREATEST_SIDE = 0.05, 20.0


def require_resolved(design: Design, asked: InIceRequest) -> None:
    """Raises `InputError` for ice that the panels cannot resolve. It is quick, and needs no panels."""
    diameter, block, faults = design.propeller.diameter_m, asked.block or IceBlock(), []
    if not asked.gaps_mm and block != IceBlock():
        faults.append(Fault("gaps_mm", "is needed to place the block of ice"))
    if (gap := min(asked.gaps_mm, default=math.inf)) < (least := round(1000 * LEAST_GAP * diameter, 1)):
        share = f"{100 * LEAST_GAP:g} % of the diameter"
        faults.append(Fault("gaps_mm", f"{gap:g} mm is too small; the least gap is {share}, {least:g} mm"))
    if block.distance_m and block.distance_m < (nearest := _nearest_m(design)):
        faults.append(Fault("block.distance_m", f"must be at least {nearest:g} m, to clear the hub"))
    least, most = _sides_m(diameter)
    for side in ("length_m", "width_m", "height_m"):
        if (size := getattr(block, side)) and not least <= size <= most:
            message = f"must be from {least:g} to {most:g} m for this propeller, not {size:g} m"
            faults.append(Fault(f"block.{side}", message))
    if faults:
        raise InputError(faults)


def _nearest_m(design: Design) -> float:
    return round(design.propeller.hub_diameter_m / 2 + HUB_CLEARANCE * design.propeller.diameter_m, 3)


def _sides_m(diameter: float) -> tuple[float, float]:
    return round(LEAST_SIDE * diameter, 3), round(GREATEST_SIDE * diameter, 3)


def placed_block(design: Design, asked: InIceRequest, ice_thickness_m: float) -> PlacedBlock | None:
    """None without a gap. The rules' block measures 1 × 2 × 3 ice thicknesses."""
    if not asked.gaps_mm:
        return None
    diameter, block = design.propeller.diameter_m, asked.block or IceBlock()
    greatest = _sides_m(diameter)[1]
    placed = PlacedBlock(
        length_m=block.length_m or min(3 * ice_thickness_m, greatest),
        width_m=block.width_m or min(ice_thickness_m, greatest),
        height_m=block.height_m or min(2 * ice_thickness_m, greatest),
        angle_deg=block.angle_deg,
        distance_m=block.distance_m or _nearest_m(design),
        offset_m=block.offset_m or 0.0,
        shielded_deg=0.0,
    )
    outline = _outline(placed, diameter)
    if block.offset_m is None:
        outline = outline.shielding_one_of(design.propeller.blades)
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
