"""The bent blade and its plastic strain, for the plots and the 3D view alike."""

from typing import Any

import numpy as np

from approval.reports.blade_maps import BladeMap, banded_map, map_data, shape_data
from approval.reports.collapse import Findings
from calcs.blade.mesh import BladeMesh

# A blade that stays elastic still needs a scale.
_LEAST_PERCENT = 0.1


def bent_blade(found: Findings, direction: str) -> tuple[BladeMesh, BladeMap]:
    """The mesh holds only the face and the back, and its zone ends at the hinge."""
    surfaces = found["surfaces"]
    bent = surfaces["bent"][direction]
    mesh = BladeMesh(
        np.array(surfaces["rows"]),
        np.array(surfaces["columns"]),
        np.moveaxis(bent["points_mm"], 0, 2),
        found["directions"][direction]["hinge_radius"],
    )
    strain = np.array(bent["strain_percent"])
    # The corners of the rigid clamp would hide the hinge.
    clear = np.where(mesh.radii[:, None] > mesh.rows[1], strain, 0)
    side, row, column = map(int, np.unravel_index(clear.argmax(), strain.shape))
    top = max(clear.max(), _LEAST_PERCENT)
    return mesh, banded_map("Plastic strain, %", strain, (side, row, column), top, "%", digits=1)


def view_data(found: Findings) -> dict[str, Any]:
    """As for the stresses, but each map has the blade's shape of its own."""
    bent = {direction: bent_blade(found, direction) for direction in found["directions"]}
    maps = {}
    for direction, (mesh, strain) in bent.items():
        shape = shape_data(mesh)
        maps[direction] = map_data(strain, f"Greatest plastic strain under the {direction} force") | {
            key: shape[key] for key in ("points", "zoneRow")
        }
    return shape | {"maps": maps}
