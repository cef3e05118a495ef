"""The plastic analysis in words and tables, for the terminal, the page and the report alike."""

from collections.abc import Mapping
from typing import Any

from approval.reports.blocks import Table
from approval.reports.source import ReportSource

Findings = Mapping[str, Any]


def findings_in(source: ReportSource) -> Findings | None:
    """The analysis that was asked for has more pictures, but may be of another version than the checks'."""
    asked, used = source.extras.get("collapse"), source.details.get("collapse")
    alike = asked and used and loads_table(asked).rows == loads_table(used).rows
    found: Findings | None = asked if alike else used or asked
    return found


def _whole(value: float | None) -> str:
    return "–" if value is None else f"{value:,.0f}"


def loads_table(found: Findings) -> Table:
    loads = [
        ("Failure force F_ex, kN", found["failure_kn"], found.get("formula_kn")),
        ("Backward, kN", found["backward_kn"], found.get("formula_kn")),
        ("Forward, kN", found["forward_kn"], found.get("formula_kn")),
        ("Spindle torque Q_sex, kNm", found["spindle_torque_knm"], found.get("formula_spindle_torque_knm")),
    ]
    rows = [
        (name, _whole(analysed), _whole(formula), f"{analysed / formula:.2f}" if formula else "–")
        for name, analysed, formula in loads
        if analysed is not None
    ]
    return Table(("Load", "Analysis", "Rule's formula", "Ratio"), rows, "lrrr")


def course_table(found: Findings) -> Table:
    courses = found["directions"]
    lines = {
        "Force at first yield, kN": "{first_yield_kn:,.0f}",
        "First yield at": "{first_yield_radius:.2f}R",
        "Greatest force, kN": "{failure_kn:,.0f}",
        "Deflection of the tip at that force, mm": "{tip_at_failure_mm:,.0f}",
        "The hinge forms at": "{hinge_radius:.2f}R",
        "Greatest plastic strain, %": "{plastic_strain_percent:.1f}",
    }
    rows = [(name, *(text.format(**each) for each in courses.values())) for name, text in lines.items()]
    return Table(("Force at mid-chord", *map(str.capitalize, courses)), rows, "l" + "r" * len(courses))


def method(found: Findings) -> str:
    model = found["model"]
    stresses, end = model["true_stresses_mpa"], model["plastic_strains"][-1]
    curve = "follows the declared curve" if model["tested_curve"] else "rises linearly"
    text = (
        f"The blade is clamped at the hub, and meshed with {' × '.join(map(str, model['divisions']))} "
        f"twenty-node bricks. Its true stress {curve} from {stresses[0]:.0f} MPa to {stresses[-1]:.0f} MPa "
        f"at a plastic strain of {100 * end:.1f} %, and is constant beyond. The force acts at 0.8R, normal "
        f"to the chord, until the tip has moved {model['failed_at_mm']:,.0f} mm, which is 0.1 D."
    )
    if place := found["greatest_spindle"]:
        text += (
            f" The spindle torque is greatest under a {place['direction']} force at {place['chord']:g} of "
            "the chord from the leading edge."
        )
    return text
