"""Whose turn it is, and the mail that tells them. A mail holds no value of the design."""

from django.conf import settings
from django.utils import timezone

from approval import access
from approval.jobs.mail import send_later
from approval.models import Design, Role, Turn, User
from approval.workflow import audit
from approval.workflow.states import locked
from calcs.errors import InputError


def pass_turn(design: Design, turn: str, actor: User, news: str, quoted: str = "") -> None:
    """Call it with the design locked. `news` is a sentence on what has happened."""
    design.turn, design.turn_since = turn, timezone.now() if turn else None
    design.save(update_fields=["turn", "turn_since"])
    if turn:
        tell(design, turn, actor, f"{news} It is your turn.", quoted)


def tell(design: Design, party: str, actor: User | None, news: str, quoted: str = "") -> None:
    revision = design.submitted
    assert revision is not None, "nobody is told of a draft"
    name = " ".join(revision.name.split())
    caution = f"The verdict is {revision.verdict_text}.\n" if revision.is_warned_pass else ""
    body = (
        f"{news}\n\nDesign {design.pk}: {name}\n{caution}{settings.SITE_URL}{revision.get_absolute_url()}\n"
    )
    body += quoted and f"\n{quoted}\n"
    addresses = [user.email for user in _people(design, party) if user != actor]
    send_later(addresses, f"[{settings.SOCIETY_NAME}] {name}: {news}", body)


def _people(design: Design, party: str) -> list[User]:
    """Who has been dealing with it; if nobody has, or they have left, all who could."""
    active = User.objects.filter(is_active=True)
    if party == Turn.MANUFACTURER:
        staff = active.filter(company_id=design.company_id)
        submitters = design.revisions.values("submission__submitted_by")
        return list(staff.filter(pk__in=submitters) or staff)
    surveyors = active.filter(role=Role.SURVEYOR)
    if party == Turn.SURVEYOR and design.assignee_id:
        return list(surveyors.filter(pk=design.assignee_id) or surveyors)
    return list(surveyors)


def assign(user: User, design: Design, assignee: User | None) -> None:
    access.require(user, Role.SURVEYOR)
    if assignee and not (assignee.is_surveyor and assignee.is_active):
        raise InputError.at("assignee", "must be an active surveyor")
    with locked(design):
        if design.assignee == assignee:
            return
        design.assignee = assignee
        design.save(update_fields=["assignee"])
        text = f"Assigned to {assignee}" if assignee else "No longer assigned"
        audit.record(design, user, "assigned", text, assignee=design.assignee_id)
        if assignee:
            tell(design, Turn.SURVEYOR, user, f"{user} has assigned this design to you.")
