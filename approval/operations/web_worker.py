"""A gunicorn worker in which a slow client holds up nobody else.

Each connection has a thread that only receives and sends. Django runs in a few other threads, and gets a
request only when all of it has arrived. So the number of database connections stays small too.
"""

import io
import logging
import socket
import tempfile
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import IO, Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpResponse
from gunicorn.util import close_graceful
from gunicorn.workers.gthread import ThreadWorker

from approval.operations.limits import may_send
from approval.operations.refusals import refuse, server_error

logger = logging.getLogger(__name__)

DJANGO_THREADS = 8
PIECE = 2**16  # So much must pass within STALL_SECONDS, which also cuts off a client that only trickles.
IN_MEMORY = 2**18
INCOMPLETE = "The request stopped before all of it had arrived, so nothing was stored. Send it again."

Environ = dict[str, Any]


def _send(response: HttpResponse, start_response: Any) -> list[bytes]:
    response["Content-Length"] = len(response.content)
    start_response(f"{response.status_code} {response.reason_phrase}", list(response.items()))
    return [response.content]


class BufferingWorker(ThreadWorker):
    def load_wsgi(self) -> None:
        super().load_wsgi()
        self._deadlines: dict[socket.socket, float] = {}
        self._django_threads = ThreadPoolExecutor(DJANGO_THREADS, "django")
        self._django: Any = self.wsgi  # type: ignore[has-type]
        self.wsgi = self._serve

    def notify(self) -> None:
        """gunicorn's loop calls this at least once a second."""
        super().notify()
        now = time.monotonic()
        for client, deadline in self._deadlines.copy().items():
            if deadline < now:
                with suppress(OSError):
                    client.shutdown(socket.SHUT_RD)  # Its thread reads the end of the data.

    @contextmanager
    def _waiting_for(self, client: socket.socket) -> Iterator[None]:
        self._deadlines[client] = time.monotonic() + settings.STALL_SECONDS
        try:
            yield
        finally:
            self._deadlines.pop(client, None)

    def handle(self, conn: Any) -> Any:
        with self._waiting_for(conn.sock):
            stays_open = super().handle(conn)
        if not stays_open:
            # gunicorn would wait for the client to hang up in the one thread that accepts connections.
            with suppress(OSError):
                close_graceful(conn.sock.dup())
                conn.sock.shutdown(socket.SHUT_RD)
        return stays_open

    def handle_request(self, req: Any, conn: Any) -> bool:
        self._deadlines.pop(conn.sock, None)  # The headers have arrived.
        try:
            return super().handle_request(req, conn) and not getattr(req.body, "abandoned", False)
        except TimeoutError:
            logger.info("A client stopped taking its answer, and was cut off")
            return False

    def _serve(self, environ: Environ, start_response: Any) -> Iterable[bytes]:
        client, source = environ["gunicorn.socket"], environ["wsgi.input"]
        with tempfile.SpooledTemporaryFile(IN_MEMORY) as body:
            refusal = self._receive(environ, body)
            client.settimeout(settings.STALL_SECONDS)
            if refusal:
                source.abandoned = True
                return _send(refusal, start_response)
            body.seek(0)
            environ["wsgi.input"] = body
            return self._django_threads.submit(self._answer, environ, start_response).result()

    def _receive(self, environ: Environ, body: IO[bytes]) -> HttpResponse | None:
        """A body that is too large is left unread, and Django refuses it by its declared length."""
        missing = int(environ.get("CONTENT_LENGTH") or 0)
        if not missing:
            return None
        request = WSGIRequest(environ | {"wsgi.input": io.BytesIO()})
        try:
            large = missing > min(settings.LARGEST_ANONYMOUS_REQUEST_BYTES, settings.LARGEST_REQUEST_BYTES)
            if large and not self._django_threads.submit(may_send, request).result():
                return None
            while missing:
                with self._waiting_for(environ["gunicorn.socket"]):
                    piece = environ["wsgi.input"].read(min(missing, PIECE))
                if len(piece) < min(missing, PIECE):
                    logger.info("A request stopped before its end, and was cut off")
                    return refuse(request, 408, INCOMPLETE)
                body.write(piece)
                missing -= len(piece)
            body.flush()
        except ConnectionError:
            raise
        except Exception:  # Such as a full disk.
            logger.exception("A request could not be received")
            with suppress(OSError):
                body.close()
            return server_error(request)
        return None

    def _answer(self, environ: Environ, start_response: Any) -> Iterable[bytes]:
        """Everything that may need the database is done before this returns."""
        response = self._django(environ, start_response)
        if isinstance(response, environ["wsgi.file_wrapper"]):
            return response
        try:
            content = b"".join(response)
        finally:
            response.close()
        return (content[start : start + PIECE] for start in range(0, len(content), PIECE))
