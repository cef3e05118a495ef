"""Overlaid drawings, and the news since a surveyor's last look."""

from approval.workflow import comments, last_look
from tests.approval.routes.rows.drawings import begun
from tests.approval.routes.table import Row, both_sides, company_only, of_design, on, surveyor_only
from tests.approval.routes.world import SOCIETY_SECRET


def seen(world):
    return world.document.pk


def unseen(world):
    return world.next_document.pk


def foreign(world):
    return world.draft_document.pk


def with_news(arguments):
    def after_a_look(world):
        world.submitted.design.refresh_from_db()
        last_look.look_at(world.surveyor, world.submitted.design)
        comments.add_note(world.verifier, world.submitted.design, SOCIETY_SECRET)
        return arguments(world)

    return after_a_look


ROWS = [
    *(
        row
        for name, at in (("overlay", on), ("api-overlay", of_design))
        for row in (
            Row(name, "GET", both_sides(), at("submitted", seen, seen)),
            Row(name, "GET", company_only(), at("submitted", seen, unseen)),
            Row(name, "GET", company_only(), at("submitted", unseen, seen)),
            Row(name, "GET", both_sides(404), at("submitted", seen, foreign)),
        )
    ),
    # No page that both sides read shows the news, or a comment that is not sent, to the manufacturer.
    *(
        Row(name, "GET", both_sides(), with_news(begun(on("submitted"))))
        for name in ("comparison", "revision", "api-revision")
    ),
    *(Row(name, "GET", both_sides(), begun(of_design("submitted"))) for name in ("timeline", "api-timeline")),
    Row("news-seen", "POST", surveyor_only(302), with_news(of_design("submitted"))),
    Row("api-news", "GET", surveyor_only(), with_news(of_design("submitted"))),
    Row("api-news-seen", "POST", surveyor_only(), with_news(of_design("submitted"))),
]
