"""The register of clauses of each edition."""

from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import Endpoint
from approval.api.schema import REGISTER
from calcs.design.names import EDITION_IDS
from calcs.editions.registers.listing import listing_of


class Clauses(Endpoint):
    @extend_schema(
        parameters=[OpenApiParameter("edition", str, OpenApiParameter.PATH, enum=EDITION_IDS)],
        responses={200: REGISTER},
    )
    def get(self, request: Request, edition: str, **_: Any) -> Response:
        """Read what Iceprop does about each clause of an edition."""
        if edition not in EDITION_IDS:
            raise Http404
        return Response(listing_of(edition))


urlpatterns = [path("rules/<str:edition>/clauses/", Clauses.as_view(), name="api-clauses")]
