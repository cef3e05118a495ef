"""The declared blade, against its 3D model. The other value is the blade as it was measured."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from calcs.assessment.declared_stresses import scale_stresses
from calcs.assessment.doubts.doubt import Doubt
from calcs.blade.mesh import ROOT_ZONE
from calcs.cad.deviation import OUTERMOST, Deviation, deviation_of, model_column, model_scale
from calcs.cad.measured import Measured
from calcs.checks.blade.edges import edge_distance
from calcs.design import Design
from calcs.loads.cases import CASES
from calcs.sheets.inner_blade import TOLERANCE, Cut
from calcs.sheets.outline import SECTIONS
from calcs.study import Study

CODE = "model-mismatch"
# A model is measured to this share, so a smaller difference says nothing.
ACCURACY = 0.01


def model_doubts(study: Study, model: Measured) -> Iterator[Doubt]:
    """Also leaves the deviations for the plots, and warns of what was doubtful in the measuring."""
    design = study.design
    deviation, scale = deviation_of(design, model), model_scale(design, model)
    study.details["model"] = {"name": model.name, "deviation": deviation and deviation.to_dict()}
    remarks = list(model.warnings)
    if scale != 1:
        remarks.append(
            f"Its diameter is {model.diameter_mm / 1000:.4g} m. It was taken for a scale model, and every "
            f"length was multiplied by {scale:.4g}."
        )
    if deviation is None:
        remarks.append("The design has no whole table of sections, so only its root was compared.")
    if remarks:
        study.warn("model-reading", f"About the model {model.name}: {' '.join(remarks)}")

    yield from _particulars(design, model, scale)
    if deviation:
        yield from _shape(design, model, deviation)
    yield from _roots(design, model, scale, deviation)


def _particulars(design: Design, model: Measured, scale: float) -> Iterator[Doubt]:
    propeller, diameter = design.propeller, scale * model.diameter_mm / 1000
    if model.blades and model.blades != propeller.blades:
        text = f"propeller.blades is {propeller.blades}, but the model {model.name} has {model.blades}"
        changes = {"propeller.blades": model.blades, "propeller.expanded_area_ratio": None}
        yield Doubt(text, changes, CODE, gross=True)
    if (off := abs(diameter / propeller.diameter_m - 1)) > ACCURACY:
        text = (
            f"propeller.diameter_m is {propeller.diameter_m:g}, but the model {model.name} has {diameter:.4g}"
        )
        yield Doubt(text, {"propeller.diameter_m": diameter}, CODE, gross=off > TOLERANCE)


def _differences(deviation: Deviation) -> Iterator[tuple[float, str]]:
    """The greatest difference of each kind, as a share and in words."""
    radii, thickness = deviation.radii, deviation.share("thickness_mm")

    def at(key: str, row: int) -> str:
        measured, declared = deviation.measured[key][row], deviation.declared[key][row]
        return f"at {radii[row]:.3g}R ({measured:z.1f} against {declared:z.1f} mm)"

    for sign, word in ((-1, "thinner"), (1, "thicker")):
        row = int((sign * thickness).argmax())
        share = float(sign * thickness[row])
        yield share, f"is up to {100 * share:.1f} % {word}, {at('thickness_mm', row)}"
        if deviation.local is not None and (local := sign * deviation.local).max() > max(share, 0) + ACCURACY:
            ring, column = np.unravel_index(local.argmax(), local.shape)
            size = local.max() * deviation.declared["thickness_mm"][ring]
            place = f"{radii[ring]:.3g}R and {deviation.x[column]:g} of the chord"
            yield float(local.max()), f"is {size:.1f} mm {word} at {place}"
    for key in ("chord_mm", "pitch_mm", "skew_mm", "rake_mm", "camber_mm"):
        shares = np.abs(deviation.share(key))
        yield float(shares.max()), f"has another {key.removesuffix('_mm')} {at(key, int(shares.argmax()))}"


def _tip_thickness(design: Design, model: Measured) -> float:
    """As far inside the tip as the rule measures it. Infinite for a table that stops short of the tip."""
    if not design.blade.sections or design.blade.sections[-1].relative_radius < 1:
        return math.inf
    scale = model_scale(design, model)
    distance = edge_distance(scale * float(model_column(model, "chord_mm", OUTERMOST)))
    return scale * float(model_column(model, "thickness_mm", 1 - 2 * distance / (scale * model.diameter_mm)))


def _shape(design: Design, model: Measured, deviation: Deviation) -> Iterator[Doubt]:
    found = [(share, text) for share, text in _differences(deviation) if share > ACCURACY]
    tip = _tip_thickness(design, model)
    if design.blade.sections and tip < (1 - ACCURACY) * (declared := design.blade.sections[-1].thickness_mm):
        # Any rounded tip is thinner than its table, so this counts only if it decides a check.
        found.append((TOLERANCE, f"is thinner at the tip ({tip:.1f} against {declared:.1f} mm)"))
    if not found:
        return
    clear = [text for share, text in found if share > TOLERANCE]
    changes: dict[str, Any] = {SECTIONS: _as_measured(design, deviation, tip)}
    for key, size in (("propeller.expanded_area_ratio", "chord_mm"), ("propeller.pitch_07_m", "pitch_mm")):
        if np.abs(deviation.share(size)).max() > TOLERANCE:
            changes[key] = None
    if design.blade.declared_stresses:
        # They belong to the declared blade. A section's bending stress goes with 1 / (c t²).
        strength = (1 + deviation.share("chord_mm")) * (1 + deviation.share("thickness_mm")) ** 2
        rise = max(1.0, float(1 / strength[deviation.radii >= ROOT_ZONE].min()))
        scaled = scale_stresses(design, dict.fromkeys(CASES, rise)).blade.declared_stresses
        assert scaled is not None
        changes["blade.declared_stresses"] = _within_range(scaled.model_dump(exclude_none=True))
    what = ", and ".join(clear or [text for _, text in found])
    yield Doubt(f"Against {SECTIONS}, the model {model.name} {what}", changes, CODE, slight=not clear)


def _within_range(stresses: Any) -> Any:
    """A stress beyond what a design file may hold would leave the trial unmade."""
    if isinstance(stresses, dict):
        return {key: _within_range(value) for key, value in stresses.items()}
    if isinstance(stresses, tuple | list):
        return [_within_range(value) for value in stresses]
    return float(np.clip(stresses, -5000, 5000)) if isinstance(stresses, float) else stresses


def _as_measured(design: Design, deviation: Deviation, tip_mm: float) -> list[dict[str, Any]]:
    """The model's rows. The declared ones beyond them stay, and change as the nearest measured one does."""
    declared = [section.model_dump(exclude_none=True) for section in design.blade.sections or ()]
    measured = [
        {"relative_radius": radius}
        | {key: float(column[row]) for key, column in deviation.measured.items()}
        | {"offsets": {"x": deviation.x.tolist(), "back_mm": back.tolist(), "face_mm": face.tolist()}}
        for row, (radius, back, face) in enumerate(
            zip(deviation.radii.tolist(), deviation.back, deviation.face, strict=True)
        )
    ]

    def following(section: dict[str, Any], row: int) -> dict[str, Any]:
        new, old = (
            {key: float(c[row]) for key, c in each.items()}
            for each in (deviation.measured, deviation.declared)
        )
        ratio = new["thickness_mm"] / old["thickness_mm"]
        if section["relative_radius"] == 1 and ratio * section["thickness_mm"] > tip_mm:
            ratio = tip_mm / section["thickness_mm"]
        section["thickness_mm"] *= ratio
        section |= {key: section[key] * new[key] / old[key] for key in ("chord_mm", "pitch_mm")}
        section |= {key: section[key] + new[key] - old[key] for key in ("skew_mm", "rake_mm")}
        for side in ("back_mm", "face_mm") if "offsets" in section else ():
            section["offsets"][side] = [ratio * height for height in section["offsets"][side]]
        return section

    return [
        *(following(each, 0) for each in declared if each["relative_radius"] < deviation.radii[0] - 0.01),
        *measured,
        *(following(each, -1) for each in declared if each["relative_radius"] > OUTERMOST + 0.004),
    ]


def _roots(design: Design, model: Measured, scale: float, deviation: Deviation | None) -> Iterator[Doubt]:
    """Only the root's check judges the blade inside 0.5R, so a thin place there must become the root."""
    if (root := design.blade.root) is None:
        return
    tip = 500 * design.propeller.diameter_m

    def cut_at(radius: float) -> Cut:
        chord, thickness = (
            scale * float(model_column(model, key, radius)) for key in ("chord_mm", "thickness_mm")
        )
        return Cut(radius * tip, chord, thickness)

    def doubt(cut: Cut, share: float) -> Doubt:
        text = (
            f"The root is declared as {root.chord_mm:g} × {root.thickness_mm:g} mm at {declared:.3f}R, but "
            f"the model {model.name} has {cut.chord_mm:.0f} × {cut.thickness_mm:.1f} mm at "
            f"{cut.radius_mm / tip:.3f}R"
        )
        changes = {f"blade.root.{key}": value for key, value in asdict(cut).items()}
        return Doubt(text, changes, CODE, slight=share <= TOLERANCE)

    declared = root.radius_mm / tip
    same = cut_at(declared)
    share = max(abs(same.chord_mm / root.chord_mm - 1), abs(same.thickness_mm / root.thickness_mm - 1))
    if share > ACCURACY:
        yield doubt(same, share)
    radii = np.array([row["relative_radius"] for row in model.sections])
    if deviation:
        smaller = np.minimum(deviation.share("thickness_mm"), deviation.share("chord_mm")) < -ACCURACY
        radii = deviation.radii[smaller]
    # The declared root may lie outside a thin place, as long as that is outside the fillet too.
    inner = min(declared, model.root["radius_mm"] * 2 / model.diameter_mm) if model.root else declared
    cuts = [cut_at(radius) for radius in radii.tolist() if inner <= radius < ROOT_ZONE]
    weakest = max([same, *cuts], key=lambda cut: cut.weakness(0.75 * tip))
    if weakest is not same and same.weakness(0.75 * tip) > 0:
        share = (weakest.weakness(0.75 * tip) / same.weakness(0.75 * tip)) ** 0.5 - 1
        if share > ACCURACY:
            yield doubt(weakest, share)
