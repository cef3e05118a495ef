"""Redirects that keep a request's method.

This is no middleware of its own, because operators' settings rely on the places in that list.
"""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse


def keep_method(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Django adds a missing slash, or HTTPS, by a 301. Clients follow that with a GET, which succeeds."""
    if response.status_code == HTTPStatus.MOVED_PERMANENTLY and request.method not in ("GET", "HEAD"):
        response.status_code = HTTPStatus.PERMANENT_REDIRECT.value
    return response
