"""Drawings and reports, and the checklist that they are held against."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.core.files import File

from approval import access
from approval.drawings.formats import HEAD_BYTES
from approval.models import Document, Revision, State, User
from approval.workflow import audit, pages
from approval.workflow.files import check_attachment, staging
from approval.workflow.states import locked, require_state
from calcs.errors import InputError

Category = Document.Category
MOST_AT_ONCE = 30


class NewDocument(NamedTuple):
    file: "File[Any]"
    category: str = Category.OTHER
    title: str = ""
    number: str = ""
    revision_letter: str = ""
    replaces: int | None = None  # A document's id. Without it, see `_replaced_by`.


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


def pair_up(files: Sequence["File[Any]"], **columns: Sequence[Any]) -> list[NewDocument]:
    """Each column is empty, or has an entry for each file. One category may serve for all."""
    if len(columns.get("category", ())) == 1:
        columns["category"] = list(columns["category"]) * len(files)
    given = {name: column for name, column in columns.items() if any(column)}
    for name, column in given.items():
        if len(column) != len(files):
            raise InputError.at(name, f"give one for each of the {len(files)} files, or none")
    return [
        NewDocument(file, **{name: column[index] for name, column in given.items()})
        for index, file in enumerate(files)
    ]


def add_document(
    user: User,
    revision: Revision,
    upload: "File[Any]",
    category: str = Category.OTHER,
    title: str = "",
    **more: Any,
) -> Document:
    return add_documents(user, revision, [NewDocument(upload, category, title, **more)])[0]


def add_documents(user: User, revision: Revision, new: Sequence[NewDocument]) -> list[Document]:
    """Attaches all of them, or none."""
    access.require_owner(user, revision.design)
    _check(new)
    action = "add a document to it"
    require_state(revision, action, State.DRAFT, State.SUBMITTED)
    with staging() as files:
        stored = []
        for entry in new:
            document = Document(
                design=revision.design,
                category=entry.category,
                number=" ".join(entry.number.split()),
                revision_letter=entry.revision_letter.strip(),
                uploaded_by=user,
            )
            stored.append(files.store(document, entry.file.name or "", entry.file))
            document.title = entry.title or document.filename
        with locked(revision):
            require_state(revision, action, State.DRAFT, State.SUBMITTED)
            for entry, document in zip(new, stored, strict=True):
                document.replaces = _replaced_by(document, revision, entry.replaces)
                _attach(user, revision, document)
                entry.file.seek(0)
                pages.draw_ahead(document, entry.file.read(HEAD_BYTES))
    return stored


def _check(new: Sequence[NewDocument]) -> None:
    if not 0 < len(new) <= MOST_AT_ONCE:
        raise InputError.at("file", f"attach from 1 to {MOST_AT_ONCE} files at a time")
    numbers = [_plain(entry.number) for entry in new]
    for entry, number in zip(new, numbers, strict=True):
        check_attachment(entry.file, "file")
        if entry.category == Category.BLADE_MODEL:
            raise InputError.at("category", "attach a 3D model of the blade alone, since it makes a revision")
        if number and numbers.count(number) > 1:
            raise InputError.at(
                "number", f"{entry.number} is given to two files. Number each sheet, such as 4711/2."
            )


def _plain(number: str) -> str:
    return " ".join(number.split()).casefold()


def _same_name(one: Document, other: Document) -> bool:
    if one.number or other.number:
        return _plain(one.number) == _plain(other.number)
    return (one.filename, one.title, one.category) == (other.filename, other.title, other.category)


def _replaced_by(document: Document, revision: Revision, named: int | None) -> Document | None:
    """The one that is named, or that has the same number.

    Without numbers the file's name stands in, but only for a document that an earlier revision brought:
    two files of one submission may well share a name.
    """
    carried = revision.documents.all()
    if not document.number:
        carried = carried.filter(
            pk__in=revision.design.documents.filter(revisions__number__lt=revision.number)
        )
    alike = next((other for other in carried if _same_name(document, other)), None)
    if named is None:
        return alike
    chosen = revision.documents.filter(pk=named).first()
    if chosen is None:
        raise InputError.at("replaces", f"revision {revision.number} has no document {named}")
    if document.number and alike not in (None, chosen):
        raise InputError.at("number", f"{document.number} is the number of another document: {alike}")
    return chosen


def attach_model(revision: Revision, document: Document) -> None:
    """For a revision in the making, whose assessment compares the model with its sections."""
    document.design, document.title = revision.design, document.title or document.filename
    document.replaces = revision.documents.filter(category=Category.BLADE_MODEL).first()
    _attach(document.uploaded_by, revision, document)


def _attach(user: User, revision: Revision, document: Document) -> None:
    document.save()
    old = document.replaces
    document.revisions.add(revision)
    if old:
        old.revisions.remove(revision)
    # A draft keeps its documents to itself; what the society has been given goes forward.
    if not revision.is_draft:
        if old:
            old.replaced_in.add(revision)
        later = revision.design.revisions.filter(
            number__gt=revision.number, state=State.DRAFT, discarded_at=None
        )
        for draft in later.only("design"):
            own = counterpart(document, draft.documents.all()) if old or document.number else None
            if own is None or own == old:  # Otherwise the draft has a newer one of its own.
                draft.documents.add(document)
                draft.documents.remove(*filter(None, [own]))
    _record(user, revision, document, "document_added", "added to")


def ancestors(document: Document) -> list[Document]:
    """Those that it replaces, directly or not, newest first. Some may never have left a draft."""
    found, earlier = [], document.replaces
    while earlier is not None:
        found.append(earlier)
        earlier = earlier.replaces
    return found


def counterpart(document: Document, others: Iterable[Document]) -> Document | None:
    """Among another revision's documents: itself, or an earlier or later revision of the same drawing."""
    others = list(others)
    if document in others:
        return document
    line = {document, *ancestors(document)}
    related = (other for other in others if line & {other, *ancestors(other)})
    return next(related, None) or next((other for other in others if _same_name(document, other)), None)


def remove_document(user: User, revision: Revision, document: Document) -> None:
    """Takes it off this draft. Other revisions keep it."""
    access.require_owner(user, revision.design)
    with locked(revision):
        require_state(revision, "remove a document from it", State.DRAFT)
        revision.documents.remove(document)
        _record(user, revision, document, "document_removed", "removed from")


def _record(user: User, revision: Revision, document: Document, action: str, verb: str) -> None:
    replacing = (
        f", in place of {document.replaces}" if action == "document_added" and document.replaces else ""
    )
    audit.record(
        revision,
        user,
        action,
        f"Document {verb} revision {revision.number}: {document}{replacing}",
        audience=access.audience_of_change(revision),
        sha256=document.sha256,
    )
