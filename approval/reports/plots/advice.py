"""Plots of the section stresses and of a sized blade."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from approval.reports.plots import style
from approval.reports.plots.plot import Plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Result = dict[str, Any]

RADIUS = "Relative radius r/R"


def section_stress_plots(result: Result) -> Iterator[Plot]:
    for case in result["cases"]:
        yield Plot(
            f"case-{case['case']}",
            f"Load case {case['case']}, {case['force_kn']:.0f} kN",
            "The spindle torque's shear stress is drawn as its von Mises equivalent. Near the hub, the "
            "finite element stresses are disturbed by the rigid clamp, because the model has no fillet.",
            partial(_draw_case, result, case),
        )


def _draw_case(result: Result, case: Result, figure: "Figure") -> None:
    axes, radii = figure.subplots(), result["radii"]
    if case["fe_mpa"]:
        axes.fill_between(result["fe_radii"], case["fe_mpa"], color=style.SOFT)
        axes.plot(result["fe_radii"], case["fe_mpa"], color=style.GREY, label="Finite element envelope")
    for name, label, line, factor, colour in (
        ("out_of_plane", "Out-of-plane bending", "-", 1, style.SERIES[0]),
        ("in_plane", "In-plane bending", ":", 1, style.SERIES[2]),
        ("spindle", "Spindle torque", "-.", 3**0.5, style.SERIES[1]),
    ):
        axes.plot(radii, [factor * s for s in case[name]["stress_mpa"]], line, color=colour, label=label)
    allowed = result["reference_strength_mpa"] / result["required"]
    axes.axhline(
        allowed, color=style.BAD, linestyle="--", label=f"Allowed at a factor of {result['required']:g}"
    )
    axes.set(xlabel=RADIUS, ylabel="Stress, MPa", xlim=(radii[0], 1), ylim=(0, None))
    figure.legend(loc="outside upper center", ncols=3)


def sizing_plots(result: Result) -> Iterator[Plot]:
    yield Plot(
        "thickness",
        "Thickness",
        "The curves show the greatest stress in each section.",
        partial(_draw_thickness, result),
    )
    yield Plot(
        "safety-factors",
        "Safety factors along the span",
        "The safety factors come from the root formula inside 0.5R, and from the finite element model from "
        "0.5R outward.",
        partial(_draw_factors, result),
    )


def _draw_thickness(result: Result, figure: "Figure") -> None:
    axes, sections = figure.subplots(), result["sections"]
    radii = [section["relative_radius"] for section in sections]
    for name, line, colour in (("before", "s--", style.GREY), ("after", "o-", style.ACCENT)):
        thicknesses = [section["thickness_mm"][name] for section in sections]
        axes.plot(radii, thicknesses, line, color=colour, label=name.capitalize())
    axes.set(xlabel=RADIUS, ylabel="Thickness, mm", ylim=(0, None))
    axes.legend(loc="upper right")


def _draw_factors(result: Result, figure: "Figure") -> None:
    targets = {"static": result["safety_factor"], "fatigue": result["fatigue_required"]}
    for axes, (kind, target) in zip(figure.subplots(1, 2, sharey=True), targets.items(), strict=True):
        for name, line, colour in (("before", "--", style.GREY), ("after", "-", style.ACCENT)):
            span = result["span"][name]
            axes.plot(span["radii"], span[kind], line, color=colour, label=name.capitalize())
        axes.axhline(target, color=style.BAD, linestyle=":", label=f"Least, {target:g}")
        axes.set(title=kind.capitalize(), xlabel=RADIUS, ylim=(0, 3 * max(targets.values())))
        axes.legend(loc="lower left", ncols=3, columnspacing=1)
    figure.axes[0].set_ylabel("Safety factor")
