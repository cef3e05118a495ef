"""The examples as drafts, and variants of them in each state of a review."""

import json
from typing import Any

from django.core.files.base import ContentFile

from approval.demo.accounts import Demo
from approval.models import Comment, Outcome, Revision, User
from approval.paths import EXAMPLES
from approval.workflow import comments, decisions, documents
from approval.workflow.accepted_warnings import accept_warning
from approval.workflow.advice import find_decisive_inputs
from approval.workflow.analysis_kinds import DECISIVE_INPUTS
from approval.workflow.designs import add_revision, create_design
from approval.workflow.states import locked
from approval.workflow.submissions import submit, withdraw
from approval.workflow.turns import assign
from approval.workflow.uploads import Upload, read_upload

FERRY, DUCTED, POLAR_CP, POLAR_FP = "ferry-cp-ia-2017", "ducted-cp-ia-super", "open-cp-pc4", "open-fp-pc2"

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
    second = variant(demo.manufacturer, FERRY, IN_REVIEW, {"rules": "fsicr-2021"})
    add_revision(demo.manufacturer, find(IN_REVIEW).design, second)
    create_design(demo.outsider, variant(demo.outsider, DUCTED, OTHER_COMPANY, {}))


def placeholder(name: str) -> "ContentFile[bytes]":
    return ContentFile(f"In the demo this file stands in for: {name}.\n".encode(), f"{name}.txt")


def hand_in(name: str, number: int = 1, note: str = "", *, complete: bool = True) -> Revision:
    revision = find(name, number)
    maker = revision.uploaded_by
    missing = [item for item in documents.checklist(revision) if item.missing]
    for item in missing if complete else missing[:-1]:
        documents.add_document(maker, revision, placeholder(item.label), item.category)
    hull = name.removeprefix("Hull ").partition(",")[0]
    submit(maker, revision, note, [{"yard": "Demo Shipyard", "hull_number": hull}])
    return revision


def settle(demo: Demo, revision: Revision, outcome: Outcome, remarks: str = "") -> None:
    decisions.decide(demo.surveyor, revision, outcome, remarks)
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
    decisions.decide(demo.surveyor, hand_in(TO_VERIFY), Outcome.APPROVED)
    _discuss(demo)
    hand_in(NEW, note="Please review by the end of the month: casting starts then.", complete=False)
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

    preload = comment(Comment.Kind.ACTION, "State the preload of the blade bolts.", "check:bolts.preload")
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
    hand_in(IN_REVIEW, 2, "Adds the bolt preload. The fatigue tests are under way.")
    comments.close_comment(demo.surveyor, preload)
    comments.reply(demo.surveyor, fatigue, "Send the test report, with a revision that declares its result.")


def find_all_decisive_inputs(demo: Demo) -> None:
    own = Revision.objects.filter(uploaded_by__in=(demo.manufacturer, demo.outsider))
    for revision in own.exclude(verdict="").exclude(analyses__kind=DECISIVE_INPUTS).order_by("pk"):
        with locked(revision):
            find_decisive_inputs(revision)
