"""The blade's model in open formats, so that anyone can check it. Units are N, mm and MPa."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from calcs.blade.fe.solid import Solid
from calcs.blade.fields import BladeFields
from calcs.blade.interpolation import Floats
from calcs.blade.mesh import BladeMesh
from calcs.design.grades import Elasticity
from calcs.version import VERSION


def why_no_model(result: Mapping[str, Any]) -> str:
    """For a result, as JSON, that has no finite element model."""
    if failure := result["details"].get("blade_not_meshed"):
        return f"The blade cannot be meshed: at {failure['relative_radius']:.3g}R {failure['reason']}."
    return "The blade model is made from blade.sections, which the design does not give."


def deck(fields: BladeFields, name: str) -> bytes:
    """For CalculiX or Abaqus, with a step for each load case."""
    return "\n".join([*_deck_lines(fields, name), ""]).encode("ascii")


def model_lines(mesh: BladeMesh, material: Elasticity, name: str, *more_material: str) -> Iterator[str]:
    """A deck as far as its first step."""
    block = mesh.block
    # A name is the user's text: on one line and after our own words it cannot become a keyword.
    plain_name = "".join(c if " " <= c <= "~" else "?" for c in name)[:100]
    yield "*HEADING"
    yield f"Propeller blade by Iceprop {VERSION}, in N, mm and MPa"
    yield f"** Design: {plain_name}"
    yield "** x points ahead along the shaft and z up the spindle axis. The propeller is right-handed."
    yield "*NODE, NSET=NALL"
    for number, (x, y, z) in enumerate(mesh.nodes.tolist(), start=1):
        yield f"{number}, {x:.11e}, {y:.11e}, {z:.11e}"
    yield "*ELEMENT, TYPE=C3D20R, ELSET=BLADE"
    for number, nodes in enumerate((block.elements + 1).tolist(), start=1):
        yield ", ".join(map(str, [number, *nodes[:15]])) + ","
        yield ", ".join(map(str, nodes[15:]))
    yield "*NSET, NSET=HUB, GENERATE"
    yield f"{block.free_count + 1}, {block.node_count}, 1"
    yield from ("*MATERIAL, NAME=METAL", "*ELASTIC", f"{material.modulus_mpa:.1f}, {material.poisson:g}")
    yield from ("*DENSITY", f"{material.density_kg_m3 * 1e-12:.6e}", *more_material)
    yield from ("*SOLID SECTION, ELSET=BLADE, MATERIAL=METAL", "*BOUNDARY", "HUB, 1, 3")


def _deck_lines(fields: BladeFields, name: str) -> Iterator[str]:
    block = fields.mesh.block
    yield from model_lines(fields.mesh, fields.material, name)
    for case, pressures in fields.pressures.items():
        yield f"** Load case {case}: {fields.forces_kn[case]:.2f} kN normal to the chord at 0.7R"
        yield from ("*STEP", "*STATIC", "*DLOAD, OP=NEW")
        for side, row, column in np.argwhere(pressures).tolist():
            element = block.element_numbers[row, column, -side] + 1
            yield f"{element}, P{side + 1}, {pressures[side, row, column]:.9e}"
        yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def vtu(fields: BladeFields, name: str) -> bytes:
    """For ParaView. On face and back the stresses are those judged; inside, the elements' own."""
    mesh, block = fields.mesh, fields.mesh.block
    solid = Solid(block, mesh.nodes, fields.material)
    row, column, level = block.places.T
    outside = (level == 0) | (level == level.max())

    def on_nodes(surface: Floats, inside: Floats | float) -> Floats:
        return np.where(outside, surface[np.sign(level), row, column], inside)

    data = {"relative_radius": mesh.radii[row], "chord_fraction": mesh.x[column]}
    for case, displacements in fields.displacements.items():
        stress = solid.stresses(displacements)
        deviator = stress - np.trace(stress, axis1=1, axis2=2)[:, None, None] / 3 * np.eye(3)
        data[f"case_{case}_displacement_mm"] = displacements
        data[f"case_{case}_von_mises_mpa"] = on_nodes(
            fields.von_mises[case], np.sqrt(1.5 * (deviator**2).sum(axis=(1, 2)))
        )
    for key, surface in (("fatigue_safety_factor", fields.fatigue), ("mean_stress_mpa", fields.mean_stress)):
        if surface is not None:
            data[key] = on_nodes(surface, np.nan)
    return _through_meshio("vtu", mesh.nodes, ("hexahedron20", block.elements), data)


def stl(fields: BladeFields, name: str) -> bytes:
    """The closed surface, with its normals outward."""
    mesh = fields.mesh
    return _through_meshio("stl", mesh.surface.reshape(-1, 3), ("triangle", mesh.triangles), {})


def _through_meshio(
    suffix: str, points: Floats, cells: tuple[str, np.ndarray], data: dict[str, Any]
) -> bytes:
    import meshio

    with TemporaryDirectory() as folder:
        path = Path(folder, f"blade.{suffix}")
        meshio.Mesh(points, [cells], point_data=data).write(path, binary=True)
        return path.read_bytes()


WRITERS: dict[str, Callable[[BladeFields, str], bytes]] = {"inp": deck, "vtu": vtu, "stl": stl}
