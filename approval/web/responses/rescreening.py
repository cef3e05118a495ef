"""A re-screening's findings as a workbook."""

from django.http import FileResponse

from approval.models import Finding, Rescreening
from approval.web.responses.downloads import download_bytes
from approval.workflow.rescreening import affected, progress_of
from calcs.readers.spreadsheet import XLSX_TYPE, write_xlsx
from calcs.result.verdict import verdict_text

WHICH = ("Approval", "Design", "Revision", "Name", "Manufacturer")
DESIGNS = (*WHICH, "Sister ship", "Ice class", "Approved to", "Verdict then", "Verdict now", "Effect", "Note")
FIGURES = {"status": "Status", "safety_factor": "Safety factor", "required": "Required"}
CHECKS = (
    *WHICH,
    "Check",
    "Title",
    *(f"{name} {time}" for name in FIGURES.values() for time in ("then", "now")),
)


def _which(finding: Finding) -> tuple[object, ...]:
    revision = finding.revision
    return finding.number, revision.design_id, revision.number, revision.name, revision.design.company.name


def _note(finding: Finding) -> str:
    unmet = "; ".join(change["title"] for change in finding.worse_changes)
    return "\n".join(filter(None, (unmet, finding.note)))


def workbook_download(rescreening: Rescreening) -> FileResponse:
    name = f"rescreening-{rescreening.pk}-{rescreening.edition}.xlsx"
    return download_bytes(workbook(rescreening), name, XLSX_TYPE)


def workbook(rescreening: Rescreening) -> bytes:
    progress, findings = progress_of(rescreening), list(affected(rescreening))
    designs = [
        (
            *_which(finding),
            finding.extension.ship_label if finding.extension else "",
            finding.ice_class,
            finding.rules,
            verdict_text(finding.verdict_before, finding.serious_before),
            verdict_text(finding.verdict_after, finding.serious_after),
            finding.get_effect_display(),
            _note(finding),
        )
        for finding in findings
    ]
    checks = [
        (
            *_which(finding),
            change["id"],
            change["title"],
            *(change[time][key] for key in FIGURES for time in ("before", "after")),
        )
        for finding in findings
        for change in finding.changes
    ]
    about = [
        ("Re-screening", rescreening.pk),
        ("Edition", rescreening.edition),
        ("Engine version", rescreening.engine_version),
        ("Started by", str(rescreening.started_by)),
        ("Started (UTC)", rescreening.started_at),
        *((label, progress.counts[effect]) for effect, label in Finding.Effect.choices),
        ("With a new serious warning", progress.new_warnings),
        ("With another verdict", progress.new_verdicts),
    ]
    return write_xlsx({"Designs": [DESIGNS, *designs], "Checks": [CHECKS, *checks], "About": about})
