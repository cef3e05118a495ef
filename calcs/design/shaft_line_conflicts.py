"""Contradictions between the tables of a shaft line. A faulty key reads as None here."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from calcs.design.block import Block
from calcs.design.tree import walk
from calcs.errors import Fault


def line_conflicts(line: Block) -> Iterator[Fault]:
    masses, shafts = _column(line, "masses", "name"), _column(line, "shafts", "name")
    for table in ("masses", "shafts", "gears", "flanges", "connections", "bearings"):
        yield from _repeats(line, table, "name")
    yield from _repeats(line, "harmonics", "order")
    yield from _repeats(line, "bearings", "place")
    for table in ("gears", "flanges", "connections"):
        yield from _unknown(line, table, "shaft", shafts)
    yield from _unknown(line, "cylinders", "mass", masses)
    yield from _drive(line, masses)
    shares = _column(line, "shafts", "bending_percent")
    if any(share is not None for share in shares) and not line.get("bearing_places"):
        yield Fault("bearing_places", "is needed with a shaft's bending_percent")
    if masses and None not in masses and len(set(masses)) == len(masses):
        yield from _joints(line, masses)


def _column(line: Block, table: str, key: str) -> list[Any]:
    return [row and row.get(key) for row in line.get(table) or ()]


def _repeats(line: Block, table: str, key: str) -> Iterator[Fault]:
    values = _column(line, table, key)
    for index, value in enumerate(values):
        if value is not None and value in values[:index]:
            yield Fault(f"{table}.{index}.{key}", f"{value!r} is in {table} twice")


def _unknown(line: Block, table: str, key: str, names: list[Any]) -> Iterator[Fault]:
    for index, name in enumerate(_column(line, table, key)):
        if name is not None and names and None not in names and name not in names:
            yield Fault(f"{table}.{index}.{key}", f"there is no {key} named {name!r}")


def _drive(line: Block, masses: list[Any]) -> Iterator[Fault]:
    ratios, shares = _column(line, "masses", "speed_ratio"), _column(line, "masses", "drive_percent")
    if ratios and ratios[0] not in (None, 1):
        yield Fault("masses.0.speed_ratio", "the first mass is the propeller, whose speed ratio is 1")
    if shares and shares[0]:
        yield Fault("masses.0.drive_percent", "the first mass is the propeller, which does not drive")
    total = sum(filter(None, shares))
    if any(share is not None for share in shares) and abs(total - 100) > 1:
        yield Fault("masses", f"drive_percent adds up to {total:g}, not 100")
    for key, other in (("harmonics", "cylinders"), ("cylinders", "harmonics")):
        if line.get(key) and not line.get(other):
            yield Fault(other, f"is needed with {key}")
    for index, torque in enumerate(_column(line, "shafts", "vibratory_torque_knm")):
        if torque is not None and line.get("harmonics"):
            yield Fault(
                f"shafts.{index}.vibratory_torque_knm", "is calculated from the harmonics; give only one"
            )
    cylinders = _column(line, "cylinders", "mass")
    if len({ratios[masses.index(name)] or 1 for name in cylinders if name in masses}) > 1:
        yield Fault("cylinders", "must all be on masses of one speed ratio")
    if masses and masses[0] is not None and masses[0] in cylinders:
        yield Fault("cylinders", f"{masses[0]!r} is the first mass, and so the propeller")
    speeds = [speed for speed in _column(line, "torque_curve", "speed_percent") if speed is not None]
    if any(later <= earlier for earlier, later in pairwise(speeds)):
        yield Fault("torque_curve", "speed_percent must rise from row to row")
    highest = max(filter(None, _column(line, "torque_curve", "torque_percent")), default=None)
    if highest and (line.get("max_torque_percent") or 0) > highest:
        yield Fault("max_torque_percent", f"is above the torque curve's highest point, {highest:g} %")


def _joints(line: Block, masses: list[str]) -> Iterator[Fault]:
    pairs, ends = _column(line, "shafts", "between"), []
    for index, pair in enumerate(pairs):
        if not pair or len(pair) != 2 or None in pair:
            continue
        if strangers := [name for name in pair if name not in masses]:
            yield Fault(f"shafts.{index}.between", f"there is no mass named {strangers[0]!r}")
        elif pair[0] == pair[1]:
            yield Fault(f"shafts.{index}.between", f"names {pair[0]!r} twice")
        else:
            ends.append((masses.index(pair[0]), masses.index(pair[1])))
    if not pairs or len(ends) < len(pairs):
        return
    steps = walk(ends)
    used, reached = {shaft for shaft, _, _ in steps}, {0, *(far for _, _, far in steps)}
    for index, name in enumerate(masses):
        if index not in reached:
            yield Fault(f"masses.{index}", f"no chain of shafts joins {name!r} to the propeller")
    for index, (first, second) in enumerate(ends):
        if index not in used and first in reached:
            yield Fault(f"shafts.{index}.between", "closes a loop; lump parallel paths into one shaft")
        if 0 in (first, second) and line.get(f"shafts.{index}").rated:
            yield Fault(f"shafts.{index}.kind", "the shaft that carries the propeller must be of kind shaft")
    at_propeller = [index for index, pair in enumerate(ends) if 0 in pair]
    if len(at_propeller) > 1:
        yield Fault("masses.0", "the first mass is the propeller, and must be at an end of the line")
    elif at_propeller and line.get(f"masses.{ends[at_propeller[0]][1]}.speed_ratio") not in (None, 1):
        yield Fault(
            f"shafts.{at_propeller[0]}.between",
            "the propeller's shaft must turn with it; name the propeller second, or add the gear as a mass",
        )
