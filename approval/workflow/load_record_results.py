"""What pages and API show of load records and of the Unified Load Model."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404

from approval.models import RecordAnalysis, Revision
from approval.reports.plots import Plot
from approval.reports.plots.load_records import analysis_plots, trials_plot
from approval.workflow.plots import PlotImage
from approval.workflow.report_extras import for_report as for_report  # Release 0.1.0 has it here.
from approval.workflow.report_extras import record_entry
from approval.workflow.report_sources import fingerprint, stored_design
from calcs.measured.comparison import unified_model
from calcs.measured.settings import IceConditions, parse_block
from calcs.readers.spreadsheet import write_xlsx
from calcs.result.stored import StoredValue


def rule_values(revision: Revision) -> dict[str, StoredValue]:
    """Empty until the assessment is done."""
    return revision.run.result["values"] if revision.verdict else {}


def model_for(revision: Revision, conditions: Mapping[str, Any]) -> dict[str, Any]:
    return unified_model(stored_design(revision.data), parse_block(IceConditions, conditions))


def model_image(revision: Revision, conditions: Mapping[str, Any]) -> PlotImage:
    model = model_for(revision, conditions)
    tag = fingerprint("unified model", revision.sha256, revision.verdict, model)
    return PlotImage(trials_plot(model, rule_values(revision)), tag)


def plots_of_analysis(analysis: RecordAnalysis) -> dict[str, Plot]:
    """The plots that apply, by name. None are drawn."""
    if analysis.result is None:
        return {}
    found = analysis_plots(record_entry(analysis, analysis.result), rule_values(analysis.record.revision))
    return {plot.name: plot for plot in found}


def analysis_image(analysis: RecordAnalysis, name: str) -> PlotImage:
    plot = plots_of_analysis(analysis).get(name)
    if plot is None:
        raise Http404
    made = analysis.outcome.created_at.isoformat()
    return PlotImage(
        plot, fingerprint("load record", analysis.pk, made, analysis.record.revision.verdict, name)
    )


def events_workbook(analysis: RecordAnalysis) -> bytes:
    """A sheet for each load, with its greatest events first."""
    result = analysis.result
    if result is None or not result["loads"]:
        raise Http404
    units = {"time_s": "s", "duration_s": "s", "blade_angle": "°", "kind": ""} | result["condition_units"]
    units |= dict.fromkeys(("load", "shaft_load", "mean", "revolution_mean"), result["unit"])
    sheets: dict[str, list[list[object]]] = {}
    for load in result["loads"]:
        keys = list(load["events"][0])
        names = [key.removesuffix("_s").replace("_", " ").capitalize() for key in keys]
        head: list[object] = [
            f"{name} ({units[key]})" if units[key] else name for name, key in zip(names, keys, strict=True)
        ]
        title = load["title"] + (", simulated" if analysis.record.simulated else "")
        sheets[title] = [head, *(list(event.values()) for event in load["events"])]
    return write_xlsx(sheets)
