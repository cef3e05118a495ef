"""Keeping the material library, and a surveyor's acceptance of its entries."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.files import File
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from pydantic import ValidationError

from approval import access
from approval.jobs.mail import send_later
from approval.models import LibraryMaterial, MaterialCertificate, Role, User
from approval.workflow.files import check_attachment, staging
from approval.workflow.material_use import key_of
from approval.workflow.states import Conflict
from calcs.design.faults import conflicts_in, faults_of, salvage, without_nulls
from calcs.design.materials import Material
from calcs.errors import Fault, InputError

PROPERTIES = [name for name in Material.model_fields if name != "library"]


def visible(user: User) -> QuerySet[LibraryMaterial]:
    return access.materials(user).select_related("company", "acceptance__accepted_by")


def get_material(user: User, material_id: int) -> LibraryMaterial:
    return get_object_or_404(visible(user), pk=material_id)


def read_values(given: Mapping[str, Any]) -> dict[str, Any]:
    """A material block, held to the same limits as in a design file."""
    data, faults = without_nulls(given)
    if data.pop("library", None) is not None:
        faults.append(Fault("library", "a library material cannot refer to another library material"))
    try:
        material = Material.model_validate(data)
    except ValidationError as error:
        faults += faults_of(error, Material)
        material = salvage(Material, data)
    if faults := [*faults, *conflicts_in(material, partial=bool(faults))]:
        raise InputError(faults)
    return material.model_dump(mode="json", exclude_none=True)


def in_effect(material: LibraryMaterial) -> dict[str, Any]:
    """The declared values, and the grade's where none is declared."""
    block = Material.model_construct(**material.values)
    return {name: value for name in PROPERTIES if (value := block.property_value(name)) is not None}


@contextmanager
def _locked(material: LibraryMaterial) -> Iterator[None]:
    with transaction.atomic():
        material.refresh_from_db(from_queryset=LibraryMaterial.objects.select_for_update(no_key=True))
        yield


def _save(material: LibraryMaterial) -> LibraryMaterial:
    material.name, material.key = " ".join(material.name.split()), key_of(material.name)
    if not material.name:
        raise InputError.at("name", "must not be blank")
    try:
        with transaction.atomic():
            material.save()
    except IntegrityError:
        raise InputError.at("name", "your library has a material of this name already") from None
    return material


def add_material(user: User, name: str, values: Mapping[str, Any], notes: str = "") -> LibraryMaterial:
    access.require(user, Role.MANUFACTURER)
    assert user.company is not None
    return _save(LibraryMaterial(company=user.company, name=name, values=read_values(values), notes=notes))


def change_material(user: User, material: LibraryMaterial, **changes: Any) -> LibraryMaterial:
    """Takes name, values, notes and retired. Another name or other values end an acceptance."""
    access.require_owner(user, material)
    if "values" in changes:
        changes["values"] = read_values(changes["values"])
    with _locked(material):
        before = (material.key, material.values)
        for name, value in changes.items():
            setattr(material, name, value)
        if (key_of(material.name), material.values) != before:
            _end_acceptance(user, material, "The manufacturer changed the material.")
        material.version += 1
        return _save(material)


def add_certificate(
    user: User, material: LibraryMaterial, upload: "File[Any]", title: str = ""
) -> MaterialCertificate:
    access.require_owner(user, material)
    check_attachment(upload, "file")
    with staging() as files:
        certificate = MaterialCertificate(material=material, uploaded_by=user)
        files.store(certificate, upload.name or "", upload)
        certificate.title = title or certificate.filename
        with _locked(material):
            certificate.save()
            material.version += 1
            material.save(update_fields=["version", "changed_at"])
            if material.standing == "not_accepted":
                news = (
                    f"{material.company} has attached a test certificate, and the material awaits acceptance."
                )
                _tell(User.objects.filter(role=Role.SURVEYOR), material, news)
    return certificate


def accept_material(
    user: User, material: LibraryMaterial, remarks: str = "", version: int | None = None
) -> None:
    """`version` is the one that the surveyor has read."""
    access.require(user, Role.SURVEYOR)
    with _locked(material):
        certificates = list(material.certificates.values_list("sha256", flat=True))
        if version not in (None, material.version):
            raise Conflict("The material has changed since you read it. Read it again first.")
        if material.acceptance_id:
            raise Conflict("This material has been accepted already.")
        if material.retired:
            raise Conflict("The manufacturer has retired this material.")
        if not certificates:
            raise Conflict("This material cannot be accepted, because it has no test certificate.")
        material.acceptance = material.acceptances.create(
            values=material.values, certificates=certificates, remarks=remarks, accepted_by=user
        )
        material.save(update_fields=["acceptance", "changed_at"])
        _tell(material.company.users.all(), material, "A surveyor has accepted this material.")


def withdraw_acceptance(user: User, material: LibraryMaterial, reason: str) -> None:
    access.require(user, Role.SURVEYOR)
    with _locked(material):
        if not material.acceptance_id:
            raise Conflict("This material is not accepted.")
        _end_acceptance(user, material, reason)
        material.save(update_fields=["acceptance", "changed_at"])
        _tell(material.company.users.all(), material, "A surveyor has ended this material's acceptance.")


def _tell(people: QuerySet[User], material: LibraryMaterial, news: str) -> None:
    addresses = list(people.filter(is_active=True).values_list("email", flat=True))
    body = f"{news}\n\n{material}\n{settings.SITE_URL}{material.get_absolute_url()}\n"
    send_later(addresses, " ".join(f"[{settings.SOCIETY_NAME}] {material}: {news}".split()), body)


def _end_acceptance(user: User, material: LibraryMaterial, reason: str) -> None:
    material.acceptances.filter(ended_at=None).update(
        ended_by=user, ended_at=timezone.now(), end_reason=reason
    )
    material.acceptance = None
