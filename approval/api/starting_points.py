"""What a new design can start from: an example, or another design."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.schema import DESIGN_FILE
from approval.api.uploads import Created
from approval.models import Role
from approval.workflow.designs import copy_design
from approval.workflow.examples import example, examples


class ExampleSerializer(serializers.Serializer[Any]):
    id = serializers.CharField()
    name = serializers.CharField()
    rules = serializers.CharField()
    ice_class = serializers.CharField()


class Examples(Endpoint):
    pagination_class = None
    filter_backends = []

    @extend_schema(operation_id="examples_list", responses=ExampleSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the example designs."""
        return Response(list(examples().values()))


class OneExample(Endpoint):
    @extend_schema(responses={200: DESIGN_FILE})
    def get(self, request: Request, example_id: str) -> Response:
        """Read an example as a design file, to change and upload."""
        return Response(example(example_id))


class CopyRequestSerializer(Input):
    name = serializers.CharField(required=False, max_length=200, help_text="The new design's name.")


class Copy(Endpoint):
    roles = {"POST": Role.MANUFACTURER}

    @extend_schema(request=CopyRequestSerializer, responses={201: Created}, parameters=[KEY_PARAMETER])
    def post(self, request: Request, **_: int) -> Response:
        """Make a new design from a revision, without its ships and documents."""
        given = self.given(CopyRequestSerializer)

        def create() -> Response:
            draft = copy_design(self.user, self.revision, **given)
            return Response({"id": draft.design_id, "revision": draft.number}, status=201)

        return once(request, lambda: given, create)


urlpatterns = [
    path("examples/", Examples.as_view(), name="api-examples"),
    path("examples/<slug:example_id>/", OneExample.as_view(), name="api-example"),
    path(f"{REVISION}copy/", Copy.as_view(), name="api-copy-design"),
]
