"""The unverified formulas of an edition or of a result, and the record of comparing them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods

from approval import access
from approval.models import FormulaComparison, Role
from approval.views.actions import attempt
from approval.views.base import REVISION, DesignPage
from approval.workflow import formulas
from calcs.design.names import EDITION_IDS


class ClausesForm(forms.Form):
    """A field for each formula, named by its fingerprint."""

    withdraw = forms.IntegerField(required=False, min_value=1, max_value=2**31)

    def __init__(self, data: Any, listed: formulas.Unverified) -> None:
        super().__init__(data)
        for line in listed.lines:
            label = {"aria-label": f"Clause of {line.formula.item}", "size": 12}
            self.fields[line.formula.fingerprint] = forms.CharField(
                max_length=formulas.LONGEST_CLAUSE, required=False, widget=forms.TextInput(label)
            )


def _page(request: HttpRequest, template: str, listed: formulas.Unverified, **context: Any) -> HttpResponse:
    user = access.user_of(request)
    form = ClausesForm(request.POST if request.method == "POST" else None, listed)

    def show(status: int, conflict: str = "") -> HttpResponse:
        rows = [(line, form[line.formula.fingerprint]) for line in listed.lines]
        shown = {"unverified": listed, "rows": rows, "form": form, "conflict": conflict}
        return render(request, template, context | shown, status=status)

    def act(withdraw: int | None, **clauses: str) -> HttpResponse:
        if withdraw:
            formulas.withdraw_comparison(user, get_object_or_404(FormulaComparison, pk=withdraw))
            messages.success(request, "The comparison is withdrawn.")
        else:
            made = formulas.record_comparisons(user, listed, {k: text for k, text in clauses.items() if text})
            messages.success(request, f"Formulas recorded as compared: {len(made)}.")
        return redirect(request.path)

    if request.method != "POST":
        return show(200)
    access.require(user, Role.SURVEYOR)
    return attempt(form, act, show)


@require_http_methods(["GET", "HEAD", "POST"])
def of_edition(request: HttpRequest, edition: str) -> HttpResponse:
    if edition not in EDITION_IDS:
        raise Http404
    return _page(request, "formulas/edition.html", formulas.unverified_under(edition), editions=EDITION_IDS)


class OfRevision(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        if not self.revision.verdict:
            raise Http404
        listed = formulas.unverified_in(self.revision.run.result)
        return _page(request, "formulas/revision.html", listed, revision=self.revision, design=self.design)

    post = get


urlpatterns = [
    path("rules/<str:edition>/formulas/", of_edition, name="edition-formulas"),
    path(f"{REVISION}formulas/", OfRevision.as_view(), name="revision-formulas"),
]
