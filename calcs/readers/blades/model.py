"""A blade that was measured on a 3D model, as any other blade file gives it."""

from dataclasses import replace

import numpy as np

from calcs.cad.measured import Measure, Measured
from calcs.cad.settings import ModelSettings
from calcs.readers.blades.blade_file import BladeFile, Source, Understood, Wanted
from calcs.readers.blades.finish import finish


def measuring(settings: ModelSettings | None = None) -> Measure:
    """In this process."""

    def measure(data: bytes, filename: str, diameter_m: float | None) -> Measured:
        from calcs.cad.measure import measure_model

        return measure_model(data, filename, settings, diameter_m)

    return measure


def blade_of(model: Measured, wanted: Wanted) -> BladeFile:
    rows = model.sections
    source = Source(
        name=model.name,
        format=model.format,
        diameter_mm=model.diameter_mm,
        columns={key: np.array([row[key] for row in rows]) for key in rows[0] if key != "offsets"},
        place=lambda row, _: (
            model.name if row is None else f"{model.name}, {rows[row]['relative_radius']:g}R"
        ),
        understood=[
            Understood(each.title, f"{each.value} ({each.basis})", each.key) for each in model.findings
        ],
        offsets=[np.transpose([row["offsets"][key] for key in ("x", "back_mm", "face_mm")]) for row in rows],
        blades=model.blades,
        notes=list(model.notes),
        warnings=list(model.warnings),
    )
    scale = 1000 * wanted.diameter_m / model.diameter_mm if wanted.diameter_m else 1
    if abs(scale - 1) > 0.01:
        source.warnings.append(
            f"The model's diameter is {model.diameter_mm / 1000:.4g} m, and not {wanted.diameter_m:g} m. It "
            "was scaled, so make sure that it is a model of this propeller."
        )
    root = model.root and {key: round(scale * size, 2) for key, size in model.root.items()}
    if root:
        source.notes.append(
            "The proposed root section is {chord_mm:.4g} × {thickness_mm:.4g} mm, at a radius of "
            "{radius_mm:.4g} mm.".format(**root)
        )
    # A model has no sign convention that could be reversed.
    blade = finish(source, replace(wanted, reverse_rake=False))
    return replace(blade, model={"hand": model.hand, "root": root, "triangles": model.triangles})
