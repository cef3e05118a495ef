"""`iceprop serve` and `iceprop user` as an operator meets them."""

import re
import signal
import socket

import psutil
import pytest

from tests.service import Service, wait_until

LIVE = {"ICEPROP_SETTINGS": "tests.faults.settings"}


def alive(processes):
    def runs(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return [process for process in processes if runs(process)]


def signs_in(service, email, password):
    browser = service.api()
    browser.get("/accounts/login/")
    form = {"login": email, "password": password, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
    reply = browser.post("/accounts/login/", data=form, allow_redirects=False)
    return reply.headers.get("Location") == "/"


def printed_logins(service, start):
    wait_until(lambda: service.output.count("Ctrl-C stops it") == start)
    return re.findall(r"(\S+@demo\.example) +(\w{20})$", service.output.split("is ready at")[-1], re.M)


def stop(service, signal_number):
    """The exit status, once every process has gone."""
    supervisor = service.processes.pop()
    family = psutil.Process(supervisor.pid).children(recursive=True)
    assert len(family) >= 4
    supervisor.send_signal(signal_number)
    status = supervisor.wait(60)
    wait_until(lambda: not alive(family), what="the children to end")
    return status


def test_the_demo_stops_whole_and_its_logins_work_only_with_the_demo(tmp_path):
    with Service(tmp_path, "--demo", **LIVE) as service:
        logins = printed_logins(service, start=1)
        assert service.url in service.output
        assert len({password for _, password in logins}) == 5
        assert all(signs_in(service, *login) for login in logins)
        assert stop(service, signal.SIGINT) == 0

        service.start()
        assert printed_logins(service, start=2) == logins
        assert signs_in(service, *logins[0])
        assert stop(service, signal.SIGTERM) == 0

        service.arguments = ()
        service.start()
        assert not signs_in(service, *logins[0])
        added = service.add_user("Someone@Example.com", "manufacturer", "Some Works")
        assert signs_in(service, "someone@example.com", added.password)
        stop(service, signal.SIGKILL)
    assert "Traceback" not in service.output


@pytest.mark.parametrize(
    ("arguments", "environment"),
    [(["--host", "0.0.0.0"], {}), ([], {"ICEPROP_URL": "https://approval.example"})],
)
def test_the_demo_is_refused_off_loopback(tmp_path, arguments, environment):
    refused = Service(tmp_path, **environment).run("serve", "--demo", *arguments, check=False)
    assert (refused.returncode, "this machine only" in refused.stderr) == (2, True)


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = Service(tmp_path).run("serve", "--port", port, check=False)
    assert (refused.returncode, f"port {port}" in refused.stderr) == (2, True)


def test_a_user_is_added_to_an_empty_folder_and_the_token_stands_alone(tmp_path):
    service = Service(tmp_path, **LIVE)
    done = service.run("user", "add", "a@example.com", "--role", "surveyor", "--token")
    assert re.fullmatch(r"ice_[0-9a-f]{64}\n", done.stdout)
    assert (service.data / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    "command", [("serve", "--port", "0"), ("service", "worker")], ids=["serve", "worker"]
)
def test_a_certificate_that_cannot_sign_is_named_at_the_start(tmp_path, command):
    service = Service(tmp_path, ICEPROP_SIGNING_CERTIFICATE=str(tmp_path / "absent.p12"), **LIVE)
    process = service.spawn(*command)
    try:
        wait_until(lambda: "The signing certificate cannot be read" in service.output, 90)
    finally:
        process.terminate()
        process.wait(90)
