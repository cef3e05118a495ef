from datetime import timedelta

from django.core.files.storage import default_storage
from django.db.models import SET_NULL
from django.utils import timezone

from approval.backup.integrity import find_faults
from approval.models import DraftReport, IdempotentRequest, IssuedReport, Job, Permanent
from approval.operations.pruning import prune
from tests.designs import api_url, settle, submitted


def test_only_what_is_old_and_can_be_done_without_is_pruned(
    api, manufacturer, surveyor, verifier, run_jobs, monkeypatch, settings
):
    monkeypatch.setattr("approval.workflow.reports.render_report", lambda _: b"%PDF")
    client, waiting = api(manufacturer), submitted(manufacturer)
    approved = settle(submitted(manufacturer), surveyor, verifier)
    client.get(api_url(waiting, "report.pdf"))
    run_jobs("report", "issue")
    old_draft, shown = DraftReport.objects.get(), [client.get(api_url(r)).json() for r in (waiting, approved)]
    for kind, status in [("mail", "error"), ("issue", "error"), ("assess", "running")]:
        Job.objects.create(kind=kind, queue="quick", status=status)
    IdempotentRequest.objects.create(user=manufacturer, key="old")
    long_ago = timezone.now() - timedelta(days=31)
    Job.objects.update(created_at=long_ago, finished_at=long_ago)
    DraftReport.objects.update(created_at=long_ago)
    IdempotentRequest.objects.update(created_at=long_ago)
    IdempotentRequest.objects.create(user=manufacturer, key="new")
    recent = Job.objects.create(kind="mail", queue="quick", status="done", finished_at=timezone.now())
    unfinished = {*Job.objects.filter(status__in=("queued", "running"))}

    settings.KEEP_DAYS = 0
    prune()
    assert DraftReport.objects.exists()
    settings.KEEP_DAYS = 30
    prune()
    assert (DraftReport.objects.count(), default_storage.exists(old_draft.file.name)) == (0, False)
    assert [row.key for row in IdempotentRequest.objects.all()] == ["new"]
    assert {*Job.objects.all()} == {recent, Job.objects.get(kind="issue", status="error"), *unfinished}
    assert [client.get(api_url(r)).json() for r in (waiting, approved)] == shown
    assert IssuedReport.objects.exists()
    assert list(find_faults()) == []

    assert client.get(api_url(waiting, "report.pdf")).status_code == 202
    run_jobs("report")
    prune()
    assert client.get(api_url(waiting, "report.pdf")).status_code == 200


def test_every_row_can_let_go_of_its_job():
    links = [
        link for link in Job._meta.get_fields(include_hidden=True) if link.auto_created and link.is_relation
    ]
    assert links
    for link in links:
        assert link.on_delete is SET_NULL, link
        assert (
            not issubclass(link.related_model, Permanent) or link.field.name in link.related_model.changeable
        )
