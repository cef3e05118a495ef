"""Asking for a further analysis of a revision, and the job that makes it."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404
from django.utils import timezone
from django.utils.module_loading import import_string

from approval import access, jobs
from approval.models import Analysis, Audience, Revision, Role, User
from approval.reports.plots import Plot
from approval.workflow.analysis_kinds import ANALYSES
from approval.workflow.early_drafts import prepare_draft
from approval.workflow.plots import PlotImage
from approval.workflow.report_sources import fingerprint
from approval.workflow.states import Conflict, locked
from calcs.design import parse_stored
from calcs.design.faults import validated
from calcs.errors import InputError
from calcs.version import VERSION

MOST_PENDING = 8


def start_analysis(
    user: User, revision: Revision, kind: str, parameters: Mapping[str, Any] | None = None
) -> Analysis:
    """Asking again gives the same analysis, and starts it anew only if it ended in an error.

    One without parameters says only what follows from the revision, so both sides share it. Parameters show
    what somebody is thinking of, so such an analysis stays with the side that asked.
    """
    access.require(user, Role.MANUFACTURER, Role.SURVEYOR)
    checked = _validated(revision, kind, parameters or {})
    own = access.side_of(user)
    with locked(revision):
        known = access.analyses(user, revision).defer("result")
        analysis = next(
            (
                found
                for found in known.filter(kind=kind, engine_version=VERSION)
                if found.parameters == checked
            ),
            None,
        )
        if analysis is None:
            if known.filter(job__status__in=("queued", "running")).count() >= MOST_PENDING:
                raise Conflict(
                    f"{MOST_PENDING} analyses of this revision are under way. Wait for one to end."
                )
            return queue_analysis(revision, kind, checked, own if checked else Audience.BOTH, user)
        if analysis.status == "error":
            analysis.job = jobs.enqueue("analysis", analysis)
        analysis.requested_at = timezone.now()
        analysis.save(update_fields=["job", "requested_at"])
        return analysis


def queue_analysis(
    revision: Revision, kind: str, parameters: Mapping[str, Any], audience: Audience, user: User | None = None
) -> Analysis:
    """Call it inside `locked(revision)`."""
    analysis = Analysis.objects.create(
        revision=revision,
        kind=kind,
        parameters=parameters,
        audience=audience,
        requested_by=user,
        engine_version=VERSION,
    )
    analysis.job = jobs.enqueue("analysis", analysis)
    analysis.save(update_fields=["job"])
    return analysis


def _validated(revision: Revision, kind: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    if kind not in ANALYSES:
        raise InputError.at("kind", f"must be one of {', '.join(ANALYSES)}")
    asked = validated(import_string(ANALYSES[kind].parameters), parameters)
    if check := ANALYSES[kind].check:
        import_string(check)(parse_stored(revision.data), asked)
    checked: dict[str, Any] = asked.model_dump(mode="json", exclude_none=True)
    return checked


def latest_analysis(user: User, revision: Revision, kind: str) -> Analysis | None:
    return access.analyses(user, revision).filter(kind=kind).first()


def analyse(work: jobs.Work) -> None:
    analysis: Analysis = work.subject
    calculate = import_string(ANALYSES[analysis.kind].calculate)
    design = parse_stored(analysis.revision.data)
    try:
        analysis.result = calculate(design, progress=work.progress, **analysis.parameters).to_dict()
    except InputError as error:
        raise jobs.JobFailed("\n".join(map(str, error.faults))) from None
    analysis.engine_version, analysis.finished_at = VERSION, timezone.now()
    with work.finish():
        analysis.save(update_fields=["result", "engine_version", "finished_at"])
        prepare_draft(analysis.revision)


def analysis_plots(analysis: Analysis) -> dict[str, Plot]:
    """The plots that apply, by name. None are drawn."""
    kind = ANALYSES.get(analysis.kind)
    if analysis.result is None or kind is None or kind.plots is None:
        return {}
    return {plot.name: plot for plot in kind.plots(analysis.result)}


def analysis_plot(analysis: Analysis, name: str) -> PlotImage:
    if plot := analysis_plots(analysis).get(name):
        return PlotImage(plot, fingerprint("analysis", analysis.pk, str(analysis.finished_at), name))
    raise Http404
