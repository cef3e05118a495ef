"""The tab of the plastic analysis, and its deck."""

from django.utils import timezone

from tests.approval.routes.table import Row, both_sides, company_only, on
from tests.approval.routes.world import COMPANY_SECRET
from tests.designs import submitted

DECKS = ("collapse-deck", "api-collapse-deck")


def bent(world):
    """Of the analysis, a deck needs only how far the blade was pushed."""
    revision = submitted(world.manufacturer, changes={"name": COMPANY_SECRET})
    revision.analyses.create(
        kind="collapse",
        requested_by=world.manufacturer,
        finished_at=timezone.now(),
        result={"directions": {"backward": {"travel_mm": [0, 100]}}},
    )
    return [revision.design_id, revision.number, "backward"]


ROWS = [
    row
    for name, who in (("submitted", both_sides), ("next_draft", company_only))
    for row in (
        Row("collapse", "GET", who(200), on(name)),
        Row("collapse", "POST", who(302), on(name)),
        Row("collapse-view", "GET", who(409), on(name)),
        *(Row(deck, "GET", who(409), on(name, "backward")) for deck in DECKS),
    )
] + [Row(deck, "GET", both_sides(), bent) for deck in DECKS]
