"""A plot, or a page of a document, as an HTTP response, for pages and the API alike."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import get_conditional_response

from approval.models import Document, Revision
from approval.workflow import pages
from approval.workflow.plots import PlotImage, plot_image


def plot_response(request: HttpRequest, revision: Revision, name: str) -> HttpResponse:
    return image_response(request, plot_image(revision, name))


def image_response(request: HttpRequest, image: PlotImage) -> HttpResponse:
    return _png_response(request, image.tag, image.png)


def page_response(request: HttpRequest, document: Document, number: int) -> HttpResponse:
    """An image that a worker drew, and so never the user's own bytes."""
    page, tile = pages.drawn_page(document, number), request.GET.get("tile", "")
    if page is None:
        return JsonResponse({"detail": "The page is being drawn."}, status=202, headers={"Retry-After": "1"})
    return _png_response(request, page.sha256, lambda: pages.image_of(page, tile))


def _png_response(request: HttpRequest, version: str, png: Callable[[], bytes]) -> HttpResponse:
    """A browser keeps the image but asks each time, so that the permission check is never skipped."""
    tag = f'"{version}"'
    response = get_conditional_response(request, tag) or HttpResponse(png(), content_type="image/png")
    response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
    return response
