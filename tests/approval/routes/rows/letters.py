"""The letter, stamped drawings, and the verifier's previews."""

from approval.models import Job
from approval.workflow import documents, letters
from tests.approval.routes.table import Row, a_file, both_sides, company_only, on, surveyor_only
from tests.approval.routes.world import COMPANY_SECRET
from tests.designs import settle, submitted


def drawing(world):
    revision = submitted(world.manufacturer, changes={"name": COMPANY_SECRET})
    document = documents.add_document(world.manufacturer, revision, a_file(), category="blade_drawing")
    settle(revision, world.surveyor, world.verifier)
    return [revision.design_id, revision.number, document.pk]


def failed(arguments):
    def after_a_failure(world):
        found = arguments(world)
        letters.order_previews(world.surveyor, world.proposed)
        Job.objects.filter(kind__in=["issue-part", "preview"]).update(status="error", error="It stopped.")
        return found

    return after_a_failure


ROWS = [
    *(Row(name, "GET", both_sides(202), on("approved")) for name in ("revision-letter", "api-letter")),
    Row("api-letter", "GET", both_sides(409), on("proposed")),
    Row("api-letter", "GET", company_only(409), on("draft")),
    Row("revision-letter", "POST", both_sides(302), failed(on("approved"))),
    *(Row(name, "GET", both_sides(202), drawing) for name in ("stamped-drawing", "api-stamped")),
    Row("stamped-drawing", "POST", both_sides(302), failed(drawing)),
    Row("api-issued-parts", "GET", both_sides(), on("approved")),
    Row("api-issued-parts", "POST", both_sides(202), failed(on("approved"))),
    *(Row(name, "GET", surveyor_only(), on("proposed")) for name in ("preview", "api-previews")),
    Row("api-previews", "POST", surveyor_only(202), failed(on("proposed"))),
    Row("preview-part", "GET", surveyor_only(202), on("proposed", "letter")),
    Row("preview-part", "POST", surveyor_only(302), failed(on("proposed", "letter"))),
    Row("api-preview-part", "GET", surveyor_only(202), on("proposed", "letter")),
]
