"""Page images, the review record and gathered comments, in pages and in the API."""

import io
from zipfile import ZipFile

from approval.models import DocumentPage, Job, Place, Rendering
from approval.workflow import gathering, review_record
from tests.approval.routes.table import Row, both_sides, company_only, of_design, on, surveyor_only
from tests.approval.routes.world import SOCIETY_SECRET


def drawn(document):
    archive = io.BytesIO()
    with ZipFile(archive, "w") as images:
        images.writestr("page.png", b"An image")
    sizes = {"width": 1, "height": 1, "levels": 0, "has_text": False, "words": [], "numbers": {}}
    DocumentPage(document=document, number=1, **sizes).store("page", archive.getvalue()).save()
    return document.pk


def stopped(world):
    job = Job.objects.create(kind="draw-pages", status=Job.Status.ERROR, error="It took too long.")
    Rendering.objects.filter(document=world.document).update(fault="", job=job)
    return world.document.pk


def gathered(world):
    return gathering.gather(world.surveyor, world.submitted.design, "action", SOCIETY_SECRET).pk


def begun(arguments):
    """With a confirmation, and a comment that is not sent."""

    def after_them(world):
        gathered(world)
        review_record.confirm(world.surveyor, world.submitted, ["bolts.count"], Place(world.document.pk))
        return arguments(world)

    return after_them


def confirmation(keys):
    return lambda world: {"keys": keys, "document": world.document.pk}


COMMENT = {"kind": "action", "text": "Why?"}
GATHERED = of_design("submitted", gathered)
ROWS = [
    *(
        row
        for prefix, retried in (("", 302), ("api-", 202))
        for pages, page in [(f"{prefix}document-pages", f"{prefix}document-page")]
        for row in (
            Row(pages, "GET", both_sides(), on("submitted", lambda world: world.document.pk), {"q": "a"}),
            Row(pages, "GET", company_only(), on("draft", lambda world: world.draft_document.pk)),
            Row(pages, "POST", both_sides(retried), on("submitted", stopped)),
            Row(page, "GET", both_sides(), on("submitted", lambda world: drawn(world.document), 1)),
            Row(page, "GET", company_only(), on("draft", lambda world: drawn(world.draft_document), 1)),
            Row(page, "GET", both_sides(404), on("submitted", lambda world: drawn(world.next_document), 1)),
        )
    ),
    Row("review", "GET", both_sides(), begun(on("submitted"))),
    Row("review", "GET", company_only(), on("draft")),
    Row("comments", "GET", both_sides(), begun(of_design("submitted"))),
    Row("confirm", "POST", surveyor_only(302), on("submitted"), confirmation("bolts pins.count")),
    Row("confirm", "POST", surveyor_only(409), on("proposed"), confirmation("bolts")),
    Row("take-back", "POST", surveyor_only(302), begun(on("submitted")), {"keys": "bolts.count"}),
    Row("raise-comment", "POST", surveyor_only(302), of_design("submitted"), COMMENT | {"gather": ""}),
    Row("reword-comment", "POST", surveyor_only(302), GATHERED, COMMENT),
    Row("discard-comment", "POST", surveyor_only(302), GATHERED),
    Row("send-review", "POST", surveyor_only(302), begun(of_design("submitted"))),
    Row("api-review", "GET", surveyor_only(), begun(on("submitted"))),
    Row("api-review", "GET", surveyor_only(), on("proposed")),
    Row("api-review", "GET", both_sides(), on("approved")),
    Row("api-confirmations", "POST", surveyor_only(201), on("submitted"), confirmation(["bolts"])),
    Row("api-confirmations", "POST", surveyor_only(409), on("proposed"), confirmation(["bolts"])),
    Row("api-take-back", "POST", surveyor_only(), begun(on("submitted")), {"keys": ["bolts"]}),
    Row("api-gathered", "GET", surveyor_only(), begun(of_design("submitted"))),
    Row("api-gathered", "POST", surveyor_only(201), of_design("submitted"), COMMENT),
    Row("api-gathered-comment", "PATCH", surveyor_only(), GATHERED, COMMENT),
    Row("api-gathered-comment", "DELETE", surveyor_only(204), GATHERED),
    Row("api-send-review", "POST", surveyor_only(201), begun(of_design("submitted"))),
]
