"""The guided form: a new design, or the next revision filled in from the last."""

from dataclasses import replace
from typing import Any

from django.core.files.base import ContentFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods

from approval.models import Design, HeldUpload, User
from approval.views.base import DESIGN
from approval.views.uploads import sender_and_design
from approval.web.design_form.entry import Complaint, Entry, typed_from
from approval.web.design_form.layout import Layout
from approval.workflow import held_uploads
from approval.workflow.material_use import usable
from approval.workflow.uploads import read_files
from calcs.errors import InputError
from calcs.readers.form import field_names


def _gone_back_from(request: HttpRequest, user: User, design: Design | None) -> HeldUpload | None:
    number = request.GET.get("held", "")
    if not (number.isdecimal() and len(number) < 10):
        return None
    return held_uploads.waiting(user).filter(pk=int(number), design=design, taken=False).first()


def _save(user: User, design: Design | None, entry: Entry, blade: Any) -> HttpResponse:
    upload = entry.upload()
    if blade:
        given = {"file": ContentFile(upload.content, upload.filename), "blade": blade}
        upload = replace(read_files(user, given), origin=upload.origin)
    if upload.needs_confirming:
        return redirect(held_uploads.hold(user, design, upload, typed=entry.typed))
    return redirect(held_uploads.store(user, design, upload))


@require_http_methods(["GET", "HEAD", "POST"])
def design_form(request: HttpRequest, design_id: int | None = None) -> HttpResponse:
    user, design = sender_and_design(request, design_id)
    held = _gone_back_from(request, user, design)
    if request.method == "POST":
        typed = {name: text for name in field_names() if (text := request.POST.get(name))}
    elif held:
        typed = held.typed
    else:
        typed = typed_from(user, design.latest) if design and design.latest else {}
    entry = Entry(user, typed)
    saving = request.method == "POST" and request.POST.get("action") != "preview"
    if saving and entry.design:
        try:
            response = _save(user, design, entry, request.FILES.get("blade_file"))
        except InputError as error:
            entry.complaints = [Complaint("", "", str(fault)) for fault in error.faults]
        else:
            if held:
                held_uploads.discard(held)
            return response
    if request.method == "POST" and not saving and "HX-Request" in request.headers:
        return render(request, "design_form/preview.html", {"entry": entry})
    complaints = entry.complaints if saving else []
    context = {
        "design": design,
        "entry": entry,
        "complaints": complaints,
        "steps": Layout(typed, complaints).steps(),
        "library": usable(user).values_list("name", flat=True),
    }
    return render(request, "design_form/form.html", context, status=400 if saving else 200)


urlpatterns = [
    path("designs/new/form/", design_form, name="design-form"),
    path(f"{DESIGN}revisions/new/form/", design_form, name="revision-form"),
]
