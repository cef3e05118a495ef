"""What lies between the propeller and the gauge: the shaft line in torsion or along its axis, or one mode."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from calcs.design import Design
from calcs.errors import InputError
from calcs.measured.axial import AxialLine, added_mass_kg
from calcs.measured.decay import Decay
from calcs.measured.deconvolution import Response, oscillator
from calcs.measured.scaling import SEA_WATER_DENSITY
from calcs.measured.settings import RecordSettings
from calcs.readers.text import fold, quoted
from calcs.shaft_line.from_design import model_of
from calcs.shaft_line.model import MassElastic
from calcs.shaft_line.state_space import transfer_function

# A response that is known only once the record's free decay is.
FromDecay = Callable[[Decay], Response]

LEAST_DAMPING = 0.005
# Below the least that Browne et al. measured in torsion (table 1: 2.7 to 11 %).
ASSUMED_DAMPING = 0.02


def response_for(design: Design | None, settings: RecordSettings) -> Response | FromDecay | None:
    if settings.frequency_hz and settings.damping_percent:
        return oscillator(settings.frequency_hz, settings.damping_percent / 100)
    if settings.response == "decay":
        return lambda decay: oscillator(_rounded(decay.frequency_hz), _rounded(decay.damping_ratio))
    if not settings.deconvolved:
        return None
    if design is None:
        raise InputError.at("response", "A model of the shaft line needs the design.")
    damped: Callable[[float | None], Response] = (
        partial(axial_response, design, settings)
        if settings.response == "axial"
        else partial(shaft_line_response, design, settings.shaft)
    )
    if not settings.uses_decay:
        return damped(settings.damping_percent and settings.damping_percent / 100)
    damped(ASSUMED_DAMPING)  # A fault in the model is told before the record is read.
    return lambda decay: damped(_rounded(decay.damping_ratio))


def check_response(settings: RecordSettings, quantity: str | None) -> None:
    """Refuses a model of the shaft line that is not for this load. An unknown load may be either."""
    if settings.response == "shaft_line" and quantity not in (None, "torque"):
        raise InputError.at(
            "response",
            "The model of the shaft line applies only to torque. For thrust, choose the axial model. For "
            "any load, you can give a frequency and a damping, or take them from the free decay.",
        )
    if settings.response == "axial" and quantity not in (None, "thrust"):
        raise InputError.at("response", "The axial model of the shaft line applies only to thrust.")


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def axial_response(design: Design, settings: RecordSettings, damping_ratio: float | None) -> Response:
    assert damping_ratio and settings.propeller_mass_kg and settings.shaft_mass_kg
    assert settings.shaft_stiffness_kn_per_mm and settings.bearing_stiffness_kn_per_mm
    if settings.model_diameter_m:
        water = added_mass_kg(settings.model_diameter_m, settings.model_water_density)
    else:
        water = added_mass_kg(design.propeller.diameter_m, SEA_WATER_DENSITY)
    line = AxialLine(
        settings.propeller_mass_kg + water,
        settings.shaft_mass_kg,
        1e6 * settings.shaft_stiffness_kn_per_mm,
        settings.bearing_mass_kg,
        1e6 * settings.bearing_stiffness_kn_per_mm,
        settings.gauge_position_percent / 100,
    )
    first, second = line.frequencies_hz[:2].tolist()
    text = (
        f"the axial model of the shaft line, with {water:,.0f} kg of water added to the propeller, natural "
        f"frequencies from {first:.4g} and {second:.4g} Hz upward, and {100 * damping_ratio:g} % of critical "
        "damping"
    )
    return Response(partial(line.transfer, damping_ratio), first, text)


def shaft_line_response(
    design: Design, shaft: str | None = None, damping_ratio: float | None = None
) -> Response:
    """A `damping_ratio` replaces all the damping that the design declares."""
    line = design.shaft_line
    if line is None:
        raise InputError.at(
            "response", "This revision has no shaft line. Give a frequency and damping instead."
        )
    if shaft:
        found = [index for index, each in enumerate(line.shafts) if fold(each.name) == fold(shaft)]
    else:
        found = [index for index, each in enumerate(line.shafts) if line.masses[0].name in each.between]
    if len(found) != 1:
        names = ", ".join(quoted(each.name) for each in line.shafts)
        raise InputError.at("shaft", f"Name the shaft that carries the gauge: one of {names}.")
    [index] = found

    model = model_of(line)
    text = f"the shaft line, measured in {quoted(line.shafts[index].name)}"
    ratios = (model.shapes.T @ model.damping_matrix @ model.shapes).diagonal() / (2 * model.omega)
    if damping_ratio:
        model = MassElastic(
            tuple(replace(mass, damping=0.0) for mass in model.masses),
            tuple(replace(spring, damping=0.0, loss_factor=0.0) for spring in model.springs),
        ).with_damping_ratio(damping_ratio)
        text += f", with {100 * damping_ratio:g} % of critical damping in every mode"
    elif ratios.min() < LEAST_DAMPING:
        model = model.with_damping_ratio(ASSUMED_DAMPING)
        text += (
            f", with {100 * ASSUMED_DAMPING:g} % of critical damping added because the design declares "
            "almost no damping"
        )
    text += (
        "; the prime mover's torque is held constant, so the gauge shows a slowly changing load multiplied "
        f"by {model.inertia_share[index] / model.shaft_ratio[index]:.3g}"
    )
    return Response(partial(transfer_function, model, index), float(model.frequencies_hz[0]), text)
