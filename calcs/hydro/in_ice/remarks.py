"""What the unsteady panel method says in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from calcs.design import Design
from calcs.hydro.grid import BladeGrid
from calcs.hydro.in_ice.result import Case, PlacedBlock, WorstPressure
from calcs.hydro.propeller import PanelModel
from calcs.hydro.scope import doubt_at
from calcs.working.formula import clear_of

NOTICEABLE = 0.01  # of an area


def named(gap_mm: float | None) -> str:
    return "without ice" if gap_mm is None else f"at a gap of {gap_mm:g} mm"


def where_limited(grid: BladeGrid, vapour: NDArray[np.bool_]) -> str:
    """From the panels [angle, panel] that are at the vapour pressure."""
    sides = np.array([grid.sides(each * grid.surface.areas) for each in vapour]).swapaxes(0, 1)
    sentences = []
    for name, areas, whole in zip(("face", "back"), sides, grid.sides(grid.surface.areas), strict=True):
        shares = areas.sum(axis=(1, 2)) / whole.sum()
        if (most := shares.max()) < NOTICEABLE:
            continue
        at = int(shares.argmax())
        strips = np.flatnonzero(areas[at].sum(axis=1) >= NOTICEABLE * whole.sum(axis=1))
        inner, outer = grid.radii[[strips[0], strips[-1] + 1]]
        where = f"{100 * most:.0f} % of the {name}, between {inner:.2f}R and {outer:.2f}R"
        if most - shares.min() < NOTICEABLE:
            sentences.append(f"The vapour pressure acts on {where}, at every blade angle.")
        else:
            angle = 360 * at / len(shares)
            sentences.append(f"The vapour pressure acts on up to {where}, at a blade angle of {angle:.0f}°.")
    if not vapour.any():
        return "The vapour pressure is not reached."
    little = f"The vapour pressure acts on less than {100 * NOTICEABLE:g} % of each side of the blade."
    return " ".join(reversed(sentences)) or little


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
    design: Design, model: PanelModel, advance: float, block: PlacedBlock | None, worst: WorstPressure
) -> Iterator[str]:
    """`advance` is that of the mean inflow without ice."""
    yield (
        "The time steps were compared with exact solutions for a wing and a sphere, and with the steady "
        "method. They were not compared with any measurement on a propeller, with or without ice."
    )
    if doubt := doubt_at(model, advance):
        yield f"The mean inflow has J = {advance:.3g}, {doubt}, where even the steady method is not trusted."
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
            "The rule's forces already include the load of the water, so no verdict rests on the sums. With "
            "a forward load case the sum goes beyond the rule. With a backward one it can be lower than the "
            "load case alone, but that is no margin. The stresses are those from 0.5R outward, without the "
            "rotation."
        )
    else:
        yield "No stress is given, because the assessment has no finite element model of this blade."
