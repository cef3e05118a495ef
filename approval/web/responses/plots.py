"""A plot as an HTTP response, for pages and the API alike."""

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response

from approval.models import Revision
from approval.workflow.plots import PlotImage, plot_image


def plot_response(request: HttpRequest, revision: Revision, name: str) -> HttpResponse:
    return image_response(request, plot_image(revision, name))


def image_response(request: HttpRequest, image: PlotImage) -> HttpResponse:
    """A browser keeps the image but asks each time, so that the permission check is never skipped."""
    tag = f'"{image.tag}"'
    response = get_conditional_response(request, tag) or HttpResponse(image.png(), content_type="image/png")
    response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
    return response
