"""Rechecking all standing approvals under one edition, or each under its own."""

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from approval import access
from approval.models import Finding
from approval.models.rescreenings import OWN_EDITION
from approval.views.paging import page_of
from approval.web.responses.rescreening import workbook_download
from approval.workflow import rescreening
from calcs.design.names import EDITION_IDS

get_or_post = require_http_methods(["GET", "HEAD", "POST"])


class RescreeningForm(forms.Form):
    edition = forms.ChoiceField(
        choices=[(OWN_EDITION, "Each approval's own edition"), *((name, name) for name in EDITION_IDS)]
    )


@get_or_post
def rescreenings(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    earlier = rescreening.visible(user)
    form = RescreeningForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return redirect(rescreening.start(user, **form.cleaned_data))
    page = page_of(request, earlier)
    context = {
        "form": form,
        "page": page,
        "counts": rescreening.with_counts(page.rows),
        "outstanding": rescreening.outstanding(user),
    }
    return render(request, "rescreenings/list.html", context, status=400 if form.is_bound else 200)


@get_or_post
def one_rescreening(request: HttpRequest, rescreening_id: int) -> HttpResponse:
    user = access.user_of(request)
    found = rescreening.get_rescreening(user, rescreening_id)
    if request.method == "POST":
        rescreening.resume(user, found)
        return redirect(found)
    progress = rescreening.progress_of(found)
    context = {
        "rescreening": found,
        "progress": progress,
        "effects": [(effect, progress.counts[effect]) for effect in Finding.Effect],
        "page": page_of(request, rescreening.affected(found)),
    }
    return render(request, "rescreenings/rescreening.html", context)


@require_safe
def workbook(request: HttpRequest, rescreening_id: int) -> HttpResponseBase:
    return workbook_download(rescreening.get_rescreening(access.user_of(request), rescreening_id))


ONE = "rescreenings/<int:rescreening_id>/"
urlpatterns = [
    path("rescreenings/", rescreenings, name="rescreenings"),
    path(ONE, one_rescreening, name="rescreening"),
    path(f"{ONE}findings.xlsx", workbook, name="rescreening-workbook"),
]
