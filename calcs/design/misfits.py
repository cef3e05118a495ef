"""Parts that cannot be built, because there is no room for them. What is only unlikely is a doubt.

A new design with a misfit is refused. One that was stored earlier still opens, but cannot pass.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from calcs.design.block import Block, unit_of
from calcs.errors import Fault

# A hub swells around its blades. No part of it lies further out than this many times its radius.
HUB_SWELL = 1.2
# Of all ice classes. A thruster's areas count only within the ridge's thickness.
THINNEST_RIDGE_M = 5
# Areas and diameters are rounded, and a housing is not quite round.
_ROUNDING = 0.9

_HEIGHTS = (
    "mechanism.crank_pin.height_mm",
    "mechanism.slide_block.height_mm",
    "mechanism.retaining_wall.height_mm",
)
_RIMS = (
    "bearing.collar_thickness_mm",
    "bearing.crank_disc.thickness_mm",
    "bearing.blade_flange.thickness_mm",
)


def misfits(design: Block) -> list[Fault]:
    """One fault for each key that is too large or too small. A faulty key reads as None here."""
    found: dict[str, Fault] = {}
    for group in (_circles, _neighbours, _inside_the_hub, _on_the_shafts, _cone, _thruster):
        for fault in group(design):
            found.setdefault(fault.place, fault)
    return list(found.values())


def _at_most(design: Block, key: str, room: float, reason: str) -> Iterator[Fault]:
    if (value := design.get(key)) and value >= room:
        unit = unit_of(key)
        limit = f"it must be less than {room:.4g} {unit}" if room > 0 else "there is no room for it"
        yield Fault(key, f"{value:g} {unit} cannot be built, because {reason}; {limit}")


def _at_least(design: Block, key: str, least: float, reason: str) -> Iterator[Fault]:
    if (value := design.get(key)) and value <= least:
        unit = unit_of(key)
        limit = f"it must be more than {least:.4g} {unit}"
        yield Fault(key, f"{value:g} {unit} cannot be built, because {reason}; {limit}")


def _rows(design: Block, table: str) -> list[str]:
    return [f"{table}.{index}" for index in range(len(design.get(table) or ()))]


def _circles(design: Block) -> Iterator[Fault]:
    rings = [(key, "shank_diameter_mm", "bolts") for key in ("bolts", "fitting.bolts")]
    rings += [(key, "diameter_mm", "pins") for key in ("pins", "fitting.pins")]
    for flange in _rows(design, "shaft_line.flanges"):
        rings += [(flange, "diameter_mm", "bolts"), (f"{flange}.pins", "diameter_mm", "pins")]
    for key, size, parts in rings:
        count, circle = design.get(f"{key}.count"), design.get(f"{key}.pitch_circle_mm")
        if not circle or not count or count < 2:
            continue
        gap = 360 / count
        if key == "bolts" and (
            angles := sorted(angle % 360 for angle in design.get("bolts.angles_deg") or ())
        ):
            gap = min(b - a for a, b in pairwise([*angles, angles[0] + 360]))
        reason = f"two {parts} that are {gap:.3g}° apart on a circle of {circle:g} mm would overlap"
        yield from _at_most(design, f"{key}.{size}", circle * math.sin(math.radians(gap / 2)), reason)


def _neighbours(design: Block) -> Iterator[Fault]:
    """Each blade has one sector of the hub. At the radius r, that is 2·r·tan(π/Z) wide."""
    if not (blades := design.get("propeller.blades")):
        return
    if radius := design.get("blade.root.radius_mm"):
        reason = f"the roots of {blades} blades would fill the whole circle at blade.root.radius_mm"
        yield from _at_most(design, "blade.root.thickness_mm", 2 * math.pi * radius / blades, reason)
    if blades < 3:
        return
    width = 2 * math.tan(math.pi / blades)
    if radius := design.get("bolts.flange_radius_mm"):
        where = f"of neighbouring blades would intersect at bolts.flange_radius_mm, {radius:g} mm"
        for key, size, name in (("bolts", "shank_diameter_mm", "bolt"), ("pins", "diameter_mm", "pin")):
            room = width * radius - (design.get(f"{key}.{size}") or 0)
            yield from _at_most(design, f"{key}.pitch_circle_mm", room, f"the {name} circles {where}")
    if radius := design.get("bearing.radius_mm"):
        reason = f"the bearings of neighbouring blades would intersect at bearing.radius_mm, {radius:g} mm"
        yield from _at_most(design, "bearing.bore_mm", width * radius, reason)
        # The declared radius may be that of the collar's inner face.
        outer_face = radius + (design.get("bearing.collar_thickness_mm") or radius)
        if (bore := design.get("bearing.bore_mm") or 0) < width * radius:
            yield from _at_most(design, "bearing.breadth_mm", (width * outer_face - bore) / 2, reason)


def _inside_the_hub(design: Block) -> Iterator[Fault]:
    hub, blades = design.get("propeller.hub_diameter_m"), design.get("propeller.blades")
    if not hub or not blades:
        return
    reach, half_sector = HUB_SWELL * 500 * hub, math.pi / blades
    in_hub = f"in a hub of {hub:g} m"

    bore = design.get("bearing.bore_mm") or 0
    if (meeting := bore / 2 / math.tan(half_sector)) < (design.get("bearing.radius_mm") or reach):
        reason = f"the collars of neighbouring blades would run into each other {in_hub}"
        yield from _at_most(design, _RIMS[0], reach - meeting, reason)
    thickest, *others = sorted(_RIMS, key=lambda key: -(design.get(key) or 0))
    reason = f"the blade flange, the collar and the crank disc would reach the shaft's axis {in_hub}"
    yield from _at_most(design, thickest, reach - sum(design.get(key) or 0 for key in others), reason)

    for key in _HEIGHTS:
        yield from _at_most(design, key, reach, f"it would reach the shaft's axis {in_hub}")
    pin = "mechanism.crank_pin.diameter_mm"
    if bore and (breadth := design.get("bearing.breadth_mm")):
        reason = "the pin would be wider than the blade bearing, and so than the disc that carries it"
        yield from _at_most(design, pin, bore + 2 * breadth, reason)
    for key in (pin, "mechanism.slide_block.breadth_mm"):
        reason = f"{blades} of them find no room side by side {in_hub}"
        yield from _at_most(design, key, 2 * reach * math.sin(half_sector), reason)
    for key in ("mechanism.crank_radius_mm", "mechanism.rod.eccentricity_mm"):
        yield from _at_most(design, key, reach, f"the crank pin would lie outside a hub of {hub:g} m")
    reason = f"two such walls and the crank pin between them find no room {in_hub}"
    yield from _at_most(design, "mechanism.retaining_wall.thickness_mm", reach, reason)
    if radius := design.get("bearing.radius_mm"):
        reason = "the rod would not pass between the blade bearings"
        yield from _at_most(design, "mechanism.rod.diameter_mm", 2 * radius, reason)


def _propeller_shaft(design: Block) -> str | None:
    propeller = design.get("shaft_line.masses.0.name") if design.get("shaft_line.masses") else None
    shafts = _rows(design, "shaft_line.shafts")
    return next(
        (key for key in shafts if propeller and propeller in (design.get(f"{key}.between") or ())), None
    )


def _on_the_shafts(design: Block) -> Iterator[Fault]:
    shafts = {design.get(f"{key}.name"): key for key in _rows(design, "shaft_line.shafts")}
    flanges = [
        (key, "diameter_mm", shafts.get(design.get(f"{key}.shaft")))
        for key in _rows(design, "shaft_line.flanges")
    ]
    for key, size, shaft in (*flanges, ("fitting.bolts", "shank_diameter_mm", _propeller_shaft(design))):
        if shaft and (diameter := design.get(f"{shaft}.diameter_mm")):
            reason = f"the bolts would cut into their shaft, whose diameter is {diameter:g} mm"
            least = diameter + (design.get(f"{key}.{size}") or 0)
            yield from _at_least(design, f"{key}.pitch_circle_mm", least, reason)
    for key in _rows(design, "shaft_line.connections"):
        if (shaft := shafts.get(design.get(f"{key}.shaft"))) and (bore := design.get(f"{shaft}.bore_mm")):
            yield from _at_least(design, f"{key}.diameter_mm", bore, "the fit would lie in its shaft's bore")


def _cone(design: Block) -> Iterator[Fault]:
    """From the middle to either end, the diameter changes by half the length divided by the taper."""
    length = "fitting.cone.length_mm"
    if (diameter := design.get("fitting.cone.diameter_mm")) and (taper := design.get("fitting.cone.taper")):
        wall = diameter - (design.get("fitting.cone.bore_mm") or 0)
        reason = f"a taper of 1 in {taper:g} would leave nothing of the cone's small end"
        yield from _at_most(design, length, 2 * taper * wall, reason)
    if contact := design.get(length):
        yield from _at_most(design, "fitting.push_up.length_mm", contact, "it is longer than the contact")


def _thruster(design: Block) -> Iterator[Fault]:
    body = "thruster.body_diameter_mm"
    if (shaft := _propeller_shaft(design)) and (diameter := design.get(f"{shaft}.diameter_mm")):
        yield from _at_least(design, body, diameter, "the body must hold the propeller shaft")
    if not (body_m := (design.get(body) or 0) / 1000):
        return
    circle = _ROUNDING * math.pi / 4 * body_m * min(body_m, THINNEST_RIDGE_M)
    for key in ("thruster.frontal_area_m2", "thruster.lateral_area_m2"):
        yield from _at_least(design, key, circle, f"a body with a diameter of {body_m:g} m alone shows more")
    if (nozzle := design.get("thruster.nozzle_length_mm")) and (span := design.get("propeller.diameter_m")):
        side = _ROUNDING * nozzle / 1000 * min(span, THINNEST_RIDGE_M)
        yield from _at_least(design, "thruster.lateral_area_m2", side, "the nozzle alone shows more")
