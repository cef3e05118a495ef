"""The Propeller Free Format. Its labels vary between programs, so values are known by position."""

import re

import numpy as np

from calcs.errors import InputError
from calcs.readers.blades.blade_file import BladeFile, Source, Understood, Wanted, check_count
from calcs.readers.blades.finish import finish
from calcs.readers.blades.lines import NumberLines
from calcs.readers.grid import is_value
from calcs.readers.text import Text, quoted

_BOSS = re.compile("boss|hub|nabe", re.IGNORECASE)
_MOST_FURTHER_LINES = 200
_COLUMNS = (
    Understood("r/R", "radius divided by the propeller's radius", "relative_radius"),
    Understood("chord", "chord in mm", "chord_mm"),
    Understood("pitch", "pitch in mm", "pitch_mm"),
    Understood(
        "distance to leading edge", "in mm; the skew is half the chord minus this distance", "skew_mm"
    ),
    Understood("camber", "greatest camber in mm", "camber_mm"),
    Understood("thickness", "greatest thickness in mm", "thickness_mm"),
    Understood("rake", "rake of the generator line in mm, positive aft", "rake_mm"),
    Understood("x/c, suction, pressure", "each section's own shape, in mm", "offsets"),
)


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_pff(text: Text, filename: str, wanted: Wanted) -> BladeFile:
    written = enumerate(text.text.split("\n"), 1)
    lines = NumberLines(((n, line) for n, line in written if not line.lstrip().startswith("*")), filename)
    # Names, dates and remarks may stand before the first line of five numbers.
    starts = (
        i for i, row in enumerate(lines.rows[:60]) if len(row.cells) == 5 and all(map(is_value, row.cells))
    )
    lines.position = next(starts, 0)
    diameter, hub, scale, area, _ = lines.take("diameter, hub diameter, scale, area ratio and blade mass", 5)
    if not 50 <= diameter * scale <= 15_000 or scale <= 0:
        message = (
            f"The diameter in mm times the scale is {diameter * scale:g} mm, which is not possible for a "
            "propeller."
        )
        raise InputError.at(lines.place, message)
    lines.take("moment of inertia and power", 2)
    blades, _, radii, stations, rotation, *_ = lines.take(
        "the numbers of blades, material, radii and stations, rotation and profile", 6, 5
    )
    count, radii, stations = lines.blades(blades), check_count(radii, lines.place), lines.stations(stations)

    rows, places, offsets = [], [], []
    for _ in range(radii):
        relative, radius, chord, *_ = lines.take("r/R, radius, chord and two more values", 5, 3)
        first = lines.place
        if abs(2 * radius / diameter - relative) > 0.005:
            message = (
                f"The radius {radius:g} mm is not {relative:g} times the propeller's radius of "
                f"{diameter / 2:g} mm."
            )
            raise InputError.at(first, message)
        rows.append(
            [relative, chord, *lines.take("pitch, distance to leading edge, camber, thickness and rake", 5)]
        )
        second = lines.place
        offsets.append(lines.ordinates(stations, relative) * (1, scale, scale))
        places.append(
            (
                first,
                second,
                f"{filename}, the {stations} lines from line {lines.rows[lines.position - stations].number}",
            )
        )
    further = _skip_further_blocks(lines, text.text.split("\n"))
    lines.expect_end()
    relative, *lengths = np.array(rows).T
    chord, pitch, to_edge, camber, thickness, rake = (values * scale for values in lengths)

    def place(row: int | None, key: str) -> str:
        column = next(index for index, known in enumerate(_COLUMNS) if known.key == key)
        line = filename if row is None else places[row][(column > 1) + (key == "offsets")]
        return f"{line} ({_COLUMNS[column].column})"

    columns = {
        "relative_radius": relative,
        "chord_mm": chord,
        "thickness_mm": thickness,
        "pitch_mm": pitch,
        "skew_mm": chord / 2 - to_edge,
        "rake_mm": wanted.rake_sign * rake,
        "camber_mm": camber,
    }
    source = Source(
        filename, "PFF", diameter * scale, columns, place, list(_COLUMNS), offsets, count, hub * scale, area
    )
    _settle_pressure_side(source, offsets, thickness)
    for title in further:
        if _BOSS.search(title):
            source.notes.append("The file also describes the boss, which is no part of the blade.")
        else:
            source.warnings.append(f"The block {quoted(title)} after the sections was not read.")
    if rake.any():
        source.notes.append(
            "The rake is read as positive aft, which puts the tip "
            f"{'aft' if (rake[-1] > 0) != wanted.reverse_rake else 'forward'}. Check the side view. If the "
            "direction is wrong, use the option that reverses the rake."
        )
    if rotation != 1:
        source.notes.append(
            "The propeller is left-handed. Its mirror image is shown; the stresses are the same."
        )
    return finish(source, wanted)


def _skip_further_blocks(lines: NumberLines, written: list[str]) -> list[str]:
    """Passes over the short blocks after the sections, from "*(" to "*)", and gives their titles."""
    start, title, titles = lines.rows[lines.position - 1].number, None, {}
    for number, line in enumerate(map(str.strip, written[start : start + _MOST_FURTHER_LINES]), start + 1):
        if line.startswith("*)") or (line.startswith("*") and "r/R" in line):
            title = None
        elif line.startswith("*(") or (title is None and line.startswith("*") and _BOSS.search(line)):
            title = line.lstrip("*( ")
        elif title is not None:
            titles[number] = title
    lines.rows[lines.position :] = [row for row in lines.rows[lines.position :] if row.number not in titles]
    return list(dict.fromkeys(titles.values()))


def _settle_pressure_side(source: Source, offsets: list[np.ndarray], thickness: np.ndarray) -> None:
    """The stated thickness shows whether pressure ordinates count towards the back or away from it."""

    def misfit(sign: int) -> float:
        return float(
            np.abs([(table[:, 1] - sign * table[:, 2]).max() for table in offsets] - thickness).sum()
        )

    if misfit(-1) < misfit(1) / 3:
        for table in offsets:
            table[:, 2] *= -1
        source.notes.append(
            "The ordinates of the face (the pressure side) are read as positive away from the back, "
            "because this agrees with the stated thicknesses."
        )
