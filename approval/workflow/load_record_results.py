"""What pages, API and report show of load records and of the Unified Load Model."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404

from approval.models import RecordAnalysis, RecordResult, Revision
from approval.reports.plots import Plot
from approval.reports.plots.load_records import analysis_plots, trials_plot
from approval.workflow.plots import PlotImage
from approval.workflow.report_sources import fingerprint, stored_design
from calcs.measured.comparison import unified_model
from calcs.measured.settings import IceConditions, parse_block
from calcs.readers.spreadsheet import write_xlsx


def rule_values(revision: Revision) -> dict[str, Any]:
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
    found = analysis_plots(_entry(analysis, analysis.result), rule_values(analysis.record.revision))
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
    if result is None:
        raise Http404
    units = {"time_s": "s", "load": result["unit"], "shaft_load": result["unit"]} | result["condition_units"]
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


def for_report(revision: Revision) -> list[dict[str, Any]]:
    """Of each record, the newest result for each column; after a decision, of those made before it.

    The report is the society's, so a manufacturer's analysis never displaces a surveyor's.
    """
    results = (
        RecordResult.objects.filter(analysis__record__revision=revision, analysis__record__removed_at=None)
        .select_related("analysis__record", "analysis__requested_by")
        .order_by("analysis__record", "analysis__number")
        .defer("result")
    )
    if results and (decision := revision.decisions.exclude(verified_at=None).first()):
        results = results.filter(created_at__lte=decision.verified_at)
    shown: dict[tuple[int, str], RecordResult] = {}
    for row in results:
        earlier = shown.get(key := (row.analysis.record_id, row.column))
        if row.analysis.requested_by.is_surveyor or not (
            earlier and earlier.analysis.requested_by.is_surveyor
        ):
            shown[key] = row
    return [_entry(row.analysis, row.result) for row in shown.values()]


def _entry(analysis: RecordAnalysis, result: Mapping[str, Any]) -> dict[str, Any]:
    record = analysis.record
    return {
        "analysis": analysis.pk,
        "number": analysis.number,
        "title": str(record),
        "simulated": record.simulated,
        "filename": record.filename,
        "sha256": record.sha256,
        "requested_by": str(analysis.requested_by),
        "settings": analysis.settings,
        "result": result,
    }
