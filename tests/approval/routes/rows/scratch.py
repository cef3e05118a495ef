"""Scratch copies, discarded drafts, and what a design starts from."""

from approval.web.design_form.entry import typed_from
from approval.workflow.scratch import open_copy
from tests.approval.routes.table import (
    SIGN_IN,
    Row,
    answers,
    both_sides,
    company_only,
    manufacturer_only,
    on,
    signed_in,
)
from tests.approval.routes.world import DRAFT_SECRET, SOCIETY_SECRET
from tests.designs import PASSING


def copy_of(person, secret):
    return on("submitted", lambda w: open_copy(getattr(w, person), w.submitted, changes={"name": secret}).pk)


def surveyors_own(ok=200):
    return answers(SIGN_IN, 404, 404, ok, 403)


def typed(world):
    return typed_from(world.manufacturer, world.submitted.data)


MANUFACTURERS, SURVEYORS = copy_of("manufacturer", DRAFT_SECRET), copy_of("surveyor", SOCIETY_SECRET)

ROWS = [
    *(
        row
        for name, who in (("submitted", both_sides), ("next_draft", company_only))
        for row in (
            Row("open-scratch", "POST", who(302), on(name)),
            Row("api-scratch-copies", "GET", who(), on(name)),
            Row("api-scratch-copies", "POST", who(201), on(name)),
        )
    ),
    *(
        row
        for copy, who in ((MANUFACTURERS, company_only), (SURVEYORS, surveyors_own))
        for row in (
            Row("scratch", "GET", who(), copy),
            Row("scratch", "POST", who(302), copy, typed),
            Row("scratch-outcome", "GET", who(), copy),
            Row("scratch-file", "GET", who(), copy),
            Row("throw-away-scratch", "POST", who(302), copy),
            Row("api-scratch", "GET", who(), copy),
            Row("api-scratch", "PATCH", who(), copy, {"changes": {"pins.count": 3}}),
            Row("api-scratch", "DELETE", who(204), copy),
            Row("api-scratch-inputs", "GET", who(), copy),
        )
    ),
    Row("api-keep-scratch", "POST", manufacturer_only(201), MANUFACTURERS),
    Row("discard-draft", "POST", company_only(302), on("next_draft")),
    Row("api-revision", "DELETE", company_only(204), on("next_draft")),
    Row("api-revision", "DELETE", manufacturer_only(409), on("submitted")),
    Row("api-copy-design", "POST", manufacturer_only(201), on("submitted")),
    Row("api-examples", "GET", signed_in()),
    Row("api-example", "GET", signed_in(), (PASSING,)),
]
