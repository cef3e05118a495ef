"""The IST standard propeller format, which starts with PROPGEOM."""

import numpy as np

from calcs.errors import InputError
from calcs.readers.blades.blade_file import (
    BladeFile,
    Source,
    Understood,
    Wanted,
    check_count,
    pitch_angle,
    skew_from_angle,
)
from calcs.readers.blades.finish import finish
from calcs.readers.blades.lines import NumberLines
from calcs.readers.text import Text

_COLUMNS = (
    Understood("r/R", "radius divided by the propeller's radius", "relative_radius"),
    Understood("c/D", "chord divided by the diameter", "chord_mm"),
    Understood("P/D", "pitch divided by the diameter", "pitch_mm"),
    Understood(
        "rake/D", "total rake divided by the diameter; the part that skew causes is subtracted", "rake_mm"
    ),
    Understood("skew", "skew angle in degrees", "skew_mm"),
    Understood("t/c", "thickness divided by the chord", "thickness_mm"),
    Understood("f/c", "camber divided by the chord", "camber_mm"),
    Understood("x/c, back/c, face/c", "each section's own shape, divided by the chord", "offsets"),
)


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_ist(text: Text, filename: str, wanted: Wanted) -> BladeFile:
    written = text.text.split("\n")
    start = next(i for i, line in enumerate(written) if line.strip().upper().startswith("PROPGEOM")) + 3
    lines = NumberLines(enumerate(written[start:], start + 1), filename)
    diameter, hub, blades, area = lines.take("diameter, hub diameter, number of blades and area ratio", 4)
    if not 0.05 <= diameter <= 15:
        raise InputError.at(lines.place, f"The diameter must be in metres, and cannot be {diameter:g} m.")
    count = lines.blades(blades)
    radii, stations = lines.take("the number of radii and the number of stations", 2)
    radii, stations = check_count(radii, lines.place), lines.stations(stations)

    rows, places = [], []
    for _ in range(radii):
        rows.append(lines.take("r/R, c/D, P/D, rake/D, skew, t/c and f/c", 7))
        places.append(lines.place)
    diameter *= 1000
    relative, chord, pitch, rake, skew, thickness, camber = np.array(rows).T
    radius, chord, pitch = relative * diameter / 2, chord * diameter, pitch * diameter
    skew = skew_from_angle(skew, pitch, radius)
    offsets, ends = [], []
    for row in range(radii if lines.position < len(lines.rows) else 0):
        offsets.append(lines.ordinates(stations, relative[row]) * (1, chord[row], chord[row]))
        ends.append(
            f"{filename}, the {stations} lines from line {lines.rows[lines.position - stations].number}"
        )
    lines.expect_end()

    def place(row: int | None, key: str) -> str:
        column = next(index for index, known in enumerate(_COLUMNS) if known.key == key)
        if key == "offsets":
            return ends[row or 0]
        return f"{filename if row is None else places[row]}, column {column + 1} ({_COLUMNS[column].column})"

    columns = {
        "relative_radius": relative,
        "chord_mm": chord,
        "thickness_mm": thickness * chord,
        "pitch_mm": pitch,
        "skew_mm": skew,
        "rake_mm": wanted.rake_sign * rake * diameter - skew * np.sin(pitch_angle(pitch, radius)),
        "camber_mm": camber * chord,
    }
    understood = list(_COLUMNS if offsets else _COLUMNS[:-1])
    source = Source(
        filename, "IST", diameter, columns, place, understood, offsets or None, count, 1000 * hub, area
    )
    if not offsets:
        source.warnings.append(
            "The file ends before its ordinates, so the shape of the sections is taken from the design's "
            "profile."
        )
    return finish(source, wanted)
