"""The pages of a document, as images and as text."""

from django.http import HttpResponse
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import REVISION, Endpoint
from approval.api.reports import BeingMadeSerializer
from approval.web.responses.plots import page_response
from approval.workflow import pages
from approval.workflow.pages import MOST_FOUND

PAGES = f"{REVISION}documents/<int:document_id>/pages/"


class DrawnPageSerializer(serializers.Serializer[None]):
    number = serializers.IntegerField()
    width = serializers.IntegerField(help_text="Of the whole page's image, in pixels.")
    height = serializers.IntegerField()
    levels = serializers.IntegerField(help_text="The levels of tiles. Each doubles the width and the height.")
    has_text = serializers.BooleanField()


class FoundPlaceSerializer(serializers.Serializer[None]):
    document = serializers.IntegerField()
    page = serializers.IntegerField()
    box = serializers.ListField(
        child=serializers.FloatField(), help_text="Left, top, width and height, as fractions of the page."
    )


class DocumentPagesSerializer(serializers.Serializer[None]):
    status = serializers.CharField(help_text="drawing, done or failed.")
    fault = serializers.CharField(allow_blank=True, help_text="Why no page, or no further page, is shown.")
    can_retry = serializers.BooleanField()
    page_count = serializers.IntegerField(help_text="0 until the first page is drawn.")
    tile_size = serializers.IntegerField()
    pages = DrawnPageSerializer(many=True, help_text="Those that are ready.")
    found = FoundPlaceSerializer(many=True, help_text=f"Where `q` stands; at most {MOST_FOUND} places.")


class Pages(Endpoint):
    @extend_schema(
        operation_id="designs_revisions_documents_pages_list",
        responses=DocumentPagesSerializer,
        parameters=[OpenApiParameter("q", description="A phrase to find in the text.")],
    )
    def get(self, request: Request, document_id: int, **_: int) -> Response:
        """List a document's pages, and search their text."""
        document = access.get_document_of(self.revision, document_id)
        return self.answer(DocumentPagesSerializer, pages.overview(document, request.GET.get("q", "")))

    @extend_schema(request=None, responses={202: DocumentPagesSerializer})
    def post(self, request: Request, document_id: int, **_: int) -> Response:
        """Try again to draw pages that met a limit of time or memory."""
        document = access.get_document_of(self.revision, document_id)
        pages.retry(document)
        return self.answer(DocumentPagesSerializer, pages.overview(document), 202)


class PageImage(Endpoint):
    @extend_schema(
        responses={(200, "image/png"): OpenApiTypes.BINARY, 202: BeingMadeSerializer, 304: None},
        parameters=[
            OpenApiParameter("tile", description="LEVEL-COLUMN-ROW, such as 1-0-0, for more detail.")
        ],
    )
    def get(self, request: Request, document_id: int, page: int, **_: int) -> HttpResponse:
        """Download a page as an image. Ask again after a 202. 409 says why it cannot be shown."""
        return page_response(request, access.get_document_of(self.revision, document_id), page)


urlpatterns = [
    path(PAGES, Pages.as_view(), name="api-document-pages"),
    path(f"{PAGES}<int:page>.png", PageImage.as_view(), name="api-document-page"),
]
