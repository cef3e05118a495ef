"""The manufacturers' material libraries."""

from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any, ClassVar, get_args

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views import View
from django.views.decorators.http import require_safe

from approval import access
from approval.models import LibraryMaterial, Role, User
from approval.views.actions import attempt
from approval.views.forms import Text
from approval.views.paging import page_of
from approval.web.lists.materials import MaterialFilter
from approval.web.responses.downloads import download
from approval.workflow import materials
from calcs.design.block import unit_of
from calcs.design.grades import GRADES, Kind
from calcs.design.materials import Material

CHOICES = {"grade": list(GRADES), "kind": list(get_args(Kind))}


def _label(name: str) -> str:
    return ", ".join(filter(None, (Material.model_fields[name].title, unit_of(name))))


class MaterialForm(forms.Form):
    """Its properties follow the design file's material block."""

    name = forms.CharField(max_length=200, help_text="A design file refers to the material by this name.")

    def __init__(self, *data: Any, **options: Any) -> None:
        super().__init__(*data, **options)
        for name in materials.PROPERTIES:
            about: dict[str, Any] = {
                "label": _label(name),
                "help_text": Material.model_fields[name].description or "",
                "required": False,
            }
            if name in CHOICES:
                choices = [("", "None"), *((choice, choice) for choice in CHOICES[name])]
                self.fields[name] = forms.ChoiceField(choices=choices, **about)
            else:
                self.fields[name] = forms.FloatField(**about)
        self.fields["notes"] = Text(required=False, help_text="Surveyors see these notes.")

    def properties(self) -> list[forms.BoundField]:
        return [self[name] for name in materials.PROPERTIES]


class CertificateForm(forms.Form):
    file = forms.FileField(label="Certificate", help_text="Any kind of file, up to 250 MB.")
    title = forms.CharField(
        max_length=200, required=False, help_text="For example, the certificate's number."
    )


class AcceptanceForm(forms.Form):
    remarks = Text(required=False, help_text="The manufacturer sees these remarks.")
    version = forms.IntegerField(widget=forms.HiddenInput)


class WithdrawalForm(forms.Form):
    reason = Text(help_text="The manufacturer sees this reason. Reports that have been issued do not change.")


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    chosen = MaterialFilter(request.GET, materials.visible(access.user_of(request)))
    for field in chosen.form.fields.values():
        field.help_text = ""
    found = chosen.qs if chosen.is_valid() else chosen.queryset.none()
    page = page_of(request, found.prefetch_related("certificates"))
    context = {
        "page": page,
        "rows": [(material, materials.in_effect(material)) for material in page.rows],
        "filters": [chosen.form["search"], chosen.form["standing"]],
        "filtered": any(request.GET.get(name) for name in chosen.filters),
    }
    return render(request, "materials/list.html", context)


class MaterialPage(View):
    """Finds the material that the address names (404), then checks `role` (403)."""

    role: ClassVar[Role | None] = None

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if "material_id" in kwargs:
            _ = self.material
        if self.role:
            access.require(self.user, self.role)
        return super().dispatch(request, *args, **kwargs)

    @property
    def user(self) -> User:
        return access.user_of(self.request)

    @cached_property
    def material(self) -> LibraryMaterial:
        return materials.get_material(self.user, self.kwargs["material_id"])

    def done(self, message: str) -> HttpResponse:
        messages.success(self.request, message)
        return redirect(self.material)

    def show(self, status: int = 200, **refused: Any) -> HttpResponse:
        material = self.material
        context = {
            "material": material,
            "properties": list(self._properties()),
            "acceptances": material.acceptances.select_related("accepted_by", "ended_by"),
            "certificate_form": CertificateForm(),
            "acceptance_form": AcceptanceForm(),
            "withdrawal_form": WithdrawalForm(),
        }
        return render(self.request, "materials/material.html", context | refused, status=status)

    def _properties(self) -> Iterator[tuple[str, object, bool]]:
        """Each label and value, and whether the value is the grade's."""
        for name, value in materials.in_effect(self.material).items():
            yield _label(name), value, name not in self.material.values


class OneMaterial(MaterialPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.show()


class Edit(MaterialPage):
    """Adds a material, where the address names none."""

    role = Role.MANUFACTURER

    def get(self, request: HttpRequest, material_id: int | None = None) -> HttpResponse:
        known = self.material if material_id else None
        initial = known and {"name": known.name, "notes": known.notes, **known.values}
        return self._show(MaterialForm(initial=initial))

    def post(self, request: HttpRequest, material_id: int | None = None) -> HttpResponse:
        def save(name: str, notes: str, **given: Any) -> HttpResponse:
            values = {key: value for key, value in given.items() if value not in (None, "")}
            if material_id:
                materials.change_material(self.user, self.material, name=name, values=values, notes=notes)
            else:
                self.material = materials.add_material(self.user, name, values, notes)
            return self.done("The material is saved.")

        form = MaterialForm(request.POST)
        return attempt(form, save, partial(self._show, form))

    def _show(self, form: MaterialForm, status: int = 200) -> HttpResponse:
        stored = self.kwargs.get("material_id")  # Read afresh: a refused change is still on `self.material`.
        context = {"form": form, "material": stored and materials.get_material(self.user, stored)}
        return render(self.request, "materials/form.html", context, status=status)


class Retire(MaterialPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        retired = "restore" not in request.POST
        materials.change_material(self.user, self.material, retired=retired)
        return self.done(
            "New designs can no longer use this material."
            if retired
            else "New designs can use this material again."
        )


class AddCertificate(MaterialPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        def attach(file: Any, title: str) -> HttpResponse:
            materials.add_certificate(self.user, self.material, file, title)
            return self.done("The certificate is attached.")

        form = CertificateForm(request.POST, request.FILES)
        return attempt(form, attach, partial(self.show, certificate_form=form))


class OneCertificate(MaterialPage):
    def get(self, request: HttpRequest, certificate_id: int, **_: Any) -> FileResponse:
        return download(get_object_or_404(self.material.certificates, pk=certificate_id))


class Accept(MaterialPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        def accept(**fields: Any) -> HttpResponse:
            materials.accept_material(self.user, self.material, **fields)
            return self.done("The material is accepted.")

        form = AcceptanceForm(request.POST)
        return attempt(form, accept, partial(self.show, acceptance_form=form))


class WithdrawAcceptance(MaterialPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        def withdraw(reason: str) -> HttpResponse:
            materials.withdraw_acceptance(self.user, self.material, reason)
            return self.done("The acceptance has ended.")

        form = WithdrawalForm(request.POST)
        return attempt(form, withdraw, partial(self.show, withdrawal_form=form))


ONE = "materials/<int:material_id>/"
urlpatterns = [
    path("materials/", library, name="materials"),
    path("materials/new/", Edit.as_view(), name="new-material"),
    path(ONE, OneMaterial.as_view(), name="material"),
    path(f"{ONE}edit/", Edit.as_view(), name="edit-material"),
    path(f"{ONE}retire/", Retire.as_view(), name="retire-material"),
    path(f"{ONE}certificates/", AddCertificate.as_view(), name="add-material-certificate"),
    path(f"{ONE}certificates/<int:certificate_id>/", OneCertificate.as_view(), name="material-certificate"),
    path(f"{ONE}accept/", Accept.as_view(), name="accept-material"),
    path(f"{ONE}withdraw-acceptance/", WithdrawAcceptance.as_view(), name="withdraw-material-acceptance"),
]
