"""The examples as drafts, and variants of them in each state of a review."""

import json
from typing import Any

from django.core.files.base import ContentFile

from approval.demo.accounts import Demo
from approval.demo.drawings import drawing
from approval.models import Comment, Document, Outcome, Place, Revision, User
from approval.paths import EXAMPLES
from approval.workflow import comments, decisions, documents, pages, review_record
from approval.workflow.accepted_warnings import accept_warning
from approval.workflow.advice import find_decisive_inputs
from approval.workflow.analysis_kinds import DECISIVE_INPUTS
from approval.workflow.designs import add_revision, create_design
from approval.workflow.number_hints import likeliest_category
from approval.workflow.report_sources import stored_design
from approval.workflow.states import locked
from approval.workflow.submissions import submit, withdraw
from approval.workflow.turns import assign
from approval.workflow.uploads import Upload, read_upload

FERRY, DUCTED, POLAR_CP, POLAR_FP = "ferry-cp-ia-2017", "ducted-cp-ia-super", "open-cp-pc4", "open-fp-pc2"

HUB = Document.Category.HUB_DRAWING

NEW = "Hull 101, ducted propeller"
IN_REVIEW = "Hull 102, ferry propeller"
TO_VERIFY = "Hull 103, PC2 propeller"
APPROVED = "Hull 104, ferry propeller"
CONDITIONAL = "Hull 105, PC4 propeller"
REJECTED = "Hull 106, ferry propeller"
WITHDRAWN = "Hull 107, ducted propeller"
OTHER_COMPANY = "Hull 201, ducted propeller"

VARIANTS: dict[str, tuple[str, dict[str, Any]]] = {
    WITHDRAWN: (DUCTED, {"pins": None}),
    REJECTED: (FERRY, {"rules": "fsicr-2021"}),
    CONDITIONAL: (POLAR_CP, {"pins.material.charpy_j": None}),
    APPROVED: (FERRY, {}),
    TO_VERIFY: (POLAR_FP, {}),
    IN_REVIEW: (FERRY, {"rules": "fsicr-2021", "bolts.preload_kn": None}),
    NEW: (DUCTED, {}),
}

# For a visitor to find: where a drawing differs from the design that it belongs to.
DRAWN_OTHERWISE = {NEW: {"blade.root.thickness_mm": 127}}
NOT_DRAWN = ("rules", "contract_date", "installation.", "blade.profile", "fitting.")


def find(name: str, number: int = 1) -> Revision:
    return Revision.objects.filter(name=name, number=number).earliest("pk")


def example(user: User, stem: str) -> Upload:
    return read_upload(user, (EXAMPLES / f"{stem}.json").read_bytes(), f"{stem}.json")


def variant(user: User, stem: str, name: str, changes: dict[str, Any]) -> Upload:
    design = example(user, stem).design.changed({"name": name, **changes})
    return read_upload(user, json.dumps(design.to_dict(), indent=2).encode(), f"{stem}.json")


def upload_examples(demo: Demo) -> None:
    for stem in (DUCTED, FERRY, POLAR_CP, POLAR_FP):
        create_design(demo.manufacturer, example(demo.manufacturer, stem))


def upload_variants(demo: Demo) -> None:
    for name, (stem, changes) in VARIANTS.items():
        create_design(demo.manufacturer, variant(demo.manufacturer, stem, name, changes))
    attach_drawings(find(IN_REVIEW))  # Revision 2 inherits them, and its blade drawing is then out of date.
    sections = find(IN_REVIEW).data["blade"]["sections"]
    thicker = {
        f"blade.sections.{index}.thickness_mm": round(1.05 * section["thickness_mm"], 1)
        for index, section in enumerate(sections)
        if section["relative_radius"] >= 0.6
    }
    second = variant(demo.manufacturer, FERRY, IN_REVIEW, {"rules": "fsicr-2021", **thicker})
    add_revision(demo.manufacturer, find(IN_REVIEW).design, second)
    create_design(demo.outsider, variant(demo.outsider, DUCTED, OTHER_COMPANY, {}))


def placeholder(name: str) -> "ContentFile[bytes]":
    return ContentFile(f"In the demo this file stands in for: {name}.\n".encode(), f"{name}.txt")


def hull_of(name: str) -> str:
    return name.removeprefix("Hull ").partition(",")[0]


def attach_drawing(revision: Revision, category: str, letter: str = "A") -> Document:
    data = stored_design(revision.data).changed(DRAWN_OTHERWISE.get(revision.name, {})).to_dict()
    number = f"{hull_of(revision.name)}-{Document.Category.values.index(category) + 1:02d}"
    pdf = drawing(data, category, revision.design.company.name, number, letter)
    file, title = ContentFile(pdf, f"{number} rev {letter}.pdf"), Document.Category(category).label
    return documents.add_document(
        revision.uploaded_by, revision, file, category, title, number=number, revision_letter=letter
    )


def attach_drawings(revision: Revision, complete: bool = True) -> None:
    missing = [item for item in documents.checklist(revision) if item.missing]
    for item in missing if complete else missing[:-1]:
        attach_drawing(revision, item.category)


def examine(demo: Demo, revision: Revision, *parts: str) -> Revision:
    """Confirms the numbers of these parts, or of all, against the documents that were drawn from them."""
    record = review_record.record_of(revision)
    for document in revision.documents.all():
        keys = [
            item.key
            for item in record.inputs
            if item.input and likeliest_category(item.input) == document.category
            if item.key.startswith(parts or "") and not item.key.startswith(NOT_DRAWN)
        ]
        if keys:
            review_record.confirm(demo.surveyor, revision, keys, Place(document.pk, 1))
    if record.clauses and not parts:
        review_record.confirm(demo.surveyor, revision, [item.key for item in record.clauses], Place())
    return revision


def hand_in(name: str, number: int = 1, note: str = "", *, complete: bool = True) -> Revision:
    revision = find(name, number)
    maker = revision.uploaded_by
    attach_drawings(revision, complete)
    submit(maker, revision, note, [{"yard": "Demo Shipyard", "hull_number": hull_of(name)}])
    return revision


def settle(demo: Demo, revision: Revision, outcome: Outcome, remarks: str = "") -> None:
    decisions.decide(demo.surveyor, examine(demo, revision), outcome, remarks)
    decisions.verify(demo.verifier, revision)


def hold_reviews(demo: Demo) -> None:
    withdraw(demo.manufacturer, hand_in(WITHDRAWN), "The owner has changed the ship's rating.")
    settle(demo, hand_in(REJECTED), Outcome.REJECTED, "The blade fails in fatigue under the 2021 rules.")
    exempt = hand_in(APPROVED)
    reason = (
        "The 2017 rules exempt the blade as published. The owner has been told of the corrected threshold."
    )
    accept_warning(demo.surveyor, exempt, "erratum-2017", reason)
    settle(demo, exempt, Outcome.APPROVED)
    _approve_with_a_condition(demo)
    decisions.decide(demo.surveyor, examine(demo, hand_in(TO_VERIFY)), Outcome.APPROVED)
    _discuss(demo)
    new = hand_in(NEW, note="Please review by the end of the month: casting starts then.", complete=False)
    for document in new.documents.all():
        pages.rendering_of(document)
    hand_in(OTHER_COMPANY)


def _approve_with_a_condition(demo: Demo) -> None:
    revision = hand_in(
        CONDITIONAL, note="The shear pins are not yet forged, so there is no impact test of them."
    )
    condition = "Check that the shear pins' certificate shows the Charpy V energy that the rules require."
    comments.raise_comment(
        demo.surveyor, revision.design, Comment.Kind.SURVEY, condition, "check:pins.charpy"
    )
    reason = "The attending surveyor checks the certificate before the pins are fitted; see comment 1."
    decisions.accept_check(demo.surveyor, revision, "pins.charpy", reason)
    settle(demo, revision, Outcome.APPROVED_WITH_CONDITIONS)


def _discuss(demo: Demo) -> None:
    design = hand_in(IN_REVIEW, note="This repeats a design of 2017, for a ship contracted in 2024.").design
    assign(demo.surveyor, design, demo.surveyor)

    def comment(kind: str, text: str, anchor: str) -> Comment:
        return comments.raise_comment(demo.surveyor, design, kind, text, anchor)

    hub = examine(demo, find(IN_REVIEW), "propeller.", "pins.").documents.get(category=HUB)
    text, bolt_table = "State the preload of the blade bolts.", Place(hub.pk, 1, 0.9, 0.3)
    preload = comments.raise_comment(
        demo.surveyor, design, "action", text, "check:bolts.preload", place=bolt_table
    )
    fatigue = comment(
        Comment.Kind.ACTION,
        "The 2021 rules no longer exempt this blade from the fatigue check, and it fails. "
        "Thicken the blade, or document a higher fatigue strength.",
        "check:blade.fatigue",
    )
    comments.add_note(
        demo.surveyor, design, "Hull 104 has the same blade, approved under the 2017 rules.", fatigue
    )
    comments.reply(demo.manufacturer, preload, "It is in revision 2.", [placeholder("Tightening procedure")])
    comments.reply(demo.manufacturer, fatigue, "The foundry is testing specimens in sea water.")
    attach_drawing(find(IN_REVIEW, 2), HUB, "B")
    hand_in(IN_REVIEW, 2, "Adds the bolt preload and thickens the blade. The fatigue tests are under way.")
    comments.close_comment(demo.surveyor, preload)
    comments.reply(demo.surveyor, fatigue, "Send the test report, with a revision that declares its result.")


def find_all_decisive_inputs(demo: Demo) -> None:
    own = Revision.objects.filter(uploaded_by__in=(demo.manufacturer, demo.outsider))
    for revision in own.exclude(verdict="").exclude(analyses__kind=DECISIVE_INPUTS).order_by("pk"):
        with locked(revision):
            find_decisive_inputs(revision)
