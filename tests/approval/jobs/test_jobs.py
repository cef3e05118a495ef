import sys
from datetime import timedelta
from types import ModuleType

import pytest
from django.db import transaction
from django.utils import timezone

from approval import jobs
from approval.jobs import broker, running, sweeper
from approval.jobs.kind import LONG, Kind
from approval.jobs.kinds import KINDS
from approval.jobs.mail import send_later
from approval.models import Company, Job
from calcs.errors import InputError

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture
def handle(db, monkeypatch):
    """Makes a function the handler of the kind "trial"."""
    module = ModuleType("trial")
    monkeypatch.setitem(sys.modules, "trial", module)
    monkeypatch.setitem(KINDS, "trial", Kind("trial.handler", "Trial", queue=LONG))
    return lambda handler: setattr(module, "handler", handler)


def store_a_company(work):
    with work.finish():
        Company.objects.create(name=f"Made at attempt {work.job.attempts}")


def reread(job):
    return Job.objects.get(pk=job.pk)


def test_a_handler_gets_its_subject_and_arguments_and_reports_progress(handle, company, run_jobs):
    seen = []

    def handler(work):
        work.progress(1, 4, "meshing")
        seen.extend([work.subject, work.arguments, reread(work.job).percent])

    handle(handler)
    job = jobs.enqueue("trial", company, rules="x")
    assert run_jobs() == 1
    assert seen == [company, {"rules": "x"}, 25]
    assert (reread(job).status, reread(job).percent) == ("done", 100)
    assert list(jobs.jobs_of(company, "trial")) == [job]


def test_workers_hear_only_of_what_commits(handle, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        kept = jobs.enqueue("trial")
        with transaction.atomic():
            jobs.enqueue("trial")
            transaction.set_rollback(True)
        assert sent == []
    assert sent == [kept.pk]


def test_a_job_is_claimed_once(handle):
    job = jobs.enqueue("trial")
    assert running.claim(job.pk).attempts == 1
    assert running.claim(job.pk) is None


def test_a_worker_that_lost_its_lease_stores_nothing(handle, sent, run_jobs):
    handle(store_a_company)
    slow = running.Work(running.claim(jobs.enqueue("trial").pk))
    Job.objects.update(lease_ends_at=LONG_AGO)
    sweeper.sweep()
    run_jobs()
    with pytest.raises(running.LeaseLost):
        store_a_company(slow)
    with pytest.raises(running.LeaseLost), slow.step():
        pass
    assert [company.name for company in Company.objects.all()] == ["Made at attempt 2"]


def test_a_crash_while_storing_leaves_no_part_and_ends_as_an_error_to_retry(handle, run_jobs):
    def handler(work):
        with work.finish():
            Company.objects.create(name="Half")
            raise ZeroDivisionError("private detail")

    handle(handler)
    job = jobs.enqueue("trial")
    assert run_jobs(raise_errors=False) == 3
    assert reread(job).status == "error"
    assert "ZeroDivisionError" in reread(job).error
    assert "private detail" not in reread(job).error
    assert not Company.objects.exists()

    handle(store_a_company)
    assert [jobs.retry(job), jobs.retry(job)] == [True, False]
    run_jobs()
    assert (reread(job).status, reread(job).error, Company.objects.count()) == ("done", "", 1)


@pytest.mark.parametrize("error", [jobs.JobFailed("too thin"), InputError.at("blade", "too thin")])
def test_a_refusal_is_shown_and_not_tried_again(handle, run_jobs, error):
    def handler(work):
        raise error

    handle(handler)
    job = jobs.enqueue("trial")
    assert run_jobs() == 1
    assert "too thin" in reread(job).error


def test_a_kind_from_a_later_release_fails_visibly(run_jobs):
    job = Job.objects.create(kind="future", queue="quick")
    run_jobs()
    assert "knows no job of kind 'future'" in reread(job).error


def test_the_sweeper_leaves_a_live_lease_and_a_backlog_alone(handle, sent):
    first, second = jobs.enqueue("trial"), jobs.enqueue("trial")
    Job.objects.update(sent_at=LONG_AGO)
    running.claim(first.pk)
    sent.append(second.pk)
    sweeper.sweep()
    assert (reread(first).status, sent) == ("running", [second.pk])


def test_the_sweeper_sends_again_what_an_empty_broker_lost(handle, sent):
    job = jobs.enqueue("trial")
    Job.objects.update(sent_at=LONG_AGO)
    sweeper.sweep()
    sweeper.sweep()
    assert sent == [job.pk]


def test_the_sweeper_sends_again_what_later_jobs_overtook(handle, sent):
    lost, served, waiting = (jobs.enqueue("trial") for _ in range(3))
    Job.objects.update(sent_at=timezone.now())
    Job.objects.filter(pk=lost.pk).update(sent_at=LONG_AGO)
    running.claim(served.pk)
    sent.append(waiting.pk)
    sweeper.sweep()
    assert sent == [waiting.pk, lost.pk]


def test_a_message_reaches_the_real_broker(handle):
    before = broker.depth(LONG)
    assert jobs.queueing.wake_workers([jobs.enqueue("trial")])
    assert broker.depth(LONG) == before + 1


def test_mail_goes_to_each_alone_and_its_text_is_then_forgotten(run_jobs, mailoutbox):
    send_later(["a@example.com", "b@example.com", "a@example.com"], "One\r\nBcc: c@example.com", "A link")
    run_jobs()
    assert [mail.recipients() for mail in mailoutbox] == [["a@example.com"], ["b@example.com"]]
    assert mailoutbox[0].message()["Subject"] == "One Bcc: c@example.com"
    assert "A link" not in str(list(Job.objects.values_list("arguments")))
