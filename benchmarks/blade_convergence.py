"""The blade's mesh against a far finer one, and the estimate of its error against the error found."""

import json
import math
from typing import Any

from approval.paths import EXAMPLES
from benchmarks.timing import report
from calcs import parse_design
from calcs.blade.geometry import BladeGeometry
from calcs.blade.mesh import BladeMesh
from calcs.blade.model import BladeModel, analyse
from calcs.checks.blade.stresses import place
from calcs.loads.cases import load_cases

PROPELLERS = ("open-fp-pc2", "open-cp-pc4", "ferry-cp-ia-2017", "ducted-cp-ia-super")


def _example(name: str) -> dict[str, Any]:
    return json.loads((EXAMPLES / f"{name}.json").read_text())


def skewed(degrees: float, thickness: float = 1) -> dict[str, Any]:
    """The FP example, its skew angle growing to `degrees` at the tip. Thinned, it peaks on its edge."""
    design = _example("open-fp-pc2")
    del design["blade"]["declared_stresses"]
    radius = 500 * design["propeller"]["diameter_m"]
    sections = design["blade"]["sections"]
    hub = sections[0]["relative_radius"]
    for section in sections:
        share = (section["relative_radius"] - hub) / (1 - hub)
        helix = math.hypot(section["relative_radius"] * radius, section["pitch_mm"] / (2 * math.pi))
        section["skew_mm"] = math.radians(degrees) * share**2 * helix
        section["thickness_mm"] *= thickness
    return design


def _compare(name: str, keys: dict[str, Any]) -> None:
    design = parse_design(keys)
    problem = BladeGeometry.of(design), design.blade.material.elasticity
    cases = tuple(load_cases(design.propeller).values())
    model = analyse(*problem, cases)
    fine = BladeModel(*problem, cases, BladeMesh.of(model.geometry, fineness=5, layers=3))
    peak = place(fine.mesh, fine.mesh.worst(fine.von_mises[-1]))["place"]
    print(f"\n{name}: {model.mesh.block.shape} against {fine.mesh.block.shape} elements")
    print(f"Load case {model.cases[-1]} peaks on the {peak}. Estimated error {model.errors.max():.1%}")
    report("error in peak stress, %", 100 * abs(model.peaks / fine.peaks - 1).max(), at_most=3)
    report("error in deflection, %", 100 * abs(model.deflections / fine.deflections - 1).max(), at_most=3)


def main() -> None:
    for name in PROPELLERS:
        _compare(name, _example(name))
    _compare("60° of skew", skewed(60))
    _compare("55° of skew, at 0.4 of the thickness", skewed(55, 0.4))


if __name__ == "__main__":
    main()
