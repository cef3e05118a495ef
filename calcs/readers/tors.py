"""openTorsion's TORS JSON: components, each a row of elements, and the joints between them.

Disks and gears that follow one another with no shaft between are one mass. Gears mesh rigidly, so a gear is
lumped with its parent, and what follows it turns at its speed.
"""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from calcs.design.shaft_line import MOST_MASSES
from calcs.errors import Fault, InputError
from calcs.readers.refusal import refuse
from calcs.readers.text import quoted

# What openTorsion takes for a shaft that is given by its dimensions.
SHEAR_MODULUS, DENSITY = 80e9, 8000.0
MOST_ELEMENTS = 5 * MOST_MASSES

Rows = list[dict[str, Any]]
Size = Annotated[float, Field(gt=1e-6, le=1e15)]
Amount = Annotated[float, Field(ge=0, le=1e15)]


class _Element(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)

    name: str
    type: Literal["Disk", "GearElement", "ShaftDiscrete", "ShaftContinuous"]
    inertia: Amount | None = None
    damping: Amount = 0
    stiffness: Size | None = None
    length: Size | None = None
    outer_diameter: Size | None = Field(None, alias="outerDiameter")
    inner_diameter: Amount = Field(0, alias="innerDiameter")
    density: Size = DENSITY
    teeth: Size | None = None
    diameter: Size | None = None
    parent: str | None = None
    excitation: Any = None


class _Component(BaseModel):
    model_config = ConfigDict(defer_build=True)

    name: str
    elements: list[_Element] = Field(min_length=1, max_length=MOST_ELEMENTS)


class _Tors(BaseModel):
    model_config = ConfigDict(defer_build=True)

    components: list[_Component] = Field(min_length=1, max_length=MOST_MASSES)
    structure: list[tuple[str, str]] = Field(default=[], max_length=MOST_MASSES)


def read_tors(data: object, filename: str) -> tuple[Rows, Rows, list[str]]:
    """Masses, shafts and notes."""
    if _count_blocks(data) > 2 * MOST_ELEMENTS:
        message = f"There are too many elements. The limit is {MOST_ELEMENTS} elements."
        raise InputError.at(filename, message)
    try:
        tors = _Tors.model_validate(data)
    except ValidationError as error:
        refuse(
            Fault(f"{filename}, {'.'.join(map(str, fault['loc']))}", f"{fault['msg']} in a TORS file.")
            for fault in error.errors()
        )
    train = _Train(tors, filename)
    train.add(train.start(), train.new_mass(1.0), 1.0)
    for name in train.components.keys() - train.added:
        raise InputError.at(filename, f"The component {quoted(name)} is not joined to the rest.")
    for number, mass in enumerate(train.masses, 1):
        mass["name"] = mass["name"] or f"joint {number}"
    for shaft in train.shafts:
        shaft["between"] = [mass["name"] for mass in shaft["between"]]
    excited = any(element.excitation for component in tors.components for element in component.elements)
    return train.masses, train.shafts, ["The file's own excitations are not read."] * excited


def _count_blocks(data: Any) -> int:
    """The components and their elements, before each is looked at."""
    components = data.get("components") if isinstance(data, dict) else None
    if not isinstance(components, list):
        return 0
    lists = (component.get("elements") for component in components if isinstance(component, dict))
    return len(components) + sum(len(elements) for elements in lists if isinstance(elements, list))


class _Train:
    def __init__(self, tors: _Tors, filename: str) -> None:
        self.filename = filename
        self.components = {component.name: component for component in tors.components}
        self.masses: Rows = []
        self.shafts: Rows = []
        self.added: set[str] = set()
        owners = {f"{c.name}.{element.name}": c for c in tors.components for element in c.elements}
        refuse(Fault(filename, message) for message in _faults(tors, owners))
        self.joints = [(start, owners[end]) for start, end in tors.structure]

    def start(self) -> _Component:
        reached = {component.name for _, component in self.joints}
        for name, component in self.components.items():
            if name not in reached:
                return component
        raise InputError.at(self.filename, "The structure is a loop: it has no first component.")

    def new_mass(self, ratio: float) -> dict[str, Any]:
        if len(self.masses) == MOST_MASSES:
            raise InputError.at(
                self.filename, f"There are too many masses. The limit is {MOST_MASSES} masses."
            )
        self.masses.append(
            {"name": "", "inertia_kgm2": 0.0, "speed_ratio": ratio, "damping_nms_per_rad": 0.0}
        )
        return self.masses[-1]

    def add(self, component: _Component, mass: dict[str, Any], ratio: float) -> None:
        """Appends a component at `mass`, where the line turns at `ratio`."""
        if component.name in self.added:
            raise InputError.at(
                self.filename, f"The component {quoted(component.name)} is connected to the shaft line twice."
            )
        self.added.add(component.name)
        gears: dict[str, tuple[_Element, dict[str, Any], float]] = {}
        for element in component.elements:
            name = f"{component.name}.{element.name}"
            if element.type.startswith("Shaft"):
                mass = self._shaft(name, element, mass, ratio)
            else:
                if element.type == "GearElement":
                    if element.parent:
                        mass, ratio = self._meshed(name, element, gears)
                    gears[element.name] = (element, mass, ratio)
                _lump(mass, ratio, self._need(name, element, "inertia"), element.damping)
                mass["name"] = mass["name"] or name
            for start, following in self.joints:
                if start == name:
                    self.add(following, mass, ratio)

    def _meshed(
        self, name: str, gear: _Element, gears: dict[str, tuple[_Element, dict[str, Any], float]]
    ) -> tuple[dict[str, Any], float]:
        if gear.parent not in gears:
            raise self._fault(
                name,
                f"The parent {quoted(gear.parent)} of this gear is not an earlier gear of the same "
                "component.",
            )
        parent, mass, ratio = gears[gear.parent]
        for size in ("teeth", "diameter"):
            if getattr(parent, size) and getattr(gear, size):
                ratio *= getattr(parent, size) / getattr(gear, size)
                if 1e-4 <= ratio <= 1e4:
                    return mass, ratio
                raise self._fault(
                    name,
                    "The speed of this gear differs from that of the first element by a factor of more "
                    "than 10,000.",
                )
        raise self._fault(name, "This gear and its parent must both give teeth, or both give a diameter.")

    def _shaft(self, name: str, element: _Element, near: dict[str, Any], ratio: float) -> dict[str, Any]:
        far = self.new_mass(ratio)
        shaft = {"name": name, "between": [near, far], "damping_nms_per_rad": element.damping}
        if element.type == "ShaftDiscrete":
            shaft["stiffness_nm_per_rad"] = self._need(name, element, "stiffness")
        else:
            outer, inner = self._need(name, element, "outer_diameter"), element.inner_diameter
            if inner >= outer:
                raise self._fault(name, "The innerDiameter must be less than the outerDiameter.")
            length = self._need(name, element, "length") / 1e3
            polar = math.pi * (outer**4 - inner**4) / 32 / 1e12
            shaft |= {"stiffness_nm_per_rad": SHEAR_MODULUS * polar / length}
            shaft |= {"diameter_mm": outer, "bore_mm": inner}
            for end in (near, far):
                _lump(end, ratio, element.density * polar * length / 2, 0)
        self.shafts.append(shaft)
        return far

    def _need(self, name: str, element: _Element, field: str) -> float:
        value: float | None = getattr(element, field)
        if value is None:
            raise self._fault(name, f"A {element.type} needs {_Element.model_fields[field].alias or field}.")
        return value

    def _fault(self, name: str, message: str) -> InputError:
        return InputError.at(f"{self.filename}, element {quoted(name)}", message)


def _lump(mass: dict[str, Any], ratio: float, inertia: float, damping: float) -> None:
    scale = (ratio / mass["speed_ratio"]) ** 2
    mass["inertia_kgm2"] += inertia * scale
    mass["damping_nms_per_rad"] += damping * scale


def _faults(tors: _Tors, owners: dict[str, _Component]) -> Iterator[str]:
    if len({component.name for component in tors.components}) < len(tors.components):
        yield "Two components have the same name."
    elif len(owners) < sum(len(component.elements) for component in tors.components):
        yield "Two elements of one component have the same name."
    for start, end in tors.structure:
        if strangers := [name for name in (start, end) if name not in owners]:
            yield f"The structure names {quoted(strangers[0])}, which is not an element."
        elif end != f"{owners[end].name}.{owners[end].elements[0].name}":
            yield f"The structure leads to {quoted(end)}, which is not its component's first element."
