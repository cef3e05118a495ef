"""Clients on a bad line: they stop in the middle of a request, or of its answer."""

import os
import socket
from contextlib import ExitStack

import pytest

from tests.service import Service
from tests.support import example

STALL_SECONDS = 4
LIVE = {"ICEPROP_SETTINGS": "tests.live_settings"}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """The web server alone, which is the same under `iceprop serve`."""
    service = Service(tmp_path_factory.mktemp("stalls"), ICEPROP_STALL_SECONDS=str(STALL_SECONDS), **LIVE)
    service.maker = service.add_user("maker@example.com", "manufacturer", "Test Propellers")
    service.spawn("service", "web", "--processes", "1", "--bind", f"127.0.0.1:{service.port}")
    try:
        service.wait_until_ready()
        yield service
    finally:
        service.kill()


def upload_head(token, length):
    return (
        f"POST /api/v1/designs/ HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {length}\r\n\r\n"
    ).encode()


def begin(service, sent):
    client = socket.create_connection(("127.0.0.1", service.port), timeout=60)
    client.sendall(sent)
    return client


def test_stalled_requests_hold_up_nobody_and_are_cut_off(service):
    head = upload_head(service.maker.token, 5000)
    with ExitStack() as stack:
        in_the_body = [stack.enter_context(begin(service, head + b"{")) for _ in range(24)]
        in_the_head = [stack.enter_context(begin(service, head[:40])) for _ in range(24)]
        assert service.api().get("/healthz", timeout=30).status_code == 200
        for client in in_the_body:
            answer = client.makefile("rb").read()
            assert (answer.split()[1], b"nothing was stored" in answer) == (b"408", True)
        assert [client.recv(100) for client in in_the_head] == [b""] * 24
        # They are cut off, but have not hung up.
        assert service.api().get("/healthz", timeout=30).status_code == 200
    assert "Traceback" not in service.output


def test_a_body_that_is_too_large_is_refused_before_it_is_sent(service):
    for token, length in [("wrong", 65 * 2**20), (service.maker.token, 1101 * 2**20)]:
        with begin(service, upload_head(token, length)) as client:
            assert client.recv(100).split()[1] == b"413"
    with begin(service, upload_head(service.maker.token, 65 * 2**20)) as client:
        client.shutdown(socket.SHUT_WR)
        assert client.recv(100).split()[1] == b"408"


def test_stalled_downloads_hold_up_nobody(service):
    client, content = service.api(service.maker), os.urandom(12 * 2**20)
    design = client.post("/api/v1/designs/", json=example("ducted-cp-ia-super")).json()["id"]
    documents = f"/api/v1/designs/{design}/revisions/1/documents/"
    stored = client.post(documents, files={"file": ("large.bin", content)})
    assert stored.status_code == 201, stored.text
    path = f"{documents}{stored.json()['id']}/"
    head = f"GET {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {service.maker.token}\r\n\r\n"
    with ExitStack() as stack:
        for _ in range(12):
            assert stack.enter_context(begin(service, head.encode())).recv(12) == b"HTTP/1.1 200"
        assert client.get(path).content == content
    assert "Traceback" not in service.output
