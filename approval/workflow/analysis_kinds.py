"""Every kind of further analysis. The names are stored in rows and used by the API, so they never change."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from approval.reports.plots import Plot, advice, collapse, hydro, in_ice


class AnalysisKind(NamedTuple):
    """`calculate` and `parameters` are dotted paths, so that their numerics are imported only on use.

    `calculate(design, progress=..., **parameters)` returns what has a `to_dict`, or raises `InputError`.
    `parameters` is a `Block` that validates them. `plots(result)` yields a `Plot` for each picture.
    `check(design, parameters)`, also a dotted path, quickly refuses parameters that do not fit the design.
    """

    title: str
    calculate: str
    parameters: str = "calcs.design.block.Block"
    plots: Callable[[dict[str, Any]], Iterable[Plot]] | None = None
    check: str | None = None


DECISIVE_INPUTS = "decisive-inputs"
COLLAPSE = "collapse"
IN_ICE = "in-ice"

ANALYSES: dict[str, AnalysisKind] = {
    DECISIVE_INPUTS: AnalysisKind("Decisive inputs", "calcs.advice.decisive.decisive_inputs"),
    "class-matrix": AnalysisKind("Class matrix", "calcs.advice.class_matrix.class_matrix"),
    "required-dimensions": AnalysisKind("Required dimensions", "calcs.advice.dimensions.required_dimensions"),
    "section-stresses": AnalysisKind(
        "Section stresses",
        "calcs.advice.section_stresses.section_stresses",
        plots=advice.section_stress_plots,
    ),
    "thickness": AnalysisKind(
        "Thickness optimisation",
        "calcs.advice.sizing.size_blade",
        "calcs.advice.sizing.SizingRequest",
        advice.sizing_plots,
    ),
    COLLAPSE: AnalysisKind(
        "Plastic analysis", "calcs.advice.collapse.collapse", plots=collapse.collapse_plots
    ),
    "open-water": AnalysisKind(
        "Open-water curves",
        "calcs.hydro.curves.open_water",
        "calcs.hydro.curves.OpenWaterRequest",
        hydro.open_water_plots,
    ),
    "hydrodynamics": AnalysisKind(
        "Hydrodynamics",
        "calcs.hydro.analysis.hydrodynamics",
        plots=hydro.hydrodynamics_plots,
    ),
    IN_ICE: AnalysisKind(
        "Loads behind a block of ice",
        "calcs.hydro.in_ice.analysis.loads_in_ice",
        "calcs.hydro.in_ice.request.InIceRequest",
        in_ice.in_ice_plots,
        check="calcs.hydro.in_ice.placing.require_resolved",
    ),
}
