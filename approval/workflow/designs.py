"""Making designs and revisions."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.utils import timezone

from approval import access
from approval.jobs import enqueue
from approval.models import Audience, Design, Document, Revision, Role, SourceFile, State, User
from approval.workflow import audit, compared_model
from approval.workflow.documents import attach_model
from approval.workflow.files import staging
from approval.workflow.material_use import link_to_library
from approval.workflow.ships import attach_ships
from approval.workflow.states import locked, require_state
from approval.workflow.uploads import ROLES, Upload
from calcs.design import parse_design
from calcs.design.block import Block
from calcs.design.materials import Material


def create_design(user: User, upload: Upload) -> Revision:
    """A new design of the user's company. Returns its first revision, a draft queued for assessment."""
    access.require(user, Role.MANUFACTURER)
    with _stored(user, upload) as (revision, sources), transaction.atomic():
        _append(Design.objects.create(company_id=user.company_id), revision, sources, None)  # type: ignore[misc]
    return revision


def add_revision(user: User, design: Design, upload: Upload) -> Revision:
    access.require_owner(user, design)
    with _stored(user, upload) as (revision, sources), locked(design):
        base = design.revisions.get(number=upload.base) if upload.base else design.latest
        _append(design, revision, sources, base)
    return revision


def copied(revision: Revision, name: str = "") -> dict[str, Any]:
    """What a new design starts with."""
    return {**revision.data, "name": name or f"Copy of {revision.name}"[:200]}


def copy_design(user: User, revision: Revision, name: str = "") -> Revision:
    """A design of its own, without the ships and the documents."""
    access.require_owner(user, revision.design)
    origin = f"a copy of design {revision.design_id}, revision {revision.number}"
    return create_design(user, Upload.of(parse_design(copied(revision, name)), origin))


def discard_draft(user: User, revision: Revision) -> None:
    """Its rows are permanent, so it is only hidden, and its number is not used again."""
    access.require_owner(user, revision.design)
    with locked(revision) as design:
        require_state(revision, "discard it", State.DRAFT)
        revision.discarded_at = timezone.now()
        revision.save(update_fields=["discarded_at"])
        text = f"Revision {revision.number} discarded"
        audit.record(revision, user, "discarded", text, audience=Audience.COMPANY)
        design.latest = design.revisions.filter(discarded_at=None).order_by("-number").first()
        design.uploaded_at = design.latest.created_at if design.latest else design.uploaded_at
        design.save(update_fields=["latest", "uploaded_at"])


@contextmanager
def _stored(user: User, upload: Upload) -> Iterator[tuple[Revision, list[SourceFile | Document]]]:
    design = upload.design
    materials = dict(_materials(design))
    for key, link in link_to_library(user, design).items():
        materials[key] = materials.get(key, {}) | link
    revision = Revision(
        name=design.name,
        rules=design.rules,
        ice_class=design.ice_class,
        data=design.to_dict(),
        materials=materials,
        reading=compared_model.kept_reading(upload.reading),
        origin=upload.origin[:200],
        uploaded_by=user,
    )

    def row(role: str) -> SourceFile | Document:
        if role == ROLES["model"]:
            return Document(category=compared_model.CATEGORY, uploaded_by=user, **upload.model_document)
        return SourceFile(role=role)

    with staging() as files:
        files.store(revision, upload.filename, upload.content)
        sources = [files.store(row(role), name, content) for role, name, content in upload.sources]
        yield revision, sources


def _materials(block: object, key: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Each material by its dotted key, with the grade's values where it declares none."""
    if isinstance(block, Material):
        values = {name: block.property_value(name) for name in Material.model_fields}
        yield key, {name: value for name, value in values.items() if value is not None}
    elif isinstance(block, Block | tuple):
        for name, inner in block if isinstance(block, Block) else enumerate(block):
            yield from _materials(inner, f"{key}.{name}".lstrip("."))


def _append(
    design: Design, revision: Revision, sources: list[SourceFile | Document], base: Revision | None
) -> None:
    previous = design.revisions.only("design", "number").order_by("-number").first()
    revision.design = design
    revision.number = previous.number + 1 if previous else 1
    if base:
        revision.reading = compared_model.inherited_reading(revision.reading, base)
    revision.save()
    for source in sources:
        if isinstance(source, SourceFile):
            source.revision = revision
            source.save()
    if base:
        revision.documents.add(*base.documents.all())
        attach_ships(revision, list(base.ships.all()))
    revision.job = enqueue("assess", revision)
    revision.save(update_fields=["job"])
    design.latest, design.uploaded_at = revision, revision.created_at
    design.save(update_fields=["latest", "uploaded_at"])
    how = f"made: {revision.origin}" if revision.origin else f"uploaded: {revision.filename}"
    audit.record(
        revision,
        revision.uploaded_by,
        "uploaded",
        f"Revision {revision.number} {how}",
        sha256=revision.sha256,
        sources=[source.sha256 for source in sources],
    )
    for source in sources:
        if isinstance(source, Document):
            attach_model(revision, source)
