"""Opens the feed with all that the timelines show."""

from typing import Any

from django.db import migrations

SOCIETY = 0
BATCH = 500


def open_feed(apps: Any, _editor: Any) -> None:
    entry = apps.get_model("approval", "FeedEntry")
    events = apps.get_model("approval", "AuditEvent").objects.order_by("pk")
    rows = events.values_list(
        *("pk", "at", "audience", "design__company", "design__submitted_at"),
        *("revision", "revision__submission__submitted_at"),
    )
    last = 0
    while batch := list(rows.filter(pk__gt=last)[:BATCH]):
        entries = []
        for last, at, audience, company, design_submitted, revision, submitted in batch:
            if audience != "society":
                entries.append(entry(reader=company, event_id=last, shown_at=at))
            if audience != "company" and (submitted if revision else design_submitted):
                entries.append(entry(reader=SOCIETY, event_id=last, shown_at=max(at, submitted or at)))
        entry.objects.bulk_create(entries)


class Migration(migrations.Migration):
    dependencies = [
        ("approval", "0014_feed_and_webhooks"),
    ]

    operations = [migrations.RunPython(open_feed, migrations.RunPython.noop)]
