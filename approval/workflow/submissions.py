"""Handing a draft in, and taking it back."""

from collections.abc import Mapping

from approval import access
from approval.models import Revision, State, Submission, Turn, User
from approval.workflow import audit
from approval.workflow.ships import attach_ships, read_ships
from approval.workflow.states import Conflict, locked, require_state, transition
from approval.workflow.turns import pass_turn, tell


def submit(
    user: User, revision: Revision, note: str = "", ships: list[Mapping[str, str]] | None = None
) -> None:
    """`ships` replaces the draft's list; without it the list stands. Missing documents only warn."""
    access.require_owner(user, revision.design)
    given = None if ships is None else read_ships(ships)
    with locked(revision) as design:
        require_state(revision, "submit it", State.DRAFT)
        earlier = design.submitted
        if earlier and earlier.number > revision.number:
            raise Conflict(f"Revision {earlier.number}, which is newer, has been submitted already.")
        if given is not None:
            revision.ships.all().delete()
            attach_ships(revision, given)
        transition(revision, State.SUBMITTED)
        submission = Submission.objects.create(revision=revision, note=note, submitted_by=user)
        design.submitted, design.submitted_at = revision, submission.submitted_at
        design.save(update_fields=["submitted", "submitted_at"])
        audit.record(
            revision,
            user,
            "submitted",
            f"Revision {revision.number} submitted",
            ships=[str(ship) for ship in revision.ships.all()],
            documents=[document.sha256 for document in revision.documents.all()],
        )
        if earlier and earlier.under_review:
            transition(earlier, State.SUPERSEDED)
            text = f"Revision {earlier.number} superseded by revision {revision.number}"
            audit.record(earlier, user, "superseded", text)
        pass_turn(design, Turn.SURVEYOR, user, f"{design.company} has submitted revision {revision.number}.")


def withdraw(user: User, revision: Revision, reason: str = "") -> None:
    access.require_owner(user, revision.design)
    with locked(revision) as design:
        require_state(revision, "withdraw it", State.SUBMITTED, State.AWAITING_VERIFICATION)
        transition(revision, State.WITHDRAWN)
        text = f"Revision {revision.number} withdrawn"
        audit.record(revision, user, "withdrawn", f"{text}: {reason}" if reason else text)
        pass_turn(design, "", user, "")
        if design.assignee_id:
            tell(design, Turn.SURVEYOR, user, f"{design.company} has withdrawn revision {revision.number}.")
