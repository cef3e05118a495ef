"""The ships that approvals cover, and their conditions."""

from approval.workflow import comments
from tests.approval.routes.table import Row, both_sides, roles, surveyor_only
from tests.approval.routes.world import COMPANY_SECRET
from tests.designs import settle, submitted

MET = {"evidence": "Seen in dock."}


def ship(world):
    return [world.approved.approval.covered_ships.get().pk]


def condition(world):
    revision = submitted(world.manufacturer, changes={"name": COMPANY_SECRET})
    comment = comments.raise_comment(world.surveyor, revision.design, "survey", COMPANY_SECRET)
    settle(revision, world.surveyor, world.verifier, "approved_with_conditions")
    return [revision.approval.covered_ships.get().pk, comment.number]


ROWS = [
    Row("ships", "GET", roles(manufacturer=200, surveyor=200)),
    Row("api-covered-ships", "GET", roles(manufacturer=200, surveyor=200)),
    Row("ship", "GET", both_sides(), ship),
    Row("api-covered-ship", "GET", both_sides(), ship),
    Row("condition-met", "GET", surveyor_only(), condition),
    Row("condition-met", "POST", surveyor_only(302), condition, MET),
    Row("api-condition-met", "POST", surveyor_only(201), condition, MET),
]
