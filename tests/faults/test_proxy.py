"""The proxy's configuration under a real nginx, where there is one. Only addresses and folders differ."""

import os
import re
import shutil
import socket
import ssl
import subprocess
from contextlib import ExitStack

import pytest
import requests

from tests.service import Api, Service, free_port, wait_until
from tests.support import ROOT, example

pytestmark = pytest.mark.skipif(not shutil.which("nginx"), reason="nginx is not installed")


def configuration(folder, web, plain, secure):
    text = (ROOT / "deploy" / "nginx.conf").read_text()
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    for old, new in {
        "user nginx;": "user root;" if os.geteuid() == 0 else "",
        "worker_processes auto;": f"daemon off; master_process off; pid {folder}/pid;",
        "http {": "http {" + "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds),
        "resolver 127.0.0.11 valid=5s;": "",
        "web:8000 resolve": f"127.0.0.1:{web}",
        "listen 80": f"listen 127.0.0.1:{plain}",
        "listen 443": f"listen 127.0.0.1:{secure}",
        "/tls/": f"{folder}/",
    }.items():
        assert old in text
        text = text.replace(old, new)
    (folder / "nginx.conf").write_text(text)
    return folder / "nginx.conf"


def test_the_proxy_ends_tls_and_keeps_stalled_uploads_from_the_web_server(tmp_path):
    plain, secure, certificate = free_port(), free_port(), tmp_path / "certificate.pem"
    make = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        [*make.split(), "-keyout", tmp_path / "key.pem", "-out", certificate], check=True, capture_output=True
    )
    url = f"https://127.0.0.1:{secure}"
    service = Service(tmp_path, ICEPROP_URL=url, ICEPROP_SETTINGS="tests.live_settings")
    maker = service.add_user("maker@example.com", "manufacturer", "Test Propellers")
    client = Api(url, maker.token)
    client.verify = str(certificate)

    def answers():
        assert proxy.poll() is None
        try:
            return client.get("/healthz").ok
        except requests.ConnectionError:
            return False

    with ExitStack() as stack:
        stack.callback(service.kill)
        service.spawn("service", "web", "--processes", "1", "--bind", f"127.0.0.1:{service.port}")
        file = configuration(tmp_path, service.port, plain, secure)
        proxy = stack.enter_context(subprocess.Popen(["nginx", "-e", "stderr", "-c", file]))
        stack.callback(proxy.terminate)
        wait_until(answers)

        tls = ssl.create_default_context(cafile=certificate)
        for _ in range(50):
            line = tls.wrap_socket(
                socket.create_connection(("127.0.0.1", secure)), server_hostname="127.0.0.1"
            )
            head = b"POST /api/v1/designs/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5000\r\n\r\n{"
            stack.enter_context(line).sendall(head)
        assert answers()
        assert client.post("/api/v1/designs/", json=example("ducted-cp-ia-super")).status_code == 201
        documents, large = "/api/v1/designs/1/revisions/1/documents/", bytes(3 * 2**20)
        assert client.post(documents, files={"file": ("large.bin", large)}).status_code == 201

        browser = Api(url)
        browser.verify = client.verify
        page = browser.get("/accounts/login/")
        assert "max-age" in page.headers["Strict-Transport-Security"]
        form = {"login": maker.email, "password": maker.password}
        form["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
        signed_in = browser.post(
            "/accounts/login/", data=form, headers={"Origin": url}, allow_redirects=False
        )
        assert signed_in.headers["Location"] == "/"
        moved = Api(f"http://127.0.0.1:{plain}").get("/accounts/login/", allow_redirects=False)
        assert moved.headers["Location"].startswith("https://")
    assert not re.search("Traceback|cut off", service.output)
