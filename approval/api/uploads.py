"""Uploading a design or its next revision, seeing how files are understood, and design files going out."""

import hashlib
from collections.abc import Callable
from typing import Any

from django.core.files import File
from django.http import FileResponse
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import DESIGN, REVISION, Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.model_shapes import HeldSerializer, held_answer, setting_fields
from approval.api.readings import ReadingSerializer
from approval.api.schema import DESIGN_FILE
from approval.models import Revision, Role
from approval.models.base import sha256_of
from approval.web.design_form.blade_drawing import blade_svg
from approval.web.responses.exports import exported, template_workbook
from approval.workflow import held_uploads
from approval.workflow.uploads import OPTIONS, ROLES, UNMEASURED, Upload, read_files, read_upload
from calcs.cad.settings import SETTING_KEYS
from calcs.errors import InputError
from calcs.readers.assemble import Account
from calcs.readers.export import FORMATS
from calcs.readers.limits import DESIGN_LIMITS
from calcs.readers.spreadsheet import XLSX_TYPE

_SUFFIXES = {chosen.content_type: suffix for suffix, chosen in FORMATS.items()}
_SUFFIXES |= dict.fromkeys(("text/yaml", "application/x-yaml"), "yaml")


class DesignUpload(Input):
    file = serializers.FileField(
        required=False,
        allow_empty_file=True,
        help_text="The design file: xlsx, YAML or JSON. For a later revision you may send only companion "
        "files. They are then applied to the last revision.",
    )
    reverse_rake = serializers.BooleanField(
        required=False, help_text="In the blade file, a positive rake points forward."
    )
    stress_unit = serializers.CharField(
        required=False,
        max_length=20,
        help_text="The unit, such as MPa, for stress exports that state no unit.",
    )
    shaft_axis = serializers.ChoiceField(
        ["x", "y", "z"], required=False, help_text="The shaft's axis in the stress exports."
    )

    columns = serializers.CharField(
        required=False,
        max_length=20_000,
        help_text='What columns of the tables hold, as a JSON object like {"Sehne": "chord (mm)", "Cl": '
        '"ignore"}, or with one HEADING=MEANING on each line.',
    )

    def get_fields(self) -> dict[str, Any]:
        return (
            super().get_fields()
            | setting_fields()
            | {
                name: serializers.FileField(required=False, allow_empty_file=True, help_text=f"{role}.")
                for name, role in ROLES.items()
            }
        )


class Created(serializers.Serializer[None]):
    id = serializers.IntegerField(help_text="The design's id.")
    revision = serializers.IntegerField()
    warnings = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Warnings about the files, if there are any."
    )


_REQUEST = {"application/json": DESIGN_FILE, "multipart/form-data": DesignUpload}
describes_upload = extend_schema(
    request=_REQUEST, responses={201: Created, 202: HeldSerializer}, parameters=[KEY_PARAMETER]
)


def _read(request: Request) -> Upload:
    """The bytes go to the reader as they came, so that its faults are those of the command line."""
    user = access.user_of(request)
    if request.content_type.startswith("multipart/"):
        form = DesignUpload(data=request.data)
        form.is_valid(raise_exception=True)
        for name, files in request.FILES.lists():
            if len(files) > 1:
                raise InputError.at(name, "is given twice; send one file in each field")
        design_id = request.parser_context["kwargs"].get("design_id")
        base = access.get_design(user, design_id).latest if design_id else None
        return read_files(user, form.validated_data, base)
    if request.stream is None:
        raise InputError.at("file", "send the design as a JSON body, or as the multipart field 'file'")
    suffix = _SUFFIXES.get(request.content_type.partition(";")[0].strip().lower(), "json")
    return read_upload(user, request.stream.read(DESIGN_LIMITS.file_bytes + 1), f"design.{suffix}")


def created(revision: Revision) -> Response:
    doubts = {"warnings": warnings} if (warnings := revision.reading["warnings"]) else {}
    return Response({"id": revision.design_id, "revision": revision.number, **doubts}, status=201)


def _settings(request: Request) -> dict[str, Any]:
    return {key: value for key, value in request.POST.dict().items() if key in SETTING_KEYS}


def _held(request: Request, upload: Upload) -> Response:
    """A worker measures a 3D model, and its sender then accepts the upload."""
    user, design_id = access.user_of(request), request.parser_context["kwargs"].get("design_id")
    form = DesignUpload(data=request.data)
    form.is_valid(raise_exception=True)
    design = access.get_design(user, design_id) if design_id else None
    return held_answer(held_uploads.hold(user, design, upload, form.validated_data))


def receive(request: Request, store: Callable[[Upload], Revision]) -> Response:
    upload = _read(request)

    def identity() -> list[object]:
        contents = [upload.content, *(source.content for source in upload.sources)]
        hashes = [sha256_of(c) if isinstance(c, File) else hashlib.sha256(c).hexdigest() for c in contents]
        # Without a design file, the content is the last revision's, which the first try has changed.
        sent = hashes[1:] if upload.origin else hashes
        options = [request.data.get(name) for name in OPTIONS] if upload.sources else []  # type: ignore[union-attr]
        if UNMEASURED in upload.reading:
            options += _settings(request).items()
        return [*sent, *(source.role for source in upload.sources), *options]

    def create() -> Response:
        return _held(request, upload) if UNMEASURED in upload.reading else created(store(upload))

    return once(request, identity, create)


@extend_schema_field(DESIGN_FILE)
class DesignField(serializers.JSONField):
    pass


class PreviewSerializer(serializers.Serializer[Any]):
    design = DesignField()
    reading = ReadingSerializer()
    blade_svg = serializers.CharField(
        allow_null=True, help_text="A drawing of the blade, if the design has sections."
    )


class Preview(Endpoint):
    roles = {"POST": Role.MANUFACTURER}

    @extend_schema(request=_REQUEST, responses={200: PreviewSerializer, 202: HeldSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """See how an upload would be understood.

        It takes what the upload takes, and stores nothing. Only a 3D model is held, as in an upload.
        """
        upload = _read(request)
        if UNMEASURED in upload.reading:
            return _held(request, upload)
        data = upload.design.to_dict()
        sections = data["blade"].get("sections")
        drawing = sections and blade_svg(sections, upload.design.propeller.diameter_m)
        return self.answer(
            PreviewSerializer, {"design": data, "reading": upload.reading, "blade_svg": drawing}
        )


class Reading(Endpoint):
    @extend_schema(responses=ReadingSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read how a revision's files were understood."""
        return self.answer(ReadingSerializer, Account().to_dict() | self.revision.reading)


class Template(Endpoint):
    @extend_schema(responses={(200, XLSX_TYPE): OpenApiTypes.BINARY})
    def get(self, request: Request) -> FileResponse:
        """Download the empty design workbook."""
        return template_workbook()


def _export_route(suffix: str) -> URLPattern:
    content_type = FORMATS[suffix].content_type

    class Export(Endpoint):
        @extend_schema(
            responses={(200, content_type): OpenApiTypes.BINARY if suffix == "xlsx" else DESIGN_FILE}
        )
        def get(self, request: Request, **_: int) -> FileResponse:
            """Export the design as a file that reads back unchanged."""
            return exported(self.revision, suffix)

    return path(f"{REVISION}design.{suffix}", Export.as_view(), name=f"api-export-{suffix}")


urlpatterns = [
    path("template.xlsx", Template.as_view(), name="api-template"),
    path("designs/preview/", Preview.as_view(), name="api-preview"),
    path(f"{DESIGN}revisions/preview/", Preview.as_view(), name="api-revision-preview"),
    path(f"{REVISION}reading/", Reading.as_view(), name="api-reading"),
    *map(_export_route, FORMATS),
]
