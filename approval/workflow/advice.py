"""Where advice meets the review: it follows a run unasked, and a sized blade can become a revision."""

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


def follow_with_advice(run: Run) -> None:
    if run.verdict == "fail":
        queue_analysis(run.revision, "required-dimensions", {}, Audience.BOTH)
    # The demo asks for these last, or they would hold up its other long jobs.
    if request_id.get() != DEMO_REQUEST:
        find_decisive_inputs(run.revision)


def find_decisive_inputs(revision: Revision) -> None:
    if settings.FIND_DECISIVE_INPUTS:
        queue_analysis(revision, DECISIVE_INPUTS, {}, Audience.BOTH)


def adopt_sized_blade(user: User, analysis: Analysis) -> Revision:
    revision = analysis.revision
    access.require_owner(user, revision.design)
    if analysis.kind != "thickness":
        raise Conflict("Only a thickness optimisation gives a new design.")
    if analysis.result is None:
        raise Conflict("The thickness optimisation has not finished.")
    origin = f"revision {revision.number}, sized for a safety factor of {analysis.result['safety_factor']:g}"
    return add_revision(
        user, revision.design, Upload.of(calcs.parse_design(analysis.result["design"]), origin)
    )
