"""What the unsteady panel method says in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from calcs.design import Design
from calcs.hydro.grid import BladeGrid
from calcs.hydro.in_ice.request import InIceRequest
from calcs.hydro.in_ice.result import Case, PlacedBlock, WorstPressure
from calcs.hydro.propeller import PanelModel
from calcs.hydro.scope import doubt_at
from calcs.working.formula import clear_of


def named(gap_mm: float | None) -> str:
    return "without ice" if gap_mm is None else f"at a gap of {gap_mm:g} mm"


def where_limited(grid: BladeGrid, vapour: NDArray[np.bool_]) -> str:
    """From the panels [angle, panel] that are at the vapour pressure."""
    sides = np.array([grid.sides(each.astype(float)) for each in vapour]) > 0
    sentences = []
    for name, side in (("back", sides[:, 1]), ("face", sides[:, 0])):
        if not side.any():
            continue
        strips, rows = np.flatnonzero(side.any(axis=(0, 2))), np.flatnonzero(side.any(axis=(0, 1)))
        inner, outer = grid.radii[[strips[0], strips[-1] + 1]]
        start, end = 100 * grid.chord_fractions[[rows[0], rows[-1] + 1]]
        sentences.append(
            f"The {name} reaches the vapour pressure {_during(side.sum(axis=(1, 2)) > 0)}, between {inner:.2f}R "
            f"and {outer:.2f}R, and within {np.floor(start):.0f} to {np.ceil(end):.0f} % of the chord."
        )
    return " ".join(sentences) or "The vapour pressure is not reached."


def _during(acting: NDArray[np.bool_]) -> str:
    if acting.all():
        return "at every blade angle"
    step = 360 / len(acting)
    starts, ends = (np.flatnonzero(acting & ~np.roll(acting, by)) for by in (1, -1))
    if ends[0] < starts[0]:
        ends = np.roll(ends, -1)
    arcs = (
        f"{step * start:.0f}°" + (f" to {step * end:.0f}°" if end != start else "")
        for start, end in zip(starts, ends, strict=True)
    )
    return f"at blade angles of {' and '.join(arcs)}"


def warnings(cases: list[Case], worst: WorstPressure, forward_force_kn: float | None) -> Iterator[str]:
    highest = max(cases, key=lambda case: case.blade.force_kn.greatest)
    if forward_force_kn and (force := highest.blade.force_kn.greatest) > forward_force_kn:
        yield (
            f"The water presses a blade forward with {force:.0f} kN {named(highest.gap_mm)}. This is more "
            f"than the rule's forward force of {forward_force_kn:.0f} kN."
        )
    required = worst.required_safety_factor
    if worst.stresses and (factor := worst.stresses[0].safety_factor) and factor < required:
        yield (
            f"Under the water's pressure alone, {named(worst.gap_mm)}, the blade has a safety factor of "
            f"{clear_of(factor, required)}. The rule requires {required:g} under its own loads."
        )


def notes(
    design: Design, model: PanelModel, asked: InIceRequest, block: PlacedBlock | None, worst: WorstPressure
) -> Iterator[str]:
    yield (
        "The time steps were compared with exact solutions for a wing and a sphere, and with the steady "
        "method. They were not compared with any measurement on a propeller, with or without ice."
    )
    if doubt := doubt_at(model, asked.advance):
        yield f"J = {asked.advance:g} lies {doubt}, where even the steady method is not trusted."
    if block:
        yield (
            "A blade behind the ice works as at bollard pull. The flow may separate there, and the method "
            "does not model this. Take the peak loads as an estimate."
        )
        if not block.shielded_deg:
            yield "The block does not shield the radius 0.7R, so another place would give higher loads."
    if design.installation.shaft_depth_m is None:
        yield "Without installation.shaft_depth_m, the shaft is taken to lie one diameter deep."
    if worst.stresses:
        yield (
            "The rule's forward force already stands for the load of the water. Adding that load to the "
            "rule's load cases therefore goes beyond the rule, and no verdict rests on it. The stresses are "
            "those from 0.5R outward, without the rotation."
        )
    else:
        yield "No stress is given, because the assessment has no finite element model of this blade."
