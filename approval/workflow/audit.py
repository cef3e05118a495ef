"""Writing the audit log, and proving that it is whole."""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC
from typing import Any

from django.db import transaction

from approval.models import Audience, AuditEvent, Design, Revision, User
from approval.models.triggers import unguarded_tables
from approval.workflow import deliveries, feed
from approval.workflow.early_drafts import prepare_draft


def _hash(previous: str, event: AuditEvent) -> str:
    content = [
        previous,
        event.design_id,
        event.sequence,
        event.revision_id,
        event.actor_id,
        event.action,
        event.text,
        event.data,
        event.audience,
        event.at.astimezone(UTC).isoformat(timespec="microseconds"),
    ]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def record(
    subject: Design | Revision,
    actor: User | None,
    action: str,
    text: str,
    *,
    audience: Audience = Audience.BOTH,
    **data: Any,
) -> AuditEvent:
    """Appends an event. `text` is its line in the timeline; `data` must be plain JSON."""
    revision = subject if isinstance(subject, Revision) else None
    row = Design.objects.filter(pk=revision.design_id if revision else subject.pk)
    with transaction.atomic():
        design_id, company_id, count, previous = (
            row.select_for_update(no_key=True).values_list("pk", "company", "audit_count", "audit_hash").get()
        )
        event = AuditEvent(
            design_id=design_id,
            sequence=count + 1,
            revision=revision,
            actor=actor,
            action=action,
            text=text,
            data=json.loads(json.dumps(data)),  # As it will be read back.
            audience=audience,
        )
        event.hash = _hash(previous, event)
        event.save()
        row.update(audit_count=event.sequence, audit_hash=event.hash)
        if revision and audience == Audience.BOTH:
            prepare_draft(revision)
        deliveries.announce(feed.publish(design_id, company_id), company_id)
    return event


def verify_log() -> Iterator[str]:
    """Every fault in the log. Events that arrive meanwhile are left for the next time."""
    for table in unguarded_tables():
        yield f"The table {table} lacks a trigger that guards its rows. Run 'iceprop manage migrate'."
    for design_id, count, last in Design.objects.values_list("pk", "audit_count", "audit_hash").iterator():
        if fault := _chain_fault(design_id, count, last):
            yield f"Design {design_id}: {fault}"


def _chain_fault(design_id: int, count: int, last: str) -> str:
    events = AuditEvent.objects.filter(design_id=design_id, sequence__lte=count).order_by("sequence")
    previous = ""
    for expected, event in enumerate(events, start=1):
        if event.sequence != expected:
            return f"audit event {expected} is missing."
        if event.hash != _hash(previous, event):
            return f"audit event {expected} has been altered."
        previous = event.hash
    return "" if previous == last else "the end of the audit log is missing or has been replaced."
