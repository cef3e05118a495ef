"""The names that programs know events by. The actions of the audit log are stored, and keep theirs."""

TYPES = {
    "uploaded": "revision.uploaded",
    "assessed": "revision.assessed",
    "retried": "revision.retried",
    "submitted": "revision.submitted",
    "withdrawn": "revision.withdrawn",
    "superseded": "revision.superseded",
    "discarded": "revision.discarded",
    "assigned": "design.assigned",
    "document_added": "document.added",
    "document_removed": "document.removed",
    "ship_added": "ship.added",
    "ship_removed": "ship.removed",
    "load_record_added": "load_record.added",
    "load_record_analysed": "load_record.analysed",
    "load_record_reanalysed": "load_record.reanalysed",
    "load_record_removed": "load_record.removed",
    "commented": "comment.raised",
    "replied": "comment.replied",
    "closed": "comment.closed",
    "noted": "review.noted",
    "confirmed": "review.confirmed",
    "confirmation_taken_back": "review.confirmation_taken_back",
    "check_accepted": "review.check_accepted",
    "warning_accepted": "review.warning_accepted",
    "acceptance_retracted": "review.acceptance_retracted",
    "decided": "decision.proposed",
    "sent_back": "decision.sent_back",
    "verified": "decision.verified",
    "issued": "approval.issued",
    "part_issued": "approval.part_issued",
    "revoked": "approval.revoked",
    "condition_met": "approval.condition_met",
    "extension_requested": "extension.requested",
    "extension_rechecked": "extension.rechecked",
    "extension_granted": "extension.granted",
    "extension_declined": "extension.declined",
}
TEST = "webhook.test"


def type_of(action: str) -> str:
    return TYPES.get(action, f"design.{action}")


def topic_of(event_type: str) -> str:
    return event_type.partition(".")[0]


TOPICS = list(dict.fromkeys(map(topic_of, TYPES.values())))
