"""The guided form: a new design, empty or from an example or a copy, or the next revision of one."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from django.contrib import messages
from django.core.files.base import ContentFile
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods

from approval import access
from approval.models import Design, HeldUpload, Revision, User
from approval.views.base import DESIGN
from approval.views.uploads import sender_and_design
from approval.web.design_form.entry import Complaint, Entry, typed_from, typed_in
from approval.web.design_form.layout import Layout
from approval.workflow import held_uploads
from approval.workflow.designs import copied
from approval.workflow.examples import example, examples
from approval.workflow.material_use import usable
from approval.workflow.uploads import read_files
from calcs.errors import InputError


def _gone_back_from(request: HttpRequest, user: User, design: Design | None) -> HeldUpload | None:
    number = request.GET.get("held", "")
    if not (number.isdecimal() and len(number) < 10):
        return None
    return held_uploads.waiting(user).filter(pk=int(number), design=design, taken=False).first()


class Start(NamedTuple):
    """What the form is filled in from. `base` is a revision of the design that gets the next one."""

    data: dict[str, Any] | None = None
    said: str = ""
    base: Revision | None = None


def _start(request: HttpRequest, user: User, design: Design | None) -> Start:
    def revision_at(*numbers: str) -> Revision:
        if not all(re.fullmatch(r"[0-9]{1,9}", number) for number in numbers):
            raise Http404
        return access.get_revision(user, *map(int, numbers))

    if design and design.latest:
        base = revision_at(str(design.pk), request.GET["from"]) if "from" in request.GET else design.latest
        return Start(base.data, f"revision {base.number}", base)
    if "copy" in request.GET:
        original = revision_at(*request.GET["copy"].partition("-")[::2])
        return Start(copied(original), str(original))
    if "example" in request.GET:
        data = example(request.GET["example"])
        return Start(data, f"the example “{data['name']}”, whose numbers are invented")
    return Start()


def _save(request: HttpRequest, design: Design | None, start: Start, entry: Entry) -> HttpResponse:
    user, upload = access.user_of(request), entry.upload()
    if blade := request.FILES.get("blade_file"):
        given = {"file": ContentFile(upload.content, upload.filename), "blade": blade}
        upload = replace(read_files(user, given), origin=upload.origin)
    upload = replace(upload, base=start.base.number if start.base else None)
    # A notice of success also tells the browser to forget what was typed.
    if upload.needs_confirming:
        held = held_uploads.hold(user, design, upload, typed=entry.typed)
        messages.success(request, "The form is read. Check below how it was understood.")
        return redirect(held)
    revision = held_uploads.store(user, design, upload)
    messages.success(request, f"Revision {revision.number} is saved as a draft.")
    return redirect(revision)


@require_http_methods(["GET", "HEAD", "POST"])
def design_form(request: HttpRequest, design_id: int | None = None) -> HttpResponse:
    user, design = sender_and_design(request, design_id)
    held = _gone_back_from(request, user, design)
    start = _start(request, user, design)
    if held and design and (number := held.options.get(held_uploads.BASE)):
        start = Start((base := design.revisions.get(number=number)).data, f"revision {number}", base)
    if request.method == "POST":
        typed = typed_in(request.POST)
    elif held:
        typed = held.typed
    else:
        typed = typed_from(user, start.data) if start.data else {}
    entry = Entry(user, typed, start.data)
    saving = request.method == "POST" and request.POST.get("action") != "preview"
    if saving and entry.design:
        try:
            response = _save(request, design, start, entry)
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
        "start": start,
        "entry": entry,
        "complaints": complaints,
        "steps": Layout(typed, complaints).steps(),
        "library": usable(user).values_list("name", flat=True),
        "examples": () if design else examples().values(),
    }
    return render(request, "design_form/form.html", context, status=400 if saving else 200)


urlpatterns = [
    path("designs/new/form/", design_form, name="design-form"),
    path(f"{DESIGN}revisions/new/form/", design_form, name="revision-form"),
]
