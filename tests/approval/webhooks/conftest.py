"""A receiver on this machine's loopback, which is all that any test delivers to."""

import ssl
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_network

import pytest

from approval.webhooks import guard


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.received.append((self.path, dict(self.headers), body))
        if self.server.drips:
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nSlow: ")
                while not self.server.ended.wait(0.05):
                    self.wfile.write(b"z")
            return
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    status, drips = 204, False

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.received, self.looked_up, self.ended = [], [], threading.Event()
        self.url = f"http://receiver.invalid:{self.server_port}/events?key=PathSecret"

    def server_bind(self):
        """Without the look-up of its own name that an HTTP server makes."""
        self.socket.bind(self.server_address)
        self.server_port = self.socket.getsockname()[1]

    def use_tls(self, certificate):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        self.get_request = lambda: (context.wrap_socket(self.socket.accept()[0], server_side=True), ("", 0))
        self.url = self.url.replace("http:", "https:")


@pytest.fixture
def receiver(settings, monkeypatch):
    """Only the guard's resolver knows its name, so a message that arrives went to the approved address."""
    settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1")]
    with Receiver() as server:
        monkeypatch.setattr(guard, "resolve", lambda host, _: server.looked_up.append(host) or ["127.0.0.1"])
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.ended.set()
        server.shutdown()
