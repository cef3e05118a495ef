"""Issued decisions: the register, the page of one, and its revocation."""

from typing import Any

from django import forms
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from approval import access
from approval.models import CoveredShip, Role
from approval.views.base import REVISION, DesignPage, FormPage
from approval.views.forms import Text
from approval.views.letters import part_rows
from approval.views.paging import page_of
from approval.web.lists.approvals import RegisterFilter, register_of
from approval.workflow import approvals, letters
from approval.workflow.conditions import lean


@require_safe
def register(request: HttpRequest) -> HttpResponse:
    ships = Prefetch("covered_ships", lean(CoveredShip.objects.order_by("pk")))
    chosen = RegisterFilter(request.GET, register_of(access.user_of(request)).prefetch_related(ships))
    for field in chosen.form.fields.values():
        field.help_text = ""
    context = {
        "page": page_of(request, chosen.qs if chosen.is_valid() else chosen.queryset.none()),
        "filters": [chosen.form["search"], chosen.form["standing"]],
        "filtered": any(request.GET.get(name) for name in chosen.filters),
    }
    return render(request, "approvals/register.html", context)


class Issued(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        approval = approvals.get_approval(self.revision)
        rows = part_rows(self.revision, letters.order_all_issued(approval))
        return self.show("approvals/approval.html", approval=approval, **rows)


class RevocationForm(forms.Form):
    reason = Text(help_text="The manufacturer sees this reason. The public page gives only the date.")


class Revoke(FormPage):
    role = Role.SURVEYOR
    title = "Revoke the approval"
    button = "Revoke"
    explanation = (
        "This cannot be undone, and ends every extension to a sister ship too. The issued PDFs do not "
        "change. The page that their QR code leads to will say that the approval is revoked."
    )
    form_class = RevocationForm

    def act(self, **fields: Any) -> HttpResponse:
        approval = approvals.revoke(self.user, self.revision, **fields).approval
        return self.done(f"Approval {approval} is revoked.", approval.get_absolute_url())


urlpatterns = [
    path("approvals/", register, name="approvals"),
    path(f"{REVISION}approval/", Issued.as_view(), name="revision-approval"),
    path(f"{REVISION}approval/revoke/", Revoke.as_view(), name="revoke"),
]
