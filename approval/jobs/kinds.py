"""Every kind of job. The names are stored in rows, so they never change.

A handler is named by its dotted path and imported when its job runs: the workflow, which holds the
handlers, imports this package to queue them.
"""

from approval.jobs.kind import LONG, OUTGOING, QUICK, Kind

KINDS: dict[str, Kind] = {
    "assess": Kind("approval.workflow.assessment.assess", "Assessment", QUICK),
    "scratch": Kind("approval.workflow.scratch_runs.run", "Scratch copy", QUICK, gives_way=True),
    "analysis": Kind("approval.workflow.analyses.analyse", "Analysis", LONG, seconds=600),
    "measure-model": Kind("approval.workflow.model_uploads.measure", "3D model", LONG, seconds=600),
    "load-record": Kind("approval.workflow.load_records.analyse", "Load record", LONG, seconds=3000),
    "mail": Kind("approval.jobs.mail.deliver", "Mail", OUTGOING, attempts=8, pause_seconds=30),
    "webhook": Kind("approval.workflow.deliveries.deliver", "Webhook", OUTGOING),
    "draw-pages": Kind("approval.workflow.pages.draw", "Pages of a document", seconds=240),
    "report": Kind("approval.workflow.reports.make_draft", "Draft report", seconds=300),
    "issue": Kind("approval.workflow.approvals.make_issued_report", "Issued report", seconds=300),
    "issue-part": Kind("approval.workflow.letters.make_issued_part", "Letter or stamp", seconds=300),
    "preview": Kind("approval.workflow.letters.make_preview", "Preview", seconds=300),
    "recheck-extension": Kind(
        "approval.workflow.extensions.recheck_extension", "Recheck for a sister ship", QUICK
    ),
    "issue-extension": Kind("approval.workflow.extensions.make_certificate", "Certificate", seconds=300),
    "rescreen": Kind("approval.workflow.rescreening.rescreen", "Re-screening", LONG, seconds=600),
}
