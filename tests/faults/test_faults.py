"""After each fault, every acknowledged upload has exactly one result, or a visible error with a retry."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest

from tests.deployment import LASTING
from tests.faults.set_ups import LEASE_SECONDS, RECOVERY_SECONDS, Embedded, OnServers
from tests.servers import Redis
from tests.service import Service, wait_until
from tests.support import example

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=["SQLite", "PostgreSQL and Redis"])
def service(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    with ExitStack() as stack:
        if request.param == "SQLite":
            running = Embedded(folder)
        else:
            running = OnServers(folder, request.getfixturevalue("postgres"), stack.enter_context(Redis()))
        stack.enter_context(running).sign_up()
        yield running


def test_a_worker_killed_in_mid_run(service):
    held = service.upload_misbehaving("hold killed")
    child = service.holder("hold killed")
    child.parent().kill()
    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
    meanwhile = service.upload()
    service.release("hold killed")
    service.restart_worker()
    service.assert_one_result(held, meanwhile)
    assert service.job(held, "attempts") >= 2


def test_idle_worker_processes_killed(service):
    """As by the kernel when memory runs out. One of them may be holding a lock of their pool."""
    held = service.upload_misbehaving("hold until idle")
    worker = service.holder("hold until idle").parent()
    service.release("hold until idle")
    service.assert_one_result(held)
    time.sleep(0.5)
    for child in worker.children():
        child.kill()
    service.assert_one_result(service.upload(), service.upload())


def test_a_worker_that_freezes_and_wakes_up_after_another_has_finished(service):
    held = service.upload_misbehaving("hold frozen")
    child = service.holder("hold frozen")
    service.freeze(child)
    try:
        service.release("hold frozen")
        service.assert_one_result(held)
    finally:
        child.resume()
    wait_until(lambda: "was taken from this worker" in service.output)
    service.assert_one_result(held)


def test_the_whole_service_killed_just_after_a_201(service):
    held = service.upload_misbehaving("hold at the kill")
    service.holder("hold at the kill")
    fresh = [service.upload() for _ in range(3)]
    service.kill()
    service.release("hold at the kill")
    service.start()
    service.assert_one_result(held, *fresh)


def test_the_broker_stopped_and_then_back_empty(service):
    names = ["hold first", "hold second"]
    uploads = [service.upload_misbehaving(name) for name in names]
    assert all(map(service.holder, names))
    uploads += [service.upload() for _ in range(4)]
    with service.broker_away():
        uploads.append(service.upload())
        for name in names:
            service.release(name)
    service.assert_one_result(*uploads, service.upload())


def test_the_database_restarted(service):
    held = service.upload_misbehaving("hold at the restart")
    service.holder("hold at the restart")
    fresh = service.upload()
    with service.database_away():
        service.release("hold at the restart")
        time.sleep(LEASE_SECONDS)
    service.assert_one_result(held, fresh, service.upload())


def test_a_task_delivered_twice(service):
    done, held = service.upload(), service.upload_misbehaving("hold doubled")
    service.assert_one_result(done)
    service.holder("hold doubled")
    service.shell("from approval.jobs.broker import send; send(list(Job.objects.order_by('-pk')[:2]) * 2)")
    service.assert_one_result(service.upload())  # The doubles were ahead of it in the queue.
    service.release("hold doubled")
    service.assert_one_result(done, held)
    assert service.job(done, "attempts") == 1


def assert_errors_and_retry(service, uploads, expected):
    for name, upload in uploads.items():
        ended = service.ending(upload)
        assert (ended["run"], expected[name] in ended["error"]) == ("error", True), ended
    (service.data / "impatient").unlink(missing_ok=True)
    for name, upload in uploads.items():
        service.release(name)
        assert service.client.post(service.path(upload, "retry/")).ok
    service.assert_one_result(*uploads.values())


def test_a_task_that_always_crashes(service):
    expected = {"raise always": "ZeroDivisionError", "die always": "without an answer. Attempts made: 3."}
    uploads = {name: service.upload_misbehaving(name) for name in expected}
    service.assert_one_result(service.upload())
    assert_errors_and_retry(service, uploads, expected)


def test_a_task_that_never_ends(service):
    (service.data / "impatient").touch()
    expected = {"hold for ever": "time limit", "deaf for ever": "time limit"}
    uploads = {name: service.upload_misbehaving(name) for name in expected}
    deaf = service.holder("deaf for ever")
    wait_until(lambda: not deaf.is_running(), what="the deaf process to be killed")
    assert_errors_and_retry(service, uploads, expected)


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="Needs Linux's limits on another process")
def test_a_full_disk_during_an_upload(service):
    """The kernel refuses the web server's writes part of the way through the file."""
    design, _ = service.upload()
    kept = sorted(service.data.glob("files/revision/*/*"))
    limits = {process: process.rlimit(psutil.RLIMIT_FSIZE) for process in service.web_processes()}
    try:
        for process, (_, hard) in limits.items():
            process.rlimit(psutil.RLIMIT_FSIZE, (1000, hard))
        refused = service.send("no room", design)
    finally:
        for process, limit in limits.items():
            process.rlimit(psutil.RLIMIT_FSIZE, limit)
    assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (507, True)
    assert sorted(service.data.glob("files/revision/*/*")) == kept
    assert service.upload(design=design) == (design, 2)
    service.assert_one_result((design, 1), (design, 2))


def test_one_companys_backlog_does_not_hold_up_another(service):
    other = service.api(service.add_user("other@example.com", "manufacturer", "Other Propellers"))
    names = [f"hold large {number}" for number in range(4)]
    backlog = [service.upload_misbehaving(name) for name in names]
    assert all(map(service.holder, names[:2]))
    theirs = other.post("/api/v1/designs/", json=example("ducted-cp-ia-super")).json()["id"], 1
    wait_until(lambda: service.job(theirs, "status") == "done", RECOVERY_SECONDS)
    for name in names:
        service.release(name)
    service.assert_one_result(*backlog)


def test_long_jobs_mail_and_reports_do_not_hold_up_an_upload(service):
    (service.data / "long job").touch()
    kinds = ("long", "stuck mail", "stuck report")
    service.shell(f"from approval.jobs import enqueue; [enqueue(kind) for kind in {kinds} * 4]")
    service.holder("long job")
    service.assert_one_result(service.upload())
    assert not service.query(f"SELECT id FROM approval_job WHERE kind IN {kinds} AND status = 'done'")
    service.release("long job")


def test_fifty_uploads_at_once_get_consecutive_numbers_and_a_backup_meanwhile_is_whole(service, tmp_path):
    design, _ = service.upload()
    with ThreadPoolExecutor(51) as pool:
        backup = pool.submit(service.run, "backup", tmp_path / "backup.zip")
        uploads = list(pool.map(lambda index: service.upload(f"plain {index}", design), range(50)))
    assert sorted(number for _, number in uploads) == list(range(2, 52))
    service.assert_one_result(*uploads)
    assert backup.result().returncode == 0
    assert (
        "audit log is complete and unchanged"
        in Service(tmp_path).run("restore", tmp_path / "backup.zip").stdout
    )


def test_afterwards_nothing_is_damaged_or_ill(service):
    assert "audit log is complete and unchanged" in service.run("verify").stdout
    if isinstance(service, OnServers):
        for name in LASTING:
            wait_until(lambda name=name: service.passes_health_check(name), what=name)
        identity = service.send("plain").headers["X-Request-ID"]
        wait_until(lambda: service.output.count(identity) >= 2)
        lines = [json.loads(line) for line in service.output.splitlines() if identity in line]
        assert {line["message"] for line in lines} == {"Request answered", "Attempt ended"}
