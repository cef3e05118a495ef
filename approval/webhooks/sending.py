"""One request to a receiver: to an approved address, within one time limit, and never redirected."""

import socket
import ssl
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from typing import TypedDict

from django.utils import timezone

from approval.webhooks import guard
from calcs.version import VERSION

PATIENCE_SECONDS = 10.0
OWN_HEADERS = {"Content-Type": "application/json", "User-Agent": f"Iceprop/{VERSION}", "Connection": "close"}


class Attempt(TypedDict):
    at: str
    seconds: float
    status: int | None
    error: str  # Empty if the message was delivered.


def not_sent(reason: str) -> Attempt:
    return Attempt(at=timezone.now().isoformat(), seconds=0, status=None, error=reason)


def _connect(addresses: list[guard.Address], port: int, deadline: float) -> socket.socket:
    """The addresses share the time, so that a silent one leaves some for the next."""
    failure: OSError = TimeoutError()
    for tried, address in enumerate(addresses):
        if (left := deadline - time.monotonic()) <= 0:
            break
        try:
            return socket.create_connection((str(address), port), left / min(2, len(addresses) - tried))
        except OSError as error:
            failure = error
    raise failure


@contextmanager
def _cut_at(deadline: float, connected: socket.socket) -> Iterator[None]:
    """A socket's own time limit starts afresh with each byte, so a receiver could drip for ever."""
    connected.settimeout(PATIENCE_SECONDS)
    with connected.dup() as handle:  # TLS takes over the socket itself.

        def cut() -> None:
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        timer = threading.Timer(deadline - time.monotonic(), cut)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if time.monotonic() >= deadline:
                raise TimeoutError


def _status(url: str, headers: dict[str, str], body: str, deadline: float) -> int:
    target = guard.read_url(url)
    addresses = guard.approved_addresses(target, PATIENCE_SECONDS / 2)
    tls = ssl.create_default_context() if target.secure else None
    with (
        _connect(addresses, target.port, deadline) as connected,
        _cut_at(deadline, connected),
        closing(HTTPConnection(target.host, target.port)) as http,
    ):
        http.sock = tls.wrap_socket(connected, server_hostname=target.host) if tls else connected
        http.request("POST", target.path, body.encode(), {"Host": target.authority} | OWN_HEADERS | headers)
        with http.getresponse() as response:  # Its body is never read, so the log cannot show it.
            return response.status


def _fault_of(error: Exception) -> str:
    if isinstance(error, guard.Refused):
        return f"The address {error}."
    if isinstance(error, TimeoutError):
        return f"No answer came within {PATIENCE_SECONDS:g} seconds."
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The certificate was refused: {error.verify_message.rstrip('.')}."
    if isinstance(error, ssl.SSLError):
        return "No TLS connection could be made."
    return "The connection failed." if isinstance(error, OSError) else "The answer was not HTTP."


def post(url: str, headers: dict[str, str], body: str) -> Attempt:
    attempt, started = not_sent(""), time.monotonic()
    try:
        attempt["status"] = status = _status(url, headers, body, started + PATIENCE_SECONDS)
        if status // 100 != 2:
            redirect = " A redirect is not followed." if status // 100 == 3 else ""
            attempt["error"] = f"The receiver answered {status}.{redirect}"
    except (guard.Refused, OSError, HTTPException) as error:
        attempt["error"] = _fault_of(error)
    attempt["seconds"] = round(time.monotonic() - started, 3)
    return attempt
