"""Extending an approval to sister ships."""

from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from approval.models import Extension, Role
from approval.views.base import REVISION, DesignPage, FormPage
from approval.views.forms import ShipForm, Text
from approval.views.reports import PdfPage
from approval.workflow import approvals, extensions, reports
from approval.workflow.contract_dates import undated_note
from calcs.design.names import EDITION_IDS, classes_of


class SisterShipForm(ShipForm):
    ice_class = forms.ChoiceField()
    rules = forms.ChoiceField(label="Edition")
    contract_date = forms.DateField(
        required=False,
        widget=forms.DateInput({"type": "date"}),
        help_text="The edition must apply to this date. Another edition than the approved one needs it.",
    )
    power_kw = forms.FloatField(label="Power, kW", required=False)
    speed_rpm = forms.FloatField(label="Speed, rpm", required=False)
    thrust_kn = forms.FloatField(label="Thrust, kN", required=False)

    def __init__(self, *data: Any, **options: Any) -> None:
        super().__init__(*data, **options)
        classes = dict.fromkeys(name for edition in EDITION_IDS for name in classes_of(edition))
        fields: dict[str, Any] = self.fields
        fields["ice_class"].choices = [(name, name) for name in classes]
        fields["rules"].choices = [(name, name) for name in EDITION_IDS]


class SisterShips(FormPage):
    template = "extensions/list.html"

    def make_form(self, *data: Any, **options: Any) -> forms.Form:
        approved = extensions.particulars_of(self.revision.data) | {"contract_date": None}
        return SisterShipForm(*data, initial=approved)

    def context(self) -> dict[str, Any]:
        approval = approvals.get_approval(self.revision)
        return {"approval": approval, "extensions": extensions.extensions_of(self.revision)}

    def act(self, **fields: Any) -> HttpResponse:
        return redirect(extensions.request_extension(self.user, self.revision, fields))


class ExtensionPage(DesignPage):
    @cached_property
    def extension(self) -> Extension:
        return extensions.get_extension(self.revision, self.kwargs["extension"])


class OneExtension(ExtensionPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        extension = self.extension
        granted = extension.status == Extension.Status.GRANTED
        return self.show(
            "extensions/extension.html",
            extension=extension,
            particulars=extensions.compared_particulars(extension),
            changes=extensions.changes_of(extension),
            order=reports.order_extension_report(extension) if granted else None,
            form=GrantForm(),
            undated=undated_note(extension.data),
            why_not_you=self._why_not_you(),
        )

    def _why_not_you(self) -> str:
        try:
            extensions.require_may_grant(self.user, self.extension)
        except PermissionDenied as refusal:
            return str(refusal)
        return ""

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        extensions.retry(self.extension)
        return redirect(self.extension)


class GrantForm(forms.Form):
    remarks = Text(required=False, help_text="The certificate prints these remarks.")


class Grant(ExtensionPage, FormPage):
    role = Role.SURVEYOR
    title = "Grant the extension"
    button = "Grant and issue"
    explanation = "The certificate is issued at once, and cannot be changed afterwards."
    form_class = GrantForm

    def act(self, **fields: Any) -> HttpResponse:
        extensions.grant(self.user, self.extension, **fields)
        return self.done(f"Extension {self.extension} is granted.", self.extension.get_absolute_url())


class DeclineForm(forms.Form):
    reason = Text(help_text="The manufacturer sees this reason.")


class Decline(ExtensionPage, FormPage):
    role = Role.SURVEYOR
    title = "Decline the extension"
    button = "Decline"
    form_class = DeclineForm

    def act(self, **fields: Any) -> HttpResponse:
        extensions.decline(self.user, self.extension, **fields)
        return self.done(f"Extension {self.extension} is declined.", self.extension.get_absolute_url())


class Certificate(ExtensionPage, PdfPage):
    title = "The certificate"

    def order(self) -> reports.Order:
        return reports.order_extension_report(self.extension)


ONE = f"{REVISION}extensions/<int:extension>/"
urlpatterns = [
    path(f"{REVISION}extensions/", SisterShips.as_view(), name="extensions"),
    path(ONE, OneExtension.as_view(), name="extension"),
    path(f"{ONE}grant/", Grant.as_view(), name="grant-extension"),
    path(f"{ONE}decline/", Decline.as_view(), name="decline-extension"),
    path(f"{ONE}certificate.pdf", Certificate.as_view(), name="extension-certificate"),
]
