"""What every format shares: order, scale, the tip, and the checks."""

import math
from typing import Any

import numpy as np

from calcs.errors import Fault, InputError
from calcs.readers.blades.blade_file import TIP, BladeFile, Source, Wanted, check_count, pitch_angle
from calcs.readers.blades.sense import doubts, implausible, offset_faults
from calcs.readers.outliers import section_outliers
from calcs.readers.refusal import refuse_by_cause


def finish(source: Source, wanted: Wanted) -> BladeFile:
    order = _hub_to_tip(source)
    diameter = 1000 * wanted.diameter_m if wanted.diameter_m else source.diameter_mm
    scale = diameter / source.diameter_mm
    if abs(scale - 1) > 1e-6:
        source.notes.append(
            f"The file's diameter is {source.diameter_mm / 1000:.6g} m. Every length was multiplied by "
            f"{scale:.6g} to fit {diameter / 1000:g} m."
        )
    columns = {
        key: v[order] * (1 if key == "relative_radius" else scale) for key, v in source.columns.items()
    }
    if wanted.reverse_rake and "rake_mm" in columns:
        source.notes.append("The sign of the rake was reversed, as asked.")
    offsets = source.offsets and [source.offsets[row] * (1, scale, scale) for row in order]

    def place(row: int | None, key: str) -> str:
        return source.place(None if row is None else int(order[row]), key)

    _mend_tip(columns, offsets, diameter, source)
    for values in columns.values():
        if not np.isfinite(values).all():
            raise InputError.at(source.name, "The numbers in the file are too large for a blade.")
    sections: list[dict[str, Any]] = [
        {key: _rounded(values[row]) for key, values in columns.items()} for row in range(len(order))
    ]
    if (columns["pitch_mm"] > 0).any():
        refuse_by_cause(Fault(place(row, key), message) for row, key, message in section_outliers(sections))
    refuse_by_cause(implausible(columns, diameter, place))
    for row, table in enumerate(offsets or ()):
        refuse_by_cause(
            Fault(place(row, "offsets"), message) for message in offset_faults(table, sections[row])
        )
        x, back, face = ([_rounded(value) for value in column] for column in table.T)
        sections[row]["offsets"] = {"x": x, "back_mm": back, "face_mm": face}

    if wanted.blades and source.blades and wanted.blades != source.blades:
        raise InputError.at(
            source.name, f"The file is for {source.blades} blades, but the propeller has {wanted.blades}."
        )
    blades = wanted.blades or source.blades
    radii = columns["relative_radius"]
    area = area_ratio(radii, columns["chord_mm"] / diameter, blades) if blades else None
    source.warnings += doubts(source, wanted, radii, area)
    lag = columns.get("skew_mm", 0) * np.cos(pitch_angle(columns["pitch_mm"], radii * diameter / 2))
    return BladeFile(
        name=source.name,
        format=source.format,
        sections=sections,
        diameter_m=diameter / 1000,
        file_diameter_m=source.diameter_mm / 1000,
        blades=blades,
        expanded_area_ratio=area,
        skew_span_deg=math.degrees(np.ptp(lag / (radii * diameter / 2))),
        columns=source.understood,
        notes=source.notes,
        warnings=source.warnings,
        places={f"[{row}].{key}": place(row, key) for row, section in enumerate(sections) for key in section},
    )


def area_ratio(radii: np.ndarray, chords_over_diameter: np.ndarray, blades: int) -> float:
    """With straight lines between the sections, as designers' own programs have it."""
    return float(2 * blades / np.pi * np.trapezoid(chords_over_diameter, radii))


def _rounded(value: float) -> float:
    return float(f"{value:.9g}") + 0.0 if abs(value) > 1e-9 else 0.0


def _hub_to_tip(source: Source) -> np.ndarray:
    radii = source.columns["relative_radius"]
    check_count(len(radii), source.name)
    radii[np.abs(radii - 1) < 5e-4] = 1
    refuse_by_cause(
        Fault(
            source.place(row, "relative_radius"), f"r/R is {radius:.6g} here; it must lie between 0.05 and 1."
        )
        for row, radius in enumerate(radii.tolist())
        if not 0.05 <= radius <= 1
    )
    steps = np.diff(radii)
    inward = (steps < 0).sum() > (steps > 0).sum()
    # Sorting would hide a mistyped radius, so the rows must run one way or the other.
    refuse_by_cause(
        Fault(
            source.place(row + 1, "relative_radius"),
            f"r/R {radii[row + 1]:.6g} follows {radii[row]:.6g}. List each radius once, in order.",
        )
        for row in np.flatnonzero(steps >= 0 if inward else steps <= 0).tolist()
    )
    if inward:
        source.notes.append("The rows run from the tip to the hub and were reversed.")
    return np.arange(len(radii))[:: -1 if inward else 1]


def _mend_tip(
    columns: dict[str, np.ndarray], offsets: list[np.ndarray] | None, diameter: float, source: Source
) -> None:
    """Design programs divide by a chord of next to nothing at the tip, and print what comes of it."""
    chord = columns["chord_mm"]
    if columns["relative_radius"][-1] < TIP or chord[-1] < 0:
        return
    if chord[-1] <= 2e-4 * diameter:
        if chord[-1] > 0:
            source.notes.append(f"The tip's chord of {chord[-1]:.3g} mm is almost zero, and was set to 0.")
        chord[-1] = 0
        if offsets:
            offsets[-1][:, 1:] = 0
    for key, name, most in (("thickness_mm", "thickness", 1), ("camber_mm", "camber", 0.25)):
        if (values := columns.get(key)) is None:
            continue
        junk = abs(values[-1]) > max(3.5 * abs(values[-2]), most * chord[-1])
        if junk and chord[-1] < 0.2 * chord.max() and chord[-2] > 0:
            source.warnings.append(
                f"The tip's {name} of {values[-1]:.3g} mm is too large for its chord of {chord[-1]:.3g} mm. "
                "It was corrected, so that its ratio to the chord is the same as in the previous section."
            )
            values[-1] = values[-2] / chord[-2] * chord[-1]
        elif chord[-1] == 0 and (offsets or key == "camber_mm"):
            values[-1] = 0
