"""The main ice loads of a design that is still being typed in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calcs.design import parse_design
from calcs.loads import add_loads
from calcs.loads.conditions import settle_ice_class
from calcs.loads.particulars import add_blade_particulars
from calcs.result import Notice, Value
from calcs.study import Study

_SHOWN = (
    "backward_force",
    "forward_force",
    "spindle_torque",
    "ice_torque",
    "design_thrust",
    "failure_force",
    "failure_spindle_torque",
    "cycles",
)
_NEEDED = ("rules", "ice_class", "propeller", "installation")
# Only the failure loads depend on the material, and they are left out with the root.
_ANY_MATERIAL = {"grade": "CU3"}


@dataclass(frozen=True)
class LoadPreview:
    """`missing` has the keys that further loads are waiting for."""

    values: tuple[Value, ...] = ()
    missing: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()


def preview_loads(data: Mapping[str, Any], faulty: Iterable[str]) -> LoadPreview:
    """`faulty` has the place of each of the design's faults. No load is given that rests on one."""
    places = list(faulty)
    if blocking := [place for place in places if place.partition(".")[0] in _NEEDED]:
        return LoadPreview(missing=tuple(dict.fromkeys(blocking)))
    blade = {
        key: value
        for key, value in data["blade"].items()
        if key in ("material", "root", "sections", "failure_method", "stress_strain_curve")
        and not any(place.startswith(f"blade.{key}") for place in places)
    }
    lacking = [] if "material" in blade else ["blade.material"]
    if lacking:
        blade["material"] = _ANY_MATERIAL
        blade.pop("root", None)
    known = {key: data[key] for key in _NEEDED}
    study = Study(parse_design({"format": 1, "name": "Preview", **known, "blade": blade}), fe=False)
    for step in (settle_ice_class, add_blade_particulars, add_loads):
        step(study)
    shown = [f"load.{name}" for name in _SHOWN]
    waiting = [key for name in shown for key in study.unavailable.get(name, ((), ()))[0]]
    if lacking:
        waiting = [key for key in waiting if not key.startswith("blade.root") or "root" not in data["blade"]]
    return LoadPreview(
        tuple(study.values[name] for name in shown if name in study.values),
        tuple(dict.fromkeys([*lacking, *waiting])),
        tuple(study.warnings),
    )
