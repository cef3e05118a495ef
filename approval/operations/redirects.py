"""Redirects that keep a request's method."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin


class KeepMethodMiddleware(MiddlewareMixin):
    """Django adds a missing slash, or HTTPS, by a 301. Clients follow that with a GET, which succeeds."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == HTTPStatus.MOVED_PERMANENTLY and request.method not in ("GET", "HEAD"):
            response.status_code = HTTPStatus.PERMANENT_REDIRECT.value
        return response
