"""The event feed: each side's timelines as one series, which a program can follow without missing any.

An entry is stored with its action, but numbered only after that has committed. A number from the action's
own transaction could commit after a higher one, and a reader who had gone past it would never see it.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.db import connection
from django.db.models import Exists, Max, OuterRef, QuerySet
from django.utils import timezone

from approval import access
from approval.models import Audience, Comment, FeedEntry, Restoration, User
from approval.models.locks import Lock, one_at_a_time
from approval.workflow.event_types import type_of

# What an event's data may tell a program. The timeline's text says the same.
DETAILS = ("comment", "verdict", "serious_warnings", "outcome")


def publish(design_id: int, company_id: int) -> list[FeedEntry]:
    """Enters all that has become visible in the design's timelines. Call it with the design locked."""
    entries = []
    for side, reader in ((Audience.COMPANY, company_id), (Audience.SOCIETY, FeedEntry.SOCIETY)):
        entered = FeedEntry.objects.filter(event=OuterRef("pk"), reader=reader)
        new = access.events_of_side(side).filter(~Exists(entered), design=design_id).order_by("sequence")
        entries += [FeedEntry(reader=reader, event=event) for event in new.only("action")]
    return FeedEntry.objects.bulk_create(entries)


def number_entries(reader: int) -> None:
    entries = FeedEntry.objects.filter(reader=reader)
    waiting = entries.filter(number=None).order_by("pk").values_list("pk", flat=True)
    if not waiting.exists():
        return
    with one_at_a_time(Lock.FEED), connection.cursor() as cursor:
        last = max(entries.aggregate(last=Max("number"))["last"] or 0, _beyond_the_lost_numbers())
        numbered = list(enumerate(waiting, start=last + 1))
        cursor.executemany("UPDATE approval_feedentry SET number = %s WHERE id = %s", numbered)


def _beyond_the_lost_numbers() -> int:
    """Programs hold numbers that a backup knows nothing of. The clock, in seconds, is past them all."""
    restored = Restoration.objects.aggregate(at=Max("restored_at"))["at"]
    return int(restored.timestamp()) if restored else 0


def with_events(entries: QuerySet[FeedEntry]) -> QuerySet[FeedEntry]:
    bulky = (f"event__revision__{name}" for name in ("data", "materials", "reading"))
    return entries.select_related("event__actor", "event__revision").defer(*bulky)


def read(user: User, after: int, limit: int, design: int | None = None) -> list[dict[str, Any]]:
    entries = access.feed(user).filter(number__gt=after).order_by("number")
    number_entries(access.feed_reader(user))
    return described(list(with_events(entries.filter(event__design=design) if design else entries)[:limit]))


def described(entries: Sequence[FeedEntry]) -> list[dict[str, Any]]:
    """As the feed and the webhooks give them. An event of a comment names the revision it was raised on."""
    designs = {entry.event.design_id for entry in entries if "comment" in entry.event.data}
    comments = Comment.objects.filter(design__in=designs).values_list("design", "number", "revision__number")
    raised_on = {(design, number): revision for design, number, revision in comments}

    def describe(entry: FeedEntry) -> dict[str, Any]:
        event = entry.event
        of_comment = raised_on.get((event.design_id, event.data.get("comment")))
        return {
            "id": entry.number,
            "type": type_of(event.action),
            "design": event.design_id,
            "revision": event.revision.number if event.revision else of_comment,
            "at": timezone.localtime(event.at).isoformat().replace("+00:00", "Z"),
            "text": event.text,
            "actor": str(event.actor) if event.actor else None,
            **{key: event.data[key] for key in DETAILS if key in event.data},
        }

    return list(map(describe, entries))


def changed(user: User, since: datetime, subject: str) -> QuerySet[Any]:
    """The ids of each "design" or "revision" of which the user has been shown an event since then."""
    return access.feed(user).filter(shown_at__gte=since).values(f"event__{subject}")
