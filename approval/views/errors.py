"""Refusals as pages, or as JSON under /api/."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.views import defaults

from approval.operations.refusals import NOT_FOUND
from approval.workflow.states import Conflict
from calcs.errors import InputError


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": NOT_FOUND}, status=404)
    return defaults.page_not_found(request, exception)


class RefusedActionMiddleware(MiddlewareMixin):
    """Shows why an action was refused, where its view has no form to show it in."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Conflict | InputError):
            return None
        back = request.headers.get("Referer", "")
        context: dict[str, object] = {"conflict" if isinstance(error, Conflict) else "error": error}
        context["back"] = back if url_has_allowed_host_and_scheme(back, {request.get_host()}) else "/"
        return render(request, "refused.html", context, status=409 if isinstance(error, Conflict) else 400)
