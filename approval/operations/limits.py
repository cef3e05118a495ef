"""Limits on the rate and the size of requests, applied before Django reads a body."""

import hashlib
import ipaddress
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from django.conf import settings
from django.contrib.auth import get_user
from django.core.cache import caches
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse
from redis import RedisError

from approval.models import ApiToken
from approval.operations.refusals import refuse

logger = logging.getLogger(__name__)

READING = ("GET", "HEAD", "OPTIONS")
REDIS_PAUSE_SECONDS = 5


def _sender(written: str) -> str:
    """One spelling for an address, with or without a port. A subscriber to IPv6 has a whole /64."""
    written = written.strip()
    for text in (written, written.rpartition(":")[0]):
        with suppress(ValueError):
            address = ipaddress.ip_address(text.strip("[]"))
            if isinstance(address, ipaddress.IPv6Address):
                address = address.ipv4_mapped or ipaddress.IPv6Address(int(address) >> 64 << 64)
            return str(address)
    return ""


def client_address(request: HttpRequest) -> str:
    """Each trusted proxy appends one address; whatever stands before those is the client's own claim."""
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    proxies = settings.TRUSTED_PROXIES
    seen = _sender(forwarded[-proxies]) if 0 < proxies <= len(forwarded) else ""
    return seen or _sender(request.META.get("REMOTE_ADDR", ""))


def _user_id(request: HttpRequest) -> int | None:
    if not request.path.startswith("/api/") or "Authorization" not in request.headers:
        return request.user.pk
    token = ApiToken.find(request.headers["Authorization"].split(" ")[-1])
    return token.user_id if token and not token.expired else None


def _shape_refusal(request: HttpRequest, signed_in: bool) -> HttpResponse | None:
    if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
        return refuse(request, 400, "The address holds a null character.")
    length = request.META.get("CONTENT_LENGTH") or ""
    if not length and "Transfer-Encoding" in request.headers:  # Django would read it as empty.
        return refuse(request, 411, "Send the body with a Content-Length header, not in chunks.")
    largest = settings.LARGEST_REQUEST_BYTES if signed_in else settings.LARGEST_ANONYMOUS_REQUEST_BYTES
    if largest and length.isdecimal() and int(length) > largest:
        who = "A request" if signed_in else "Without a login or a valid token, a request"
        return refuse(request, 413, f"{who} may hold at most {largest // 2**20} MB.")
    return None


def may_send(request: HttpRequest) -> bool:
    """Whether the declared body is worth receiving. For a request that has met no middleware yet."""
    close_old_connections()
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(
        request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    )
    request.user = get_user(request)
    return _shape_refusal(request, _user_id(request) is not None) is None


class LimitsMiddleware:
    """Counts by the clock's minute: in Redis where there is one, else in this process."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response
        self._redis_due = 0.0

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path == "/healthz":
            return self.get_response(request)
        user = _user_id(request)
        refusal = self._rate_refusal(request, user) or _shape_refusal(request, user is not None)
        return refusal or self.get_response(request)

    def _rate_refusal(self, request: HttpRequest, user: int | None) -> HttpResponse | None:
        if user is None:
            who = hashlib.sha256(client_address(request).encode()).hexdigest()[:16]
            limits = {"requests": settings.ANONYMOUS_REQUESTS_PER_MINUTE}
        else:
            who, limits = str(user), {"requests": settings.REQUESTS_PER_MINUTE}
            if request.method not in READING:
                limits["uploads and changes"] = settings.UPLOADS_PER_MINUTE
        minute, second = divmod(int(time.time()), 60)
        for index, (what, limit) in enumerate(limits.items()):
            if limit and self._count(f"rate:{who}:{index}:{minute}") > limit:
                wait = 60 - second
                return refuse(
                    request, 429, f"The limit on {what} is {limit:g} a minute. Try again in {wait} s.", wait
                )
        return None

    def _count(self, key: str) -> int:
        if settings.REDIS_URL and time.monotonic() >= self._redis_due:
            try:
                return _increment("redis", key)
            except RedisError as error:
                logger.warning("Redis did not answer, so this process counts requests alone: %s", error)
                self._redis_due = time.monotonic() + REDIS_PAUSE_SECONDS
        return _increment("process", key)


def _increment(cache: str, key: str) -> int:
    try:
        return caches[cache].incr(key)
    except ValueError:
        return 1 if caches[cache].add(key, 1, timeout=120) else caches[cache].incr(key)
