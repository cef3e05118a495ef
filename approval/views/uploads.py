"""Uploading a design or its next revision, confirming how it was read, and design files going out."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe
from django_htmx.http import HttpResponseClientRefresh

from approval import access
from approval.models import Design, HeldUpload, Role, User
from approval.views.base import DESIGN, REVISION, DesignPage
from approval.views.model_settings import model_context
from approval.views.upload_columns import ColumnsForm
from approval.web.responses.exports import exported, template_workbook
from approval.workflow import held_uploads, model_uploads
from approval.workflow.uploads import ROLES, read_files
from calcs.cad.formats import FORMAT_NAMES, LARGEST_MODEL_MB
from calcs.errors import InputError
from calcs.readers.assemble import LOAD_CASES
from calcs.readers.export import FORMATS
from calcs.readers.limits import DESIGN_LIMITS, MB, STRESS_LIMITS
from calcs.readers.meanings import ColumnFault
from calcs.readers.schema import Path, schema_of, value_at

_LIMIT = f"up to {DESIGN_LIMITS.file_bytes // MB} MB"
_MODELS = f"{FORMAT_NAMES}, up to {LARGEST_MODEL_MB} MB"
_STRESS_UNITS = ("MPa", "Pa", "kPa", "GPa", "psi", "ksi")


def _file(label: str, help_text: str = "") -> forms.FileField:
    return forms.FileField(label=label, required=False, allow_empty_file=True, help_text=help_text)


def _choice(label: str, choices: tuple[str, ...]) -> forms.ChoiceField:
    options = [("", "Detect from the files"), *((choice, choice) for choice in choices)]
    return forms.ChoiceField(label=label, required=False, choices=options)


class UploadForm(forms.Form):
    file = _file("Design file", f"A workbook (xlsx), YAML or JSON, {_LIMIT}.")
    blade = _file(
        ROLES["blade"],
        f"IST, PFF, OpenProp or a table, {_LIMIT}. Or a 3D model: {_MODELS}. It is scaled to the design's "
        "diameter, and you see a drawing of it before you accept it.",
    )
    model = _file(ROLES["model"], f"{_MODELS}. The declared sections stay, and are compared with it.")
    reverse_rake = forms.BooleanField(label="In the file, a positive rake points forward", required=False)
    stress_unit = _choice("Unit of stress", _STRESS_UNITS)
    shaft_axis = _choice("The shaft's axis in the model", ("x", "y", "z"))
    shaft_line = _file(ROLES["shaft_line"], "A table of masses and shafts, or a TORS file.")

    columns = forms.CharField(
        label="What columns hold",
        required=False,
        max_length=20_000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Only for a heading that Iceprop does not know. Write one column on each line, like "
        "J_p=inertia (kgm2) or Remark=ignore.",
    )

    def __init__(self, *data: Any, design: Design | None) -> None:
        super().__init__(*data)
        self.fields["file"].required = design is None
        self.fields |= {f"stress_{case}": _file(f"Load case {case}") for case in LOAD_CASES}

    def stress_fields(self) -> list[forms.BoundField]:
        return [self[f"stress_{case}"] for case in LOAD_CASES]


def sender_and_design(request: HttpRequest, design_id: int | None) -> tuple[User, Design | None]:
    user = access.user_of(request)
    design = None if design_id is None else access.get_design(user, design_id)
    access.require(user, Role.MANUFACTURER)
    return user, design


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, design_id: int | None = None) -> HttpResponse:
    user, design = sender_and_design(request, design_id)
    form = UploadForm(*((request.POST, request.FILES) if request.method == "POST" else ()), design=design)
    error = None
    if form.is_valid():
        try:
            read = read_files(user, form.cleaned_data, design.latest if design else None)
            if read.needs_confirming:
                return redirect(held_uploads.hold(user, design, read, form.cleaned_data))
            return redirect(held_uploads.store(user, design, read))
        except InputError as refusal:
            error = refusal
            if form.cleaned_data["blade"] and any(isinstance(fault, ColumnFault) for fault in error.faults):
                held = held_uploads.hold_unread(user, design, form.cleaned_data)
                return _held_page(request, held, error)
    context = {
        "form": form,
        "design": design,
        "error": error,
        "waiting": held_uploads.waiting(user).filter(design=design, taken=False),
        "stress_mb": STRESS_LIMITS.file_bytes // MB,
    }
    return render(request, "uploads/upload.html", context, status=400 if form.is_bound else 200)


def _tables(held: HeldUpload) -> Iterator[tuple[str, dict[str, Any]]]:
    """The tables that came from companion files, as the design now holds them."""
    paths: list[Path] = [("blade", "sections")] if held.reading["blade"] else []
    if held.files.filter(role=ROLES["shaft_line"]).exists():
        paths += [("shaft_line", "masses"), ("shaft_line", "shafts")]
    for key in paths:
        node, rows = schema_of().at(key), value_at(held.data, key)
        assert node is not None and node.item is not None
        columns = [c for c in node.item.children if c.is_plain and any(c.key in row for row in rows)]
        yield node.title, {"columns": columns, "rows": [[row.get(c.key) for c in columns] for row in rows]}


@require_http_methods(["GET", "HEAD", "POST"])
def confirm(request: HttpRequest, held_id: int) -> HttpResponse:
    held = get_object_or_404(held_uploads.waiting(access.user_of(request)), pk=held_id)
    action, error = request.POST.get("action"), None
    try:
        if action == "accept":
            return redirect(held_uploads.accept(held))
        if action == "model":
            model_uploads.correct(held, request.POST.dict())
            return redirect(held)
        if action == "reverse-rake":
            return redirect(held_uploads.reverse_rake(held))
        if action == "columns":
            return redirect(held_uploads.name_columns(held, ColumnsForm(held, request.POST).said()))
    except InputError as refusal:
        error = refusal
    if action == "discard":
        held_uploads.discard(held)
        return redirect("new-revision", held.design_id) if held.design_id else redirect("new-design")
    return _held_page(request, held, error)


def _held_page(request: HttpRequest, held: HeldUpload, error: InputError | None) -> HttpResponse:
    context = {
        "columns": ColumnsForm(held, request.POST if request.POST.get("action") == "columns" else None),
        "held": held,
        "design": held.design,
        "data": held.data,
        "reading": held.reading,
        "error": error,
        **model_context(request, held),
    }
    if "HX-Request" in request.headers and not context.get("model_job"):
        return HttpResponseClientRefresh()  # The measuring has ended, which changes the whole page.
    if context.get("unmeasured"):
        return render(request, "uploads/unmeasured.html", context, status=400 if error else 200)
    context["tables"] = list(_tables(held)) if held.data else []
    page = "uploads/held.html" if held.data else "uploads/unread.html"
    return render(request, page, context, status=400 if request.method == "POST" else 200)


@require_safe
def template(request: HttpRequest) -> FileResponse:
    return template_workbook()


class Export(DesignPage):
    def get(self, request: HttpRequest, suffix: str, **_: int) -> FileResponse:
        return exported(self.revision, suffix)


urlpatterns = [
    path("designs/new/", upload, name="new-design"),
    path(f"{DESIGN}revisions/new/", upload, name="new-revision"),
    path("uploads/<int:held_id>/", confirm, name="held-upload"),
    path("template.xlsx", template, name="design-template"),
    *(
        path(
            f"{REVISION}design.{suffix}",
            Export.as_view(),
            {"suffix": suffix},
            name=f"revision-export-{suffix}",
        )
        for suffix in FORMATS
    ),
]
