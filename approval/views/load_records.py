"""Load records, their analyses, and the Unified Load Model."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from django.forms import Form
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import path

from approval import access
from approval.models import LoadRecord, RecordAnalysis
from approval.reports.blocks import Block, Figure, Table
from approval.reports.chapters import load_records as annex
from approval.reports.chapters import unified_model
from approval.reports.plots import Plot
from approval.reports.plots.load_records import trials_plot
from approval.views.base import REVISION, DesignPage, FormPage
from approval.views.comments import conversation
from approval.views.load_record_forms import ConditionsForm, RecordForm, SettingsForm
from approval.web.responses.downloads import download, download_bytes
from approval.web.responses.plots import image_response
from approval.workflow import load_record_results as results
from approval.workflow import load_records
from calcs.errors import InputError
from calcs.measured.settings import RecordSettings, settings_of
from calcs.readers.spreadsheet import XLSX_TYPE

RECORDS = f"{REVISION}load-records/"
RECORD = f"{RECORDS}<int:record_id>/"
ANALYSIS = f"{RECORD}analyses/<int:analysis_number>/"


def _shown(blocks: Iterable[Block], plots: Mapping[str, Plot] = {}) -> list[tuple[str, object]]:
    """The annex's blocks as `load_records/_blocks.html` takes them."""

    def content(block: Block) -> object:
        if isinstance(block, Table):
            head, *rows = (list(zip(row, block.align, strict=True)) for row in (block.head, *block.rows))
            return {"head": head, "rows": rows}
        return plots.get(block.name) if isinstance(block, Figure) else block

    return [(type(block).__name__, found) for block in blocks if (found := content(block))]


def _faults(analysis: RecordAnalysis) -> list[str]:
    """A setting is named as the form names it."""
    titles = {setting.key: setting.title for setting in settings_of(RecordSettings)}
    return [f"{titles.get(fault['place'], fault['place'])}: {fault['message']}" for fault in analysis.faults]


class Overview(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        form, model = ConditionsForm(request.GET), None
        try:
            model = results.model_for(self.revision, form.cleaned_data) if form.is_valid() else None
        except InputError as error:
            for fault in error.faults:
                form.add_error(fault.place, fault.message[:1].upper() + fault.message[1:])
        having = LoadRecord.objects.filter(removed_at=None).exclude(revision=self.revision).values("revision")
        return self.show(
            "load_records/overview.html",
            200 if model else 400,
            records=load_records.records_of(self.revision),
            elsewhere=access.revisions_of(self.user, self.design).filter(pk__in=having),
            may_add=self.revision.state in load_records.OPEN_STATES,
            form=form,
            **(self._model(model) if model else {}),
        )

    def _model(self, model: dict[str, Any]) -> dict[str, Any]:
        rule_values = results.rule_values(self.revision)
        return {
            "comparison": _shown(unified_model.comparison(model, rule_values)),
            "values": model["values"].values(),
            "trials": _shown(unified_model.trials(model)),
            "plot": trials_plot(model, rule_values),
        }


class ModelPlot(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponseBase:
        form = ConditionsForm(request.GET)
        try:
            if form.is_valid():
                return image_response(request, results.model_image(self.revision, form.cleaned_data))
        except InputError:
            pass  # The page that holds the image names the faults.
        return HttpResponse(status=400)


class Attach(FormPage):
    title = "Attach a load record"
    button = "Attach and analyse"
    explanation = "Most records need no settings. You can change them later without sending the file again."
    form_class = RecordForm
    template = "load_records/form.html"

    def context(self) -> dict[str, Any]:
        return {"back": self.revision.url("load-records")}

    def act(self, **fields: Any) -> HttpResponse:
        upload, about = fields.pop("file"), (fields.pop("title", ""), fields.pop("simulated"))
        record = load_records.attach_record(self.user, self.revision, upload, fields, *about)
        return self.done(f"{record} is attached.", record.get_absolute_url())


class RecordPage(DesignPage):
    @cached_property
    def record(self) -> LoadRecord:
        return load_records.get_record(self.revision, self.kwargs["record_id"])

    @cached_property
    def analysis(self) -> RecordAnalysis:
        """The newest, where the address names none."""
        number = self.kwargs.get("analysis_number", self.record.newest.number)
        return load_records.get_analysis(self.record, number)


class OneRecord(RecordPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        record, analysis = self.record, self.analysis
        result, plots = analysis.result, results.plots_of_analysis(analysis)
        sections = annex.sections(result, results.rule_values(self.revision)) if result else ()
        talk = conversation(self.user, self.revision)
        talk["comments"] = [comment for comment in talk["comments"] if comment.anchor == record.anchor]
        if talk["comment_form"]:
            talk["comment_form"].initial["anchor"] = record.anchor
        return self.show(
            "load_records/record.html",
            record=record,
            analysis=analysis,
            sections=[(title, _shown(blocks, plots)) for title, blocks in sections],
            settings=annex.given_settings(analysis.settings),
            faults=_faults(analysis),
            simulated=annex.SIMULATED,
            may_change=self.revision.state in load_records.OPEN_STATES,
            may_remove=load_records.may_remove(self.user, record),
            **talk,
        )


class AnalyseAgain(RecordPage, FormPage):
    title = "Analyse the record again"
    button = "Analyse"
    explanation = (
        "Earlier analyses are kept. For each load column, the report shows the newest analysis that a "
        "surveyor asked for. If there is none, it shows the newest analysis."
    )
    form_class = SettingsForm
    template = "load_records/form.html"

    def make_form(self, *data: Any, **options: Any) -> Form:
        return SettingsForm(*data, initial=self.record.newest.settings)

    def context(self) -> dict[str, Any]:
        record = self.record
        return {"record": record, "back": record.get_absolute_url(), "faults": _faults(record.newest)}

    def act(self, **fields: Any) -> HttpResponse:
        analysis = load_records.analyse_again(self.user, self.record, fields)
        return self.done(f"Analysis {analysis.number} has begun.", self.record.get_absolute_url())


class Remove(RecordPage):
    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        load_records.remove_record(self.user, self.record)
        return self.done(f"{self.record} is removed.", self.revision.url("load-records"))


class RecordFile(RecordPage):
    def get(self, request: HttpRequest, **_: Any) -> FileResponse:
        return download(self.record)


class Events(RecordPage):
    def get(self, request: HttpRequest, **_: Any) -> FileResponse:
        name = f"load-record-{self.record.pk}-analysis-{self.analysis.number}-events.xlsx"
        return download_bytes(results.events_workbook(self.analysis), name, XLSX_TYPE)


class AnalysisPlot(RecordPage):
    def get(self, request: HttpRequest, name: str, **_: Any) -> HttpResponseBase:
        return image_response(request, results.analysis_image(self.analysis, name))


urlpatterns = [
    path(RECORDS, Overview.as_view(), name="load-records"),
    path(f"{RECORDS}unified-model.png", ModelPlot.as_view(), name="unified-model-plot"),
    path(f"{RECORDS}new/", Attach.as_view(), name="attach-load-record"),
    path(RECORD, OneRecord.as_view(), name="load-record"),
    path(f"{RECORD}file/", RecordFile.as_view(), name="load-record-file"),
    path(f"{RECORD}remove/", Remove.as_view(), name="remove-load-record"),
    path(f"{RECORD}analyses/new/", AnalyseAgain.as_view(), name="analyse-load-record"),
    path(ANALYSIS, OneRecord.as_view(), name="load-record-analysis"),
    path(f"{ANALYSIS}events.xlsx", Events.as_view(), name="load-record-events"),
    path(f"{ANALYSIS}plots/<slug:name>.png", AnalysisPlot.as_view(), name="load-record-plot"),
]
