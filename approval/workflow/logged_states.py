"""The states that the audit log leads to. The stored ones can be altered, and are held against these."""

from collections.abc import Iterator
from typing import Any

from django.db.models import OuterRef, Subquery

from approval.models import AuditEvent, Extension, Revision, State
from approval.models.designs import STATE_AFTER
from approval.workflow.states import TRANSITIONS

Status = Extension.Status

STATUS_AFTER = {
    "extension_requested": Status.CHECKING,
    "extension_rechecked": Status.READY,
    "extension_granted": Status.GRANTED,
    "extension_declined": Status.DECLINED,
}


def logged_status(extension: Extension) -> str:
    events = AuditEvent.objects.filter(
        revision=extension.approval.revision_id,
        action__in=STATUS_AFTER,
        text__startswith=f"Extension {extension} ",
    )
    last = events.order_by("sequence").last()
    if last is None:
        return "none"
    return Status.UNFIT if last.data.get("obstacles") else STATUS_AFTER[last.action]


def shown_status(extension: Extension) -> Status:
    """`status` can be altered in the database, so it is not believed when it says "granted"."""
    status = logged_status(extension) if extension.status == Status.GRANTED else extension.status
    return Status(status) if status in Status.values else Status.CHECKING


def state_faults() -> Iterator[str]:
    yield from _revision_faults()
    yield from _impossible_steps()
    found = Extension.objects.select_related("approval").only(
        "number", "status", "approval__number", "approval__revision"
    )
    for extension in found.order_by("pk"):
        logged = logged_status(extension)
        # Asked again, since a surveyor may have answered it meanwhile.
        if logged != extension.status and found.filter(pk=extension.pk, status=extension.status).exists():
            fault = f"its status is {extension.status}, but the audit log leads to {logged}"
            yield f"Extension {extension}: {fault}."


def _impossible_steps() -> Iterator[str]:
    """A state that was altered, and then acted on, ends as the log says but leaves such a step."""
    events = AuditEvent.objects.filter(action__in=("verified", *STATE_AFTER)).order_by("revision", "sequence")
    last: tuple[tuple[int, int] | None, str] = (None, "")
    for design, number, action, data in events.values_list(
        "design", "revision__number", "action", "data"
    ).iterator():
        state = STATE_AFTER.get(action) or data["outcome"]
        if last[0] == (design, number) and state not in TRANSITIONS.get(last[1], ()):
            yield f"Design {design}, revision {number}: the audit log goes from {last[1]} to {state}."
        last = (design, number), state


def _last(column: str, *actions: str) -> Subquery:
    events = AuditEvent.objects.filter(revision=OuterRef("pk"), action__in=actions)
    return Subquery(events.order_by("-sequence").values(column)[:1])


def _revision_faults() -> Iterator[str]:
    """One query, so that a service at work is seen at one moment."""
    rows = Revision.objects.annotate(
        action=_last("action", "verified", *STATE_AFTER),
        verified=_last("data", "verified"),
        verifier=_last("actor", "verified"),
        assessed=_last("data", "assessed"),
    ).values(
        *("design", "number", "state", "verdict", "serious_warnings"),
        *("action", "verified", "verifier", "assessed"),
        *("approval__decision__outcome", "approval__decision__verified_by", "approval__revocation"),
    )
    for row in rows.order_by("pk").iterator():
        yield from (f"Design {row['design']}, revision {row['number']}: {each}." for each in _faults_of(row))


def _faults_of(row: Any) -> Iterator[str]:
    outcome = row["verified"] and row["verified"]["outcome"]
    logged = outcome if row["action"] == "verified" else STATE_AFTER.get(row["action"], "none")
    if row["state"] != logged:
        yield f"its state is {row['state']}, but the audit log leads to {logged}"
    if row["approval__decision__outcome"] != outcome:
        yield "its issued decision is not the one that the audit log records"
    elif row["approval__decision__verified_by"] != row["verifier"]:
        yield "its verifier is not the one that the audit log records"
    if (row["approval__revocation"] is not None) != (logged == State.REVOKED):
        yield "the audit log and the register disagree on whether its approval is revoked"
    assessed = row["assessed"] or {"verdict": ""}
    serious = assessed.get("serious_warnings", row["serious_warnings"])  # Release 0.1.0 logged no number.
    if (row["verdict"], row["serious_warnings"]) != (assessed["verdict"], serious):
        yield "its verdict is not the one that the audit log records"
