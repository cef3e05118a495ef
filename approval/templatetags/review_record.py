"""The review record on pages other than its own: {% load review_record %}."""

from typing import Any

from django import template

from approval import access
from approval.models import Revision, State
from approval.workflow.compared_documents import undrawn_changes
from approval.workflow.review_record import record_of

register = template.Library()


@register.inclusion_tag("review/_summary.html", takes_context=True)
def record_summary(context: template.Context, revision: Revision, warn: bool = False) -> dict[str, Any]:
    """Nothing for a user who may not see it. With `warn`, and for the verifier, open items are a warning."""
    user = context["user"]
    if not access.sees_record(user, revision):
        return {}
    record = record_of(revision)
    if not (revision.under_review or record.begun):
        return {}
    return {
        "revision": revision,
        "record": record,
        "warn": warn or revision.state == State.AWAITING_VERIFICATION,
        "unsent": access.gathered(user, revision.design).count() if revision.under_review else 0,
    }


@register.inclusion_tag("comparison/_not_redrawn.html")
def not_redrawn(revision: Revision) -> dict[str, Any]:
    """Against the revision that was submitted before it, until this one is settled."""
    if revision.number == 1 or not (revision.is_draft or revision.under_review):
        return {}
    earlier = revision.design.revisions.filter(number__lt=revision.number).exclude(state=State.DRAFT)
    before = earlier.order_by("-number").first()
    return {"before": before, "link": revision, "found": before and undrawn_changes(before, revision)}
