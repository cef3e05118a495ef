"""The limit that the vapour pressure sets to suction.

A sheet of vapour does not simply cut the peak off: it reaches further aft, and the section keeps its lift
until the sheet covers the whole chord. So the suction that a panel cannot bear is passed on to the next.
"""

import numpy as np
from numpy.typing import NDArray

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
    areas = np.maximum(abs(projected), 1e-12)

    before = flow.pressure.reshape(blade.shape)
    pressure, nose = before.copy(), len(face)
    for side in (range(nose - 1, -1, -1), range(nose, 2 * nose)):
        passed_on = np.zeros(blade.shape[1])
        for row in side:
            wanted = before[row] - passed_on / areas[row]
            pressure[row] = np.maximum(wanted, -suction)
            passed_on = (pressure[row] - wanted) * areas[row]
    # Only the part across the chord changes, since `PanelModel.forces` has dealt with the edge's suction.
    change = ((before - pressure) * projected)[..., None] * to_back
    return loaded(model, flow, pressure.ravel(), flow.forces + change.reshape(-1, 3))


def at_limit(flow: Flow, suction: float) -> NDArray[np.bool_]:
    return flow.pressure <= -suction
