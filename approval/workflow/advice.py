"""Where advice meets the review: it follows a run unasked, and an advised design can become a revision."""

from django.conf import settings

import calcs
from approval import access
from approval.jobs.mail import DEMO_REQUEST
from approval.logs import request_id
from approval.models import Analysis, Audience, Revision, Run, User
from approval.workflow.analyses import queue_analysis
from approval.workflow.analysis_kinds import DECISIVE_INPUTS
from approval.workflow.designs import add_revision
from approval.workflow.states import Conflict
from approval.workflow.uploads import Upload
from calcs.design import parse_stored


def follow_with_advice(run: Run) -> None:
    if run.verdict == "fail":
        queue_analysis(run.revision, "required-dimensions", {}, Audience.BOTH)
    # The demo asks for these last, or they would hold up its other long jobs.
    if request_id.get() != DEMO_REQUEST:
        find_decisive_inputs(run.revision)


def find_decisive_inputs(revision: Revision) -> None:
    if settings.FIND_DECISIVE_INPUTS:
        queue_analysis(revision, DECISIVE_INPUTS, {}, Audience.BOTH)


def adopt_advice(user: User, analysis: Analysis) -> Revision:
    """The design that an analysis advises, as a new draft."""
    revision, result = analysis.revision, analysis.result
    access.require_owner(user, revision.design)
    if analysis.kind not in ("thickness", "required-dimensions"):
        raise Conflict("Only a thickness optimisation and the required dimensions give a new design.")
    if result is None:
        raise Conflict("The analysis has not finished.")
    if analysis.kind == "thickness":
        data, how = result["design"], f"sized for a safety factor of {result['safety_factor']:g}"
    elif result.get("edits"):
        data, how = parse_stored(revision.data).changed(result["edits"]).to_dict(), "with the advised changes"
    else:
        raise Conflict("This analysis holds no changes to make.")
    upload = Upload.made_from(revision, calcs.parse_design(data), f"revision {revision.number}, {how}")
    return add_revision(user, revision.design, upload)
