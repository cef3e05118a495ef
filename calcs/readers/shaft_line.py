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
    r"(^|_)(prop|cpp?|fpp?|screw|blades|h[eé]lice|elica|schroef)\d*($|_)|propell|schraube|potkuri"
    r"|винт|螺旋桨|プロペラ|프로펠러"
)
# "Propeller shaft flange" is a part near the propeller, but "propeller + shaft" is the propeller.
_NEAR_PROPELLER = re.compile(
    r"(prop\w*?|cpp?|fpp?|screw)[ ._-]*(shaft|sh\b|flange|coupling|bearing|gear|drive|pump|n?welle)", re.I
)
_MACHINE = re.compile(
    r"engine|motor|moottori|diesel|turbine|generator|alternator|flywheel|crank|damper|antrieb|двигатель"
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


def _is_machine(mass: dict[str, Any]) -> bool:
    return _MACHINE.search(fold(mass["name"])) is not None


def _is_propeller(mass: dict[str, Any]) -> bool:
    return bool(_PROPELLER.search(fold(_NEAR_PROPELLER.sub(" ", mass["name"])))) and not _is_machine(mass)


def _against_first(masses: Rows, ends: Rows) -> str | None:
    """Why the first mass cannot be taken for the propeller."""
    first, name = masses[0], quoted(masses[0]["name"])
    if _is_machine(first):
        return f"A mass called {name} is not the propeller"
    if inner := next(filter(_is_propeller, masses), None):
        return f"{quoted(inner['name'])} lies between two shafts"
    if all(end["speed_ratio"] < first["speed_ratio"] for end in ends if end is not first) and first in ends:
        return f"The first mass, {name}, turns faster than the other end"
    machines = [place for place, mass in enumerate(masses) if _is_machine(mass)]
    if machines and machines[0] < len(masses) - 1 - machines[-1]:
        return f"The first mass, {name}, is at the end where the machines are"
    return None


def _propeller_first(masses: Rows, shafts: Rows, filename: str, warnings: list[str]) -> list[str]:
    joints = [name for shaft in shafts for name in shaft["between"]]
    ends = [mass for mass in masses if joints.count(mass["name"]) == 1]
    named = list(filter(_is_propeller, ends))
    if len(named) > 1:
        first, second = (quoted(mass["name"]) for mass in named[:2])
        raise InputError.at(
            filename, f"Both {first} and {second} could be the propeller. Rename one of them."
        )
    propeller = named[0] if named else masses[0]
    if not named:
        name = quoted(propeller["name"])
        if objection := _against_first(masses, ends):
            raise InputError.at(
                filename,
                f"{objection}, and no end of the line is named as the propeller. Put the word "
                '"propeller" in the name of the mass at that end.',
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
