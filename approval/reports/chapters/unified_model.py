"""The Unified Load Model beside the rule loads and the trials, as blocks for the annex and the pages."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from approval.reports.blocks import Block, Paragraph, Table, Working
from approval.reports.plots.load_records import RAISED
from calcs.measured.comparison import THRUSTS, side_by_side

Data = Mapping[str, Any]

NO_BREAK = "\N{NO-BREAK SPACE}"


def figure(value: float | None) -> str:
    """Three digits, or all the whole ones: measured loads bear no more."""
    if value is None:
        return "–"
    decimals = max(2 - math.floor(math.log10(abs(value))), 0) if value else 0
    text = f"{value:,.{decimals}f}" if decimals < 7 and abs(value) < 1e9 else power_of_ten(value)
    return text.replace("-", "−")


def power_of_ten(value: float) -> str:
    mantissa, exponent = f"{value:.2e}".split("e")
    return f"{mantissa}·10{str(int(exponent)).translate(RAISED)}"


def _ratio(value: float | None) -> str:
    return "–" if value is None else f"{value:.2f}"


def comparison(model: Data, rule_values: Data, analysis: Data | None = None) -> Iterator[Block]:
    head = ["Load", "Rule", "Unified Load Model", "Model / rule"]
    if analysis:
        head += ["Greatest event", "Ship's life (90 % band)", "Life / rule"]
    rows = []
    for row in side_by_side(rule_values, model, analysis):
        cells = [
            f"{row['title']} ({row['unit']})",
            figure(row["rule"]),
            figure(row["unified"]),
            _ratio(row["unified_over_rule"]),
        ]
        if analysis:
            life = row["life"]
            band = (
                f"{figure(life['load'])} ({figure(life['lower'])} to {figure(life['upper'])})"
                if life
                else "–"
            )
            cells += [figure(row["greatest"]), band, _ratio(row["life_over_rule"])]
        rows.append(cells)
    yield Table(head, rows, "l" + "r" * (len(head) - 1), (26, 8, 12, 9, 11, 25, 9) if analysis else ())
    yield conditions(model)


def conditions(model: Data) -> Paragraph:
    ice = model["conditions"]
    text = (
        f"The model is for {ice['ice_thickness_m']:g} m of ice with a strength of "
        f"{ice['ice_strength_mpa']:g} MPa, {ice['attack_angle_deg']:g}° angle of attack, "
        f"J = {ice['advance_ratio']:g} and {ice['speed_rpm']:g} rpm."
    )
    if len(model["values"]) < 4:
        text += " Some loads are missing, because the design lacks the blade sections that the model needs."
    return Paragraph(text)


def working(model: Data, suffix: str) -> Iterator[Block]:
    for name, value in model["values"].items():
        yield Working(f"unified{suffix}.{name}", value)


def trials(model: Data) -> Iterator[Block]:
    head = (
        "Trial",
        "Propeller",
        "Ice",
        "Backward (kN)",
        "Trial / model",
        "Forward (kN)",
        "Trial / model",
        "Confidence",
    )
    rows = [
        (
            trial["ship"],
            f"{trial['diameter_m']:g} m {'ducted' if trial['ducted'] else 'open'}".replace(" ", NO_BREAK),
            f"{trial['ice_thickness_m']:g} m, {trial['ice_strength_mpa']:g} MPa".replace(" ", NO_BREAK),
            *(
                cell
                for name in THRUSTS
                for cell in (
                    figure(trial[name]["trial"]),
                    _ratio(trial[name]["trial"] / trial[name]["model"]),
                )
            ),
            trial["confidence"],
        )
        for trial in model["trials"]
    ]
    yield Table(head, rows, "lllrrrrl", (22, 14, 14, 11, 8, 10, 8, 13))
    yield Paragraph(
        "The table gives the ice thrust predicted for 10,000 hours, from Browne et al., tables 8, 10 and "
        "11. The hull shelters the propellers of the Kalvik and the centre propeller of the Louis S. St. "
        "Laurent. For these propellers, the authors use 2 m of ice instead of 3 m."
    )
