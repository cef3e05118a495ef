"""The plastic analysis as a deck for CalculiX or Abaqus, so that anyone can repeat it."""

from collections.abc import Iterator

import numpy as np

from calcs.blade.export import model_lines
from calcs.blade.plastic.bending import PlasticBlade, Push


def plastic_deck(blade: PlasticBlade, push: Push, travel_mm: float, name: str) -> bytes:
    """With Iceprop's mesh and length of step. The patch is moved by `travel_mm` along the force."""
    return "\n".join([*_lines(blade, push, travel_mm, name), ""]).encode("ascii")


def _lines(blade: PlasticBlade, push: Push, travel_mm: float, name: str) -> Iterator[str]:
    metal, handle = blade.metal, blade.mesh.block.node_count + 1
    curve = zip(metal.stresses_mpa, metal.plastic_strains, strict=True)
    hardening = (f"{stress:.8g}, {strain:.8g}" for stress, strain in curve)
    yield from model_lines(blade.mesh, metal.elasticity, name, "*PLASTIC", *hardening)
    yield f"** A {push.direction} force at 0.8R and {push.chord:g} of the chord from the leading edge."
    yield "** The equation spreads it over its patch. HANDLE moves as the patch does on average, so the"
    yield "** analysis can pass the greatest force. The force is the size of the total reaction on HUB."
    yield from ("*NODE, NSET=HANDLE", f"{handle}, 0, 0, 0", "*NSET, NSET=TIP", str(blade.tip_node + 1))
    load = np.outer(blade.shares(push), blade.direction(push))
    # The first term is eliminated, so it is the greatest.
    places = sorted(np.argwhere(abs(load) > 1e-12).tolist(), key=lambda place: -abs(load[tuple(place)]))
    yield from ("*EQUATION", str(len(places) + 1))
    yield from (f"{node + 1}, {axis + 1}, {load[node, axis]:.11e}" for node, axis in places)
    yield f"{handle}, 1, -1"
    step = 1 / blade.resolution.steps
    yield from ("*STEP, NLGEOM, INC=1000", "*STATIC", f"{step / 2:.6g}, 1, 1e-5, {step:.6g}")
    yield from ("*BOUNDARY", f"HANDLE, 1, 1, {travel_mm:.8g}")
    yield from ("*NODE PRINT, NSET=HUB, TOTALS=YES", "RF", "*NODE PRINT, NSET=TIP", "U")
    yield from ("*NODE FILE", "U", "*EL FILE", "PEEQ", "*END STEP")
