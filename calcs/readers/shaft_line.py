"""A mass-elastic model from a file of its own: a plain table, or openTorsion's TORS JSON."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calcs.errors import InputError
from calcs.readers.json_design import read_json
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.meanings import Meanings
from calcs.readers.shaft_table import read_shaft_table
from calcs.readers.text import ZIP_START, decode, fold, quoted
from calcs.readers.tors import read_tors

Rows = list[dict[str, Any]]

_PROPELLER = re.compile(
    r"(^|_)(prop|cpp?|fpp?|screw|h[eé]lice|elica|schroef)\d*($|_)|propell|potkuri|винт|螺旋桨|プロペラ|프로펠러"
)
_MACHINE = re.compile(
    r"engine|motor|moottori|diesel|turbine|generator|alternator|flywheel|crank|damper|двигатель"
    r"|(^|_)(me|m_e|pto|pti|cyl|cylinder|zyl|zylinder|throw)\d*($|_)"
)
_NEGLIGIBLE = 1e-6  # of the whole line's inertia


@dataclass(frozen=True)
class ShaftLineFile:
    """`block` is the design file's `shaft_line`. `notes` say how the file was understood."""

    block: dict[str, Rows]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    def merged(self, line: object) -> dict[str, Any]:
        """A design's own `shaft_line` with this model in it. Rows of the same name keep their other keys."""
        merged = dict(line) if isinstance(line, Mapping) else {}
        for table, rows in self.block.items():
            own = merged.get(table)
            named = {
                row["name"]: row
                for row in (own if isinstance(own, list | tuple) else ())
                if isinstance(row, Mapping) and isinstance(row.get("name"), str)
            }
            merged[table] = [{**named.get(row["name"], {}), **row} for row in rows]
        return merged


def read_shaft_line(data: bytes, filename: str, meanings: Meanings | None = None) -> ShaftLineFile:
    """Raises `InputError` for a file that cannot be read. The design checks the model's own sense."""
    DESIGN_LIMITS.check_size(len(data), filename)
    warnings: list[str] = []
    if not data.startswith(ZIP_START) and (text := decode(data, filename).text.lstrip()).startswith("{"):
        masses, shafts, notes = read_tors(read_json(text.encode()), filename)
    else:
        masses, shafts, notes = read_shaft_table(data, filename, meanings, warnings)
    if len(masses) < 2:
        raise InputError.at(filename, "A shaft line needs at least two masses with a shaft between them.")
    notes += _propeller_first(masses, shafts, filename, warnings)
    notes += _fill_massless(masses)
    return ShaftLineFile({"masses": masses, "shafts": shafts}, tuple(notes), tuple(warnings))


def _propeller_first(masses: Rows, shafts: Rows, filename: str, warnings: list[str]) -> list[str]:
    joints = [name for shaft in shafts for name in shaft["between"]]
    ends = [mass for mass in masses if joints.count(mass["name"]) == 1]
    named = [mass for mass in ends if _PROPELLER.search(fold(mass["name"]))]
    named = [mass for mass in named if not _MACHINE.search(fold(mass["name"]))]
    if len(named) > 1:
        first, second = (quoted(mass["name"]) for mass in named[:2])
        raise InputError.at(
            filename, f"Both {first} and {second} could be the propeller. Rename one of them."
        )
    propeller = named[0] if named else masses[0]
    if not named:
        name = quoted(propeller["name"])
        if _MACHINE.search(fold(propeller["name"])):
            raise InputError.at(
                filename,
                f"A mass called {name} is not the propeller, and no end of the line is named as the "
                'propeller. Put the word "propeller" in the name of its mass.',
            )
        warnings.append(f"No mass is named as the propeller. Make sure that it is the first mass, {name}.")
    place = masses.index(propeller)
    if place == len(masses) - 1:
        masses.reverse()
        shafts.reverse()
    else:
        masses.insert(0, masses.pop(place))
    reference = propeller["speed_ratio"]
    for mass in masses:
        mass["speed_ratio"] /= reference
    why = (
        ""
        if named
        else ", because it is the first mass and neither end of the line is named as the propeller"
    )
    return [f"{quoted(propeller['name'])} is taken as the propeller{why}."]


def _fill_massless(masses: Rows) -> list[str]:
    total = sum(mass["inertia_kgm2"] * mass["speed_ratio"] ** 2 for mass in masses)
    massless = [mass for mass in masses[1:] if mass["inertia_kgm2"] == 0]
    for mass in massless:
        mass["inertia_kgm2"] = max(_NEGLIGIBLE * total / mass["speed_ratio"] ** 2, 1e-6)
    return [
        f"{quoted(mass['name'])} has no inertia, so it is given one millionth of the inertia of the whole "
        "shaft line."
        for mass in massless
    ]
