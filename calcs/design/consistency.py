"""Contradictions between the blocks of a design."""

from collections.abc import Iterator

from calcs.design.block import Block
from calcs.design.names import classes_of
from calcs.errors import Fault

_INSIDE_THE_HUB = (
    "bolts.pitch_circle_mm",
    "pins.pitch_circle_mm",
    "bearing.bore_mm",
    "bearing.breadth_mm",
    "bearing.collar_thickness_mm",
    "bearing.crank_disc.thickness_mm",
    "bearing.blade_flange.thickness_mm",
    "mechanism.crank_radius_mm",
    "mechanism.crank_pin.diameter_mm",
    "mechanism.slide_block.breadth_mm",
    "mechanism.slide_block.height_mm",
    "mechanism.retaining_wall.thickness_mm",
    "mechanism.rod.diameter_mm",
    "mechanism.rod.eccentricity_mm",
)


def between_blocks(design: Block) -> Iterator[Fault]:
    yield from _class_in_edition(design)
    yield from _parts_of_this_kind(design)
    yield from _dimensions(design)


def _class_in_edition(design: Block) -> Iterator[Fault]:
    rules, ice_class = design.get("rules"), design.get("ice_class")
    if rules and ice_class and ice_class not in classes_of(rules):
        yield Fault("ice_class", f"{rules} has no class {ice_class}; it has {', '.join(classes_of(rules))}")


def _parts_of_this_kind(design: Block) -> Iterator[Fault]:
    pitch_type, solid = design.get("propeller.pitch_type"), design.get("blade.construction") == "solid"
    if solid and pitch_type == "controllable":
        yield Fault("blade.construction", "a controllable pitch propeller is built-up, not solid")
    elif solid:
        for key in filter(design.get, ("bolts", "pins")):
            yield Fault(
                key, "a solid propeller has no such part; remove this block, or correct blade.construction"
            )
    if pitch_type == "fixed":
        for key in filter(design.get, ("bearing", "mechanism")):
            yield Fault(
                key,
                "a fixed pitch propeller has no such part; remove this block, or correct "
                "propeller.pitch_type",
            )


def _dimensions(design: Block) -> Iterator[Fault]:
    diameter, hub = "propeller.diameter_m", "propeller.hub_diameter_m"
    yield from design.unless_less("blade.root.radius_mm", diameter, 375, "0.75R")
    yield from design.unless_less("blade.root.chord_mm", diameter, 1000, "the propeller's diameter")
    yield from design.unless_less("blade.gravity_radius_mm", diameter, 500, "the propeller's radius")
    for key in ("bolts.flange_radius_mm", "bearing.radius_mm"):
        yield from design.unless_less(key, hub, 600, "1.2 times the hub's radius")
    for key in _INSIDE_THE_HUB:
        yield from design.unless_less(key, hub, 1000, "the hub's diameter")

    root, hub_m, diameter_m = design.get("blade.root.radius_mm"), design.get(hub), design.get(diameter)
    hub_fits = hub_m and diameter_m and hub_m < 0.7 * diameter_m
    if root and hub_fits and root < 0.95 * 500 * hub_m:
        yield Fault(
            "blade.root.radius_mm", f"{root:g} mm lies inside the hub, whose radius is {500 * hub_m:g} mm"
        )
