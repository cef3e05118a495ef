"""Which jobs reach the workers, and in which order. Nothing here depends on how long a job takes."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from approval import jobs
from approval.jobs import broker, running, sharing, sweeper
from approval.jobs.kind import QUICK, Kind
from approval.jobs.kinds import KINDS
from approval.models import Analysis, Company, Design, Job, LoadRecord, RecordAnalysis, Rescreening, Revision


@pytest.fixture
def upload(db, sent, monkeypatch, django_capture_on_commit_callbacks):
    """Queues jobs of a company for a worker of two processes, and gives their ids."""
    monkeypatch.setitem(KINDS, "trial", Kind("builtins.id", "Trial", QUICK))
    monkeypatch.setattr(broker, "close_old_connections", lambda: None)
    sharing.report_processes("first", {QUICK: 2})

    def queue(company, count=1):
        with django_capture_on_commit_callbacks(execute=True):
            return [jobs.enqueue("trial", company).pk for _ in range(count)]

    return queue


def test_a_backlog_leaves_the_spare_process_to_another_company(upload, sent, company, other_company):
    backlog = upload(company, 6)
    running.claim(backlog[0])
    sweeper.sweep()
    assert sent == backlog[:2]
    other = upload(other_company)
    assert sent == backlog[:2] + other


def test_companies_with_backlogs_take_turns_and_leave_room_for_a_third(upload, sent, company, other_company):
    first, second = upload(company, 5), upload(other_company, 3)
    for job in sent:  # The list grows as the jobs end.
        broker.run_job(job)
        assert Job.objects.filter(status="queued").exclude(sent_at=None).count() <= 2
    assert sent == [first[0], first[1], second[0], first[2], second[1], first[3], second[2], first[4]]


def test_a_company_alone_gets_every_worker_that_still_reports(upload, sent, company, monkeypatch):
    sharing.report_processes("second", {QUICK: 3})
    sharing.report_processes("for long jobs", {"long": 8})
    backlog = upload(company, 9)
    assert sent == backlog[:5]

    monkeypatch.setattr(sharing, "REPORT_EVERY_SECONDS", 0)
    for job in backlog[:5]:
        broker.run_job(job)
    assert sent == backlog[:6]


def test_a_job_that_is_tried_again_waits_for_its_turn(upload, sent, company):
    failed = Job.objects.create(kind="trial", queue=QUICK, status="error", company=company)
    backlog = upload(company, 2)
    jobs.retry(failed)
    sweeper.sweep()
    assert sent == backlog
    broker.run_job(backlog[0])
    assert sent == [*backlog, failed.pk]


@pytest.mark.django_db(transaction=True)
def test_processes_that_choose_at_once_do_not_give_away_the_spare(company):
    sharing.report_processes("first", {QUICK: 2})
    Job.objects.bulk_create(Job(kind="assess", queue=QUICK, company=company) for _ in range(12))
    together = threading.Barrier(4)

    def choose(_):
        together.wait()
        try:
            return len(sharing.take_turns(QUICK))
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(choose, range(4))) == 2
    sharing.cache.delete(sharing.WORKERS)


def test_a_job_counts_for_the_company_whose_design_it_is_about(company, surveyor):
    revision = Revision(design=Design(company=company), uploaded_by=surveyor)
    record = RecordAnalysis(record=LoadRecord(revision=revision), requested_by=surveyor)
    for subject in (revision, Analysis(revision=revision, requested_by=surveyor), record):
        assert jobs.enqueue("analysis", subject).company == Company.objects.get()
    assert jobs.enqueue("rescreen", Rescreening(started_by=surveyor)).company is None


def test_mail_reports_and_verdicts_share_no_process():
    assert len({KINDS[name].queue for name in ("assess", "report", "mail", "analysis")}) == 4
    assert QUICK not in {KINDS["issue"].queue, KINDS["issue-extension"].queue, Kind("", "New kind").queue}
