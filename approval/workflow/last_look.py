"""What has happened to a design since a surveyor last looked at it.

The news stays through a visit, so that opening a second tab does not lose it.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import F
from django.utils import timezone

from approval import access
from approval.models import AuditEvent, Design, Look, Role, User

END_OF_VISIT = timedelta(hours=1)
# A page that shows nothing new is written down only so often.
STEP = timedelta(minutes=5)


class News(NamedTuple):
    since: datetime | None
    before: int | None  # The number of the revision that was the newest then.
    after: int
    events: list[AuditEvent]

    @property
    def headline(self) -> str:
        if self.before != self.after:
            return f"revision {self.after} was submitted"
        documents = [event for event in self.events if event.action == "document_added"]
        return (documents or self.events)[-1].text


def _last_look(user: User, design: Design) -> Look | None:
    """Without a stored one, the surveyor's own last action on the design stands in."""
    look = Look.objects.filter(user=user, design=design).first()
    if look is None:
        own = design.events.filter(actor=user).order_by("-sequence").values_list("sequence", "at").first()
        return Look(since=own[0], since_at=own[1]) if own else None
    if timezone.now() - look.shown_at > END_OF_VISIT:
        look.since, look.since_at = look.shown, look.shown_at
    return look


def _events(user: User, design: Design, look: Look) -> list[AuditEvent]:
    if look.since >= design.audit_count:
        return []
    # What Iceprop does by itself follows from somebody's action, and is no news of its own.
    later = access.events(user, design).filter(sequence__gt=look.since, actor__isnull=False)
    return list(later.exclude(actor=user).order_by("sequence"))


def _news(design: Design, look: Look | None, events: list[AuditEvent]) -> News:
    submissions = design.events.filter(action="submitted").order_by("-sequence")
    numbers = list(submissions.values_list("sequence", "revision__number"))
    before = next((number for sequence, number in numbers if look and sequence <= look.since), None)
    return News(look.since_at if look else None, before, numbers[0][1], events)


def news_for(user: User, design: Design) -> News:
    access.require(user, Role.SURVEYOR)
    look = _last_look(user, design)
    return _news(design, look, _events(user, design, look) if look else [])


def look_at(user: User, design: Design) -> News | None:
    """Notes that a page of the design is shown, and gives the news for it if there is any."""
    access.require(user, Role.SURVEYOR)
    look, now, count = _last_look(user, design), timezone.now(), design.audit_count
    events = _events(user, design, look) if look else []
    if not (look and look.pk and look.shown == count and now - look.shown_at < STEP):
        since, since_at = (look.since, look.since_at) if look and events else (count, now)
        fields = {"since": since, "since_at": since_at, "shown": count, "shown_at": now}
        Look.objects.bulk_create(
            [Look(user=user, design=design, **fields)],
            update_conflicts=True,
            unique_fields=["user", "design"],
            update_fields=list(fields),
        )
    return _news(design, look, events) if events else None


def mark_seen(user: User, design: Design) -> None:
    """Only what has been shown. What came after it is still news."""
    access.require(user, Role.SURVEYOR)
    Look.objects.filter(user=user, design=design).update(since=F("shown"), since_at=F("shown_at"))
