"""The limit that the vapour pressure sets to suction.

A sheet of vapour does not simply cut the peak off: it reaches further aft, and the section keeps its lift
until the sheet covers the whole chord. So the suction that a panel cannot bear is passed on to the next.
"""

import numpy as np
from numpy.typing import NDArray

from calcs.blade.interpolation import Floats
from calcs.hydro.in_ice.revolution import loaded
from calcs.hydro.influence import dot, unit
from calcs.hydro.propeller import Flow, PanelModel
from calcs.hydro.rating import SEA_WATER_KG_M3

ATMOSPHERE_KPA = 101.325
VAPOUR_KPA = 0.6  # at 0 °C
GRAVITY_M_S2 = 9.81


def suction_limit_kpa(depth_m: float) -> float:
    return ATMOSPHERE_KPA + SEA_WATER_KG_M3 * GRAVITY_M_S2 * depth_m / 1000 - VAPOUR_KPA


def limited(model: PanelModel, flow: Flow, suction: float) -> Flow:
    """With no pressure below −`suction`."""
    blade = model.grid.surface
    face, back = np.split(blade.vector_areas.reshape(*blade.shape, 3), 2)
    to_back = unit(back.sum(axis=0) - face.sum(axis=0))
    projected = dot(np.concatenate([face, back]), to_back)

    before, nose = flow.pressure.reshape(blade.shape), len(face)
    front = slice(nose - nose // 3, nose + nose // 3)
    to_the_back = np.arange(2 * nose)[:, None] >= front.start + before[front].argmax(axis=0)
    pressure = np.where(
        to_the_back,
        _passed_on(before, projected, to_the_back, suction),
        _passed_on(before[::-1], -projected[::-1], ~to_the_back[::-1], suction)[::-1],
    )
    # Only the part across the chord changes, since `PanelModel.forces` has dealt with the edge's suction.
    change = ((before - pressure) * projected)[..., None] * to_back
    return loaded(model, flow, pressure.ravel(), flow.forces + change.reshape(-1, 3))


def _passed_on(pressure: Floats, areas: Floats, downstream: NDArray[np.bool_], suction: float) -> Floats:
    """Along the rows that lie `downstream` of the stagnation point.

    The areas are negative until the flow has come round the nose, since suction there takes lift away.
    """
    borne, owed = np.empty_like(pressure), np.zeros(pressure.shape[1])
    for row, (own, area) in enumerate(zip(pressure, areas, strict=True)):
        more = np.divide(owed, area, out=np.zeros_like(owed), where=(owed > 0) & (area > 0))
        borne[row] = np.maximum(own - more, -suction)
        owed += (borne[row] - own) * area * downstream[row]
    return borne


def at_limit(flow: Flow, suction: float) -> NDArray[np.bool_]:
    return flow.pressure <= -suction
