"""Where the panel method applies, and where it is trusted."""

import math

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.design import Design
from calcs.errors import InputError
from calcs.hydro.propeller import PanelModel
from calcs.hydro.viscosity import Scale

PITCH_RATIOS = (0.3, 2.5)
# J over P/D. Outside, the errors against the model tests in docs/validation.md grow quickly.
TRUSTED_ADVANCE = (0.4, 0.85)
GREATEST_IMBALANCE = 0.1

IN_A_DUCT = (
    "the panel method is for open propellers only. For a ducted propeller, the mean stress is based on the "
    "rule's bollard thrust, and the holding torque is taken from mechanism.holding_torque_knm"
)


def panel_model(design: Design, pitch_07_m: float | None = None) -> PanelModel:
    """Controllable blades are turned to `pitch_07_m`, or else to the design's. Raises `InputError`."""
    propeller = design.propeller
    if propeller.ducted:
        raise InputError.at("propeller.ducted", IN_A_DUCT)
    if not design.blade.sections:
        raise InputError.at("blade.sections", "is needed for the panel method")
    try:
        geometry = BladeGeometry.of(design)
        _require_chords(geometry)
    except GeometryError as error:
        raise InputError.at("blade.sections", str(error)) from None
    drawn = geometry.at(0.7)
    set_to = (pitch_07_m or propeller.pitch_07_m) if propeller.controllable else None
    ratio = (set_to or float(drawn.pitch) / 1000) / propeller.diameter_m
    least, most = PITCH_RATIOS
    if not least <= ratio <= most:
        raise InputError.at(
            "propeller.pitch_07_m" if set_to else "blade.sections",
            f"the pitch ratio at 0.7R is {ratio:.2f}; the panel method accepts only {least:g} to {most:g}",
        )
    turn = math.atan(ratio / (0.7 * math.pi)) - float(drawn.pitch_angle)
    try:
        model = PanelModel(geometry, Scale(propeller.diameter_m, propeller.speed_rpm / 60), turn)
    except GeometryError as error:
        raise InputError.at("blade.sections", str(error)) from None
    _require_sound_flow(model)
    return model


def _require_sound_flow(model: PanelModel) -> None:
    from_pressure, from_circulation = model.thrust_both_ways(model.pitch_ratio / 2)
    if not abs(from_pressure - from_circulation) <= GREATEST_IMBALANCE * max(abs(from_circulation), 0.05):
        raise InputError.at(
            "blade.sections",
            "the panel method cannot model this blade reliably. The pressures give K_T = "
            f"{from_pressure:.3f}, but the circulation gives {from_circulation:.3f}. Look for a sudden "
            "change of pitch, chord or skew",
        )


def _require_chords(geometry: BladeGeometry) -> None:
    for section in geometry.sections[:-1]:
        if section.chord_mm <= 0:
            raise GeometryError(section.relative_radius, "the section has no chord")


def trusted_advances(model: PanelModel) -> tuple[float, float]:
    least, most = TRUSTED_ADVANCE
    return least * model.pitch_ratio, most * model.pitch_ratio


def doubt_at(model: PanelModel, advance: float) -> str | None:
    """Why the flow at this advance ratio is not trusted, if it is not."""
    least, most = trusted_advances(model)
    if advance < least:
        return "near bollard pull"
    return "near or past zero thrust" if advance > most else None
