"""The unsteady panel method in words and tables, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping
from typing import Any

from approval.reports.blocks import Table
from calcs.working.formula import clear_of

Findings = Mapping[str, Any]

BLADE_LOADS = {
    "force_kn": "Forward force, kN",
    "thrust_kn": "Thrust, kN",
    "torque_knm": "Torque, kNm",
    "spindle_torque_knm": "Spindle torque, kNm",
    "out_of_plane_knm": "Bending out of plane, kNm",
    "in_plane_knm": "Bending in plane, kNm",
}
SHAFT_LOADS = {
    "thrust_kn": "Thrust, kN",
    "torque_knm": "Torque, kNm",
    "side_force_kn": "Side force, kN",
    "bending_moment_knm": "Bending moment, kNm",
}


def gap_name(case: Findings) -> str:
    return "No ice" if case["gap_mm"] is None else f"{case['gap_mm']:g} mm"


def worst_moment(found: Findings) -> str:
    worst = found["worst"]
    gap = "without ice" if worst["gap_mm"] is None else f"with a gap of {gap_name(worst)}"
    return f"at {worst['angle_deg']:.0f}° {gap}"


def facts(found: Findings) -> Iterator[tuple[str, str]]:
    yield "Condition", f"J = {found['advance']:g} at {found['speed_rpm']:.4g} rpm"
    if block := found["block"]:
        size = "{length_m:.3g} m long, {width_m:.3g} m wide and {height_m:.3g} m high"
        yield "Ice block", f"{size}, shielding {{shielded_deg:.0f}}° at 0.7R".format(**block)
    if force := found["forward_force_kn"]:
        yield "The rule's forward force", f"{force:,.0f} kN"
    yield "Greatest possible suction", f"{found['suction_limit_kpa']:.0f} kPa, down to the vapour pressure"


def inflow(request: Findings) -> Iterator[tuple[str, str]]:
    if request["oblique_deg"]:
        yield (
            "Oblique inflow",
            "{oblique_deg:g}° to the shaft, towards {oblique_towards_deg:g}°".format(**request),
        )
    if wake := request.get("wake"):
        radii, axial = wake["relative_radii"], [value for row in wake["axial"] for value in row]
        span = f"r/R = {radii[0]:g} to {radii[-1]:g}"
        yield "Wake field", f"Vx/V from {min(axial):.2f} to {max(axial):.2f}, at {span}"


def tables(found: Findings) -> dict[str, tuple[str, Table]]:
    """Each table that has rows, with its caption."""
    every = {
        "blade": ("Peak loads on one blade", _blade_table(found)),
        "shaft": ("Loads of all blades on the shaft", _shaft_table(found)),
        "stresses": (
            f"Stress under the worst pressure, {worst_moment(found)}",
            _stress_table(found["worst"]),
        ),
    }
    return {name: (caption, table) for name, (caption, table) in every.items() if table.rows}


def vapour_limits(found: Findings) -> list[str]:
    """Gaps of which the same is said share a sentence."""
    gaps: dict[str, list[str]] = {}
    for case in found["cases"]:
        gaps.setdefault(case["cavitation"]["text"], []).append(gap_name(case).lower())
    return [f"{', '.join(names).capitalize()}: {text}" for text, names in gaps.items()]


def _load(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:z,.{0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 3}f}"


def _blade_table(found: Findings) -> Table:
    force, *others = BLADE_LOADS
    rows = [
        (
            gap_name(case),
            _load(case["blade"][force]["greatest"]),
            "–" if (share := case["of_forward_force"]) is None else f"{100 * share:z.0f}",
            *(_load(case["blade"][key]["peak"]) for key in others),
        )
        for case in found["cases"]
    ]
    head = ("Gap", BLADE_LOADS[force], "Of the rule's, %", *(BLADE_LOADS[key] for key in others))
    return Table(head, rows, "lrrrrrrr")


def _shaft_table(found: Findings) -> Table:
    rows = [
        (
            gap_name(case),
            f"{case['mean_kt']:.4f}",
            f"{10 * case['mean_kq']:.4f}",
            *(_load(case["shaft"][key]["peak"]) for key in SHAFT_LOADS),
        )
        for case in found["cases"]
    ]
    peaks = (f"Peak {label[0].lower()}{label[1:]}" for label in SHAFT_LOADS.values())
    return Table(("Gap", "Mean KT", "Mean 10 KQ", *peaks), rows, "lrrrrrr")


def _stress_table(worst: Findings) -> Table:
    required = worst["required_safety_factor"]
    rows = [
        (
            "Water alone" if stress["load_case"] is None else f"With load case {stress['load_case']}",
            stress["place"],
            _load(stress["peak_mpa"]),
            _load(stress["rule_mpa"]),
            "–" if stress["safety_factor"] is None else clear_of(stress["safety_factor"], required),
        )
        for stress in worst["stresses"]
    ]
    head = ("Load", "Place", "Peak, MPa", "Load case alone, MPa", f"Safety factor (rule: {required:g})")
    return Table(head, rows, "llrrr")
