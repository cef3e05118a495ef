"""The public page that an issued report's QR code leads to."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.text import capfirst
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from approval.workflow import numbering
from approval.workflow.public_page import UnknownAddress, hash_to_compare, public_status
from calcs.errors import InputError


class ComparisonForm(forms.Form):
    file = forms.FileField(
        label="The PDF",
        required=False,
        allow_empty_file=True,
        help_text="The file is only compared. It is not stored.",
    )
    sha256 = forms.CharField(label="Or its SHA-256", required=False)


@login_not_required
@csrf_exempt  # A comparison changes nothing, and a visitor needs no cookie.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    try:
        status = public_status(token)
    except UnknownAddress:
        return render(request, "approvals/unknown.html", status=404)
    form = ComparisonForm(request.POST, request.FILES) if request.method == "POST" else ComparisonForm()
    context: dict[str, object] = {"status": status, "form": form, "restoration": numbering.hold()}
    if form.is_valid():
        try:
            given = hash_to_compare(**form.cleaned_data)
            context |= {"given": given, "match": status.report_with(given)}
        except InputError as error:
            for fault in error.faults:
                form.add_error(fault.place, capfirst(fault.message))
    response = render(request, "approvals/public.html", context, status=400 if form.errors else 200)
    response["X-Robots-Tag"] = "noindex"
    return response


urlpatterns = [path("verify/<slug:token>/", public_page, name="verification")]
