"""An upload with a 3D model: following its measuring, correcting what was found, and accepting it."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.model_shapes import HeldSerializer, held_answer, setting_fields
from approval.api.uploads import Created, created
from approval.models import HeldUpload
from approval.workflow import held_uploads, model_uploads

UPLOAD = "uploads/<int:held_id>/"


class Settings(Input):
    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return setting_fields()


class HeldEndpoint(Endpoint):
    @property
    def held(self) -> HeldUpload:
        return get_object_or_404(held_uploads.waiting(self.user), pk=self.kwargs["held_id"])


class OneUpload(HeldEndpoint):
    @extend_schema(responses=HeldSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read an upload that waits to be accepted.

        Poll it until `status` is neither `queued` nor `running`.
        """
        return held_answer(self.held, 200)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **_: int) -> Response:
        """Discard an upload."""
        held_uploads.discard(self.held)
        return Response(status=204)


class Correction(HeldEndpoint):
    @extend_schema(request=Settings, responses={202: HeldSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Answer a question about a 3D model, or correct what was found.

        The model is measured again. Settings that you leave out stay, and an empty one is removed.
        """
        held = self.held
        model_uploads.correct(held, self.given(Settings))
        return held_answer(held)


class Acceptance(HeldEndpoint):
    @extend_schema(request=None, responses={201: Created}, parameters=[KEY_PARAMETER])
    def post(self, request: Request, **_: int) -> Response:
        """Accept an upload that is `ready`, as a new design or the next revision."""
        return once(request, list, lambda: created(held_uploads.accept(self.held)))


urlpatterns = [
    path(UPLOAD, OneUpload.as_view(), name="api-upload"),
    path(f"{UPLOAD}settings/", Correction.as_view(), name="api-upload-settings"),
    path(f"{UPLOAD}accept/", Acceptance.as_view(), name="api-upload-accept"),
]
