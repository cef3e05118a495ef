"""The states of a revision, and the lock under which they change."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from approval.models import Design, Revision, State
from approval.models.approvals import valid_approvals

TRANSITIONS: dict[str, tuple[State, ...]] = {
    State.DRAFT: (State.SUBMITTED,),
    State.SUBMITTED: (State.AWAITING_VERIFICATION, State.WITHDRAWN, State.SUPERSEDED),
    State.AWAITING_VERIFICATION: (
        State.APPROVED,
        State.APPROVED_WITH_CONDITIONS,
        State.REJECTED,
        State.SUBMITTED,
        State.WITHDRAWN,
        State.SUPERSEDED,
    ),
    State.APPROVED: (State.REVOKED,),
    State.APPROVED_WITH_CONDITIONS: (State.REVOKED,),
}


class Conflict(Exception):
    """The action does not fit the present state. The API answers 409; a page shows the message."""

    def __init__(self, message: str, reasons: list[str] | None = None) -> None:
        super().__init__(" ".join([message, *(reasons or [])]))
        self.reasons = reasons or []


@contextmanager
def locked(subject: Design | Revision) -> Iterator[Design]:
    """A transaction in which nobody else acts on the design. It and the revision are read afresh.

    PostgreSQL locks the design's row. SQLite ignores that, and lets one transaction write at a time.
    """
    design = subject.design if isinstance(subject, Revision) else subject
    with transaction.atomic():
        design.refresh_from_db(from_queryset=Design.objects.select_for_update(no_key=True))
        if isinstance(subject, Revision):
            subject.refresh_from_db(fields=list(Revision.changeable))
        yield design


def require_state(revision: Revision, action: str, *states: State) -> None:
    if revision.discarded_at:
        raise Conflict(f"Revision {revision.number} has been discarded, so you cannot {action}.")
    if revision.state not in states:
        state = "a draft" if revision.is_draft else revision.get_state_display().lower()
        raise Conflict(f"Revision {revision.number} is {state}, so you cannot {action}.")


def require_valid_approval(revision: Revision, action: str) -> None:
    """Asks the permanent rows afresh, and not the state."""
    if not valid_approvals().filter(revision=revision).exists():
        raise Conflict(f"Revision {revision.number} has no valid approval, so you cannot {action}.")


def transition(revision: Revision, state: State) -> None:
    """Call it inside `locked(revision)`."""
    sources = [State(source) for source, targets in TRANSITIONS.items() if state in targets]
    require_state(revision, f"make it {state.label.lower()}", *sources)
    if not Revision.objects.filter(pk=revision.pk, state=revision.state).update(state=state):
        raise Conflict(f"Someone else has just acted on revision {revision.number}.")
    revision.state = state
