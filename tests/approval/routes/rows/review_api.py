from tests.approval.routes.table import (
    Row,
    a_file,
    both_sides,
    company_only,
    manufacturer_only,
    of_design,
    on,
    public,
    roles,
    surveyor_only,
)
from tests.approval.routes.world import World
from tests.designs import PASSING
from tests.support import example

DESIGN = of_design("submitted")
COMMENT = of_design("submitted", 1)
DOCUMENT = on("submitted", lambda world: world.document.pk)
DRAFT_DOCUMENT = on("draft", lambda world: world.draft_document.pk)

ROWS = [
    Row("api-docs", "GET", public()),
    Row("api-schema", "GET", {"stranger": 200}),
    Row("api-design-schema", "GET", {"stranger": 200}),
    Row("api-designs", "GET", roles(manufacturer=200, surveyor=200)),
    Row("api-designs", "POST", roles(manufacturer=201), data=example(PASSING)),
    Row("api-queue", "GET", roles(surveyor=200)),
    Row("api-design", "GET", both_sides(), DESIGN),
    Row("api-design", "GET", company_only(), of_design("draft")),
    Row("api-assign", "POST", surveyor_only(), DESIGN),
    Row("api-timeline", "GET", both_sides(), DESIGN),
    Row("api-timeline", "GET", both_sides(), of_design("proposed")),
    Row("api-comparison", "GET", both_sides(), DESIGN, {"before": 1, "after": 1}),
    Row("api-comparison", "GET", company_only(), DESIGN, {"before": 1, "after": 2}),
    Row("api-revisions", "GET", both_sides(), DESIGN),
    Row("api-revisions", "POST", manufacturer_only(201), DESIGN, example(PASSING)),
    *(
        Row(name, "GET", expected, on(revision))
        for name in ("api-revision", "api-result", "api-inputs", "api-revision-file", "api-documents")
        for revision, expected in (("submitted", both_sides()), ("next_draft", company_only()))
    ),
    Row("api-revision", "GET", both_sides(), on("proposed")),
    Row("api-source-file", "GET", both_sides(), World.with_a_source_file),
    Row("api-retry", "POST", both_sides(), World.with_a_failed_run),
    Row("api-submit", "POST", company_only(), on("draft")),
    Row("api-submit", "POST", manufacturer_only(409), on("submitted")),
    Row("api-withdraw", "POST", manufacturer_only(), on("submitted")),
    Row("api-ships", "POST", manufacturer_only(201), on("submitted"), {"name": "Sister"}),
    Row("api-ship", "DELETE", manufacturer_only(204), on("submitted", lambda world: world.ship.pk)),
    Row("api-documents", "POST", manufacturer_only(201), on("submitted"), lambda _: {"file": a_file()}),
    Row("api-document-batch", "POST", manufacturer_only(201), on("submitted"), lambda _: {"file": a_file()}),
    Row("api-document", "GET", both_sides(), DOCUMENT),
    Row("api-document", "GET", company_only(), DRAFT_DOCUMENT),
    Row("api-document", "GET", both_sides(404), on("submitted", lambda world: world.next_document.pk)),
    Row("api-document", "DELETE", company_only(204), DRAFT_DOCUMENT),
    Row("api-document", "DELETE", manufacturer_only(409), DOCUMENT),
    Row("api-comments", "GET", both_sides(), DESIGN),
    Row("api-comments", "POST", surveyor_only(201), DESIGN, {"kind": "action", "text": "Why?"}),
    Row("api-comments-export", "GET", both_sides(), DESIGN),
    Row("api-comment", "GET", both_sides(), COMMENT),
    Row("api-replies", "POST", both_sides(201), COMMENT, {"text": "Because."}),
    Row("api-close-comment", "POST", surveyor_only(), COMMENT),
    Row(
        "api-comment-file",
        "GET",
        both_sides(),
        of_design("submitted", 1, lambda world: world.comment_file.pk),
    ),
    Row("api-notes", "GET", surveyor_only(), DESIGN),
    Row("api-notes", "POST", surveyor_only(201), DESIGN, {"text": "A note"}),
    Row(
        "api-accepted-checks",
        "POST",
        surveyor_only(201),
        on("submitted"),
        lambda world: {"check": world.failing_check, "justification": "Tested."},
    ),
    Row(
        "api-accepted-check",
        "DELETE",
        surveyor_only(204),
        on("submitted", lambda world: world.accepted_check),
    ),
    Row("api-decision", "POST", surveyor_only(), on("submitted"), {"outcome": "rejected"}),
    Row("api-decision", "POST", surveyor_only(404), on("next_draft"), {"outcome": "rejected"}),
    Row("api-verify", "POST", surveyor_only(), on("proposed")),
    Row("api-send-back", "POST", surveyor_only(), on("proposed"), {"reason": "Look again."}),
]
