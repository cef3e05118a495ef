"""The loads on a blade and on the shaft over a revolution, in the design's units."""

from collections.abc import Iterable, Sequence

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.hydro.blade_load import BladeLoad
from calcs.hydro.in_ice.result import BladeLoads, Series, ShaftLoads
from calcs.hydro.panels import turned


def series(values: Iterable[float]) -> Series:
    """Of values at equal steps round the circle."""
    found = np.fromiter(values, float)
    worst = int(abs(found).argmax())
    figures = found.mean(), found.min(), found.max(), found[worst], 360 * worst / len(found)
    return Series(found.tolist(), *map(float, figures))


def _resultants(loads: Sequence[BladeLoad]) -> tuple[Floats, Floats]:
    """[angle, axis]: the force, and its moment about the propeller's centre, in the blade's own axes."""
    spread = [load.from_water() for load in loads]
    forces = np.array([forces.sum(axis=0) for _, forces in spread])
    return forces, np.array([np.cross(*each).sum(axis=0) for each in spread])


def forward_forces(loads: Sequence[BladeLoad]) -> Series:
    """Normal to the chord at 0.7R."""
    angle = np.arctan(loads[0].model.pitch_ratio / (0.7 * np.pi))
    return series(_resultants(loads)[0] @ [np.cos(angle), np.sin(angle), 0])


def blade_loads(loads: Sequence[BladeLoad], root: float) -> BladeLoads:
    """`root` is the relative radius of the section that is bent."""
    forces, moments = _resultants(loads)
    out_of_plane, in_plane = np.transpose([load.bending_from_water(root) for load in loads])
    return BladeLoads(
        thrust_kn=series(forces[:, 0]),
        torque_knm=series(-moments[:, 0]),
        spindle_torque_knm=series(moments[:, 2]),
        out_of_plane_knm=series(out_of_plane),
        in_plane_knm=series(in_plane),
        force_kn=forward_forces(loads),
    )


def shaft_loads(loads: Sequence[BladeLoad], angles: Floats) -> ShaftLoads:
    """At each angle of the first blade, the others have the loads that it will have further on."""
    blades = loads[0].model.blades

    def of_all(own: Floats) -> Floats:
        in_ship = np.array([turned(vector, angle) for vector, angle in zip(own, angles, strict=True)])
        return np.tile(in_ship.reshape(blades, -1, 3).sum(axis=0), (blades, 1))

    forces, moments = map(of_all, _resultants(loads))
    return ShaftLoads(
        thrust_kn=series(forces[:, 0]),
        torque_knm=series(-moments[:, 0]),
        side_force_kn=series(np.hypot(*forces[:, 1:].T)),
        bending_moment_knm=series(np.hypot(*moments[:, 1:].T)),
    )
