"""What lies between the propeller and the gauge: the design's shaft line, or one given mode."""

from functools import partial

from calcs.design import Design
from calcs.errors import InputError
from calcs.measured.deconvolution import Response, oscillator
from calcs.measured.settings import RecordSettings
from calcs.readers.text import fold, quoted
from calcs.shaft_line.from_design import model_of
from calcs.shaft_line.state_space import transfer_function

LEAST_DAMPING = 0.005
# Below the least that Browne et al. measured in torsion (table 1: 2.7 to 11 %).
ASSUMED_DAMPING = 0.02


def response_for(design: Design, settings: RecordSettings) -> Response | None:
    if settings.frequency_hz and settings.damping_percent:
        return oscillator(settings.frequency_hz, settings.damping_percent / 100)
    return shaft_line_response(design, settings.shaft) if settings.response == "shaft_line" else None


def shaft_line_response(design: Design, shaft: str | None = None) -> Response:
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
    if ratios.min() < LEAST_DAMPING:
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
