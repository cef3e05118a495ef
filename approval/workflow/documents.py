"""Drawings and reports, and the checklist that they are held against."""

from typing import Any, NamedTuple

from django.core.files import File

from approval import access
from approval.models import Document, Revision, State, User
from approval.workflow import audit
from approval.workflow.files import check_attachment, staging
from approval.workflow.states import locked, require_state

Category = Document.Category


class ChecklistItem(NamedTuple):
    category: str
    label: str
    required: bool
    documents: list[Document]

    @property
    def missing(self) -> bool:
        return self.required and not self.documents


def required_categories(data: dict[str, Any]) -> set[str]:
    controllable = data["propeller"]["pitch_type"] == "controllable"
    needed = {
        Category.BLADE_DRAWING: True,
        Category.HUB_DRAWING: controllable or data["blade"].get("construction") == "built-up",
        Category.MECHANISM_DRAWING: controllable,
        Category.MATERIAL_SPECIFICATION: True,
        Category.STRESS_REPORT: "declared_stresses" in data["blade"],
        Category.SHAFTING: "shaft_line" in data,
        Category.THRUSTER_DRAWING: "thruster" in data,
    }
    return {category for category, applies in needed.items() if applies}


def checklist(revision: Revision) -> list[ChecklistItem]:
    """Each category that this kind of propeller needs, or that has a document."""
    required, documents = required_categories(revision.data), list(revision.documents.all())
    items = [
        ChecklistItem(category, label, category in required, [d for d in documents if d.category == category])
        for category, label in Category.choices
    ]
    return [item for item in items if item.required or item.documents]


def add_document(
    user: User, revision: Revision, upload: "File[Any]", category: str = Category.OTHER, title: str = ""
) -> Document:
    access.require_owner(user, revision.design)
    check_attachment(upload, "file")
    action = "add a document to it"
    require_state(revision, action, State.DRAFT, State.SUBMITTED)
    with staging() as files:
        document = Document(design=revision.design, category=category, uploaded_by=user)
        files.store(document, upload.name or "", upload)
        document.title = title or document.filename
        with locked(revision) as design:
            require_state(revision, action, State.DRAFT, State.SUBMITTED)
            document.save()
            later_drafts = design.revisions.filter(number__gt=revision.number, state=State.DRAFT)
            # A draft keeps its documents to itself; what the society has been given goes forward.
            document.revisions.add(revision, *([] if revision.is_draft else later_drafts.only("design")))
            _record(user, revision, document, "document_added", "added to")
    return document


def remove_document(user: User, revision: Revision, document: Document) -> None:
    """Takes it off this draft. Other revisions keep it."""
    access.require_owner(user, revision.design)
    with locked(revision):
        require_state(revision, "remove a document from it", State.DRAFT)
        revision.documents.remove(document)
        _record(user, revision, document, "document_removed", "removed from")


def _record(user: User, revision: Revision, document: Document, action: str, verb: str) -> None:
    audit.record(
        revision,
        user,
        action,
        f"Document {verb} revision {revision.number}: {document.title}",
        audience=access.audience_of_change(revision),
        sha256=document.sha256,
    )
