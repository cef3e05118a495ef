"""Accepting a warning, and taking that back."""

from approval.workflow.accepted_warnings import accept_warning
from tests.approval.routes.table import Row, surveyor_only
from tests.designs import submitted

CODE = "contract-date"
WHY = {"justification": "The flag state agrees."}


def warned(*tail, accepted=False):
    def arguments(world):
        revision = submitted(world.manufacturer, changes={"contract_date": "2015-01-01"})
        if accepted:
            accept_warning(world.surveyor, revision, CODE, **WHY)
        return [revision.design_id, revision.number, *tail]

    return arguments


ROWS = [
    Row("accept-warning", "GET", surveyor_only(), warned(CODE)),
    Row("accept-warning", "POST", surveyor_only(302), warned(CODE), WHY),
    Row("retract-warning", "POST", surveyor_only(302), warned(CODE, accepted=True)),
    Row("api-accepted-warnings", "POST", surveyor_only(201), warned(), {"warning": CODE, **WHY}),
    Row("api-accepted-warning", "DELETE", surveyor_only(204), warned(CODE, accepted=True)),
]
