"""A backup knows nothing of what was issued after it, so a restore must not give those numbers again."""

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.utils import timezone

from approval.cli import main
from approval.models import Approval, Extension, Revision
from approval.workflow import decisions, extensions
from approval.workflow.states import Conflict
from tests.designs import api_url, draft, settle, submitted

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def iceprop(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return ended.value.code, "".join(capsys.readouterr())

    return run


def test_no_number_is_given_twice(iceprop, api, web, manufacturer, surveyor, verifier, tmp_path):
    def sister(name):
        return extensions.request_extension(manufacturer, Revision.objects.get(pk=first.pk), {"name": name})

    year, archive = timezone.localdate().year, tmp_path / "backup.zip"
    first = settle(submitted(manufacturer), surveyor, verifier)
    pending = sister("First sister")
    waiting = submitted(manufacturer)
    decisions.decide(surveyor, waiting, "rejected", "Too thin")
    assert iceprop("backup", archive)[0] == 0
    assert str(sister("Lost sister")) == f"IP-{year}-0001-E2"
    call_command("flush", interactive=False)

    status, said = iceprop("restore", archive)
    assert status == 0
    for fact in (f"goes back to {timezone.localdate()}", f"IP-{year}-0001", "revoke", "iceprop numbering"):
        assert fact in said
    refused = api(verifier).post(api_url(waiting, "verify/"))
    assert (refused.status_code, "restored from a backup" in refused.json()["detail"]) == (409, True)
    assert (Approval.objects.count(), Revision.objects.get(pk=waiting.pk).state) == (
        1,
        "awaiting_verification",
    )
    with pytest.raises(Conflict, match="restored from a backup"):
        sister("New sister")
    Extension.objects.update(status="ready", result=first.run.result)
    with pytest.raises(Conflict, match="restored from a backup"):
        extensions.grant(verifier, Extension.objects.get(pk=pending.pk))
    public = first.approval.verification_url
    assert "restored from a backup" in web().get(public).text

    for arguments, complaint in {
        ("--next", 1, "--next-extension", 3): "2 or more",
        ("--next", 5): "--next-extension",
        ("--next-extension", 3): "--next",
        ("--nothing-lost", "--next", 5): "--nothing-lost",
    }.items():
        status, said = iceprop("numbering", *arguments)
        assert (status, complaint in said) == (2, True), said
    assert "Nothing is issued" in iceprop("numbering")[1]

    assert f"IP-{year}-0005" in iceprop("numbering", "--next", 5, "--next-extension", 3)[1]
    assert api(verifier).post(api_url(waiting, "verify/")).status_code == 200
    assert Approval.objects.latest("pk").number == f"IP-{year}-0005"
    assert [sister(name).number for name in ("New sister", "Another")] == [3, 4]
    assert "restored from a backup" not in web().get(public).text
    later = settle(submitted(manufacturer), surveyor, verifier)
    assert extensions.request_extension(manufacturer, later, {"name": "Its first"}).number == 1


def test_a_report_that_was_queued_waits_and_a_move_loses_no_number(
    iceprop, manufacturer, surveyor, verifier, run_jobs, monkeypatch, tmp_path
):
    monkeypatch.setattr("approval.workflow.reports.render_report", lambda _: b"%PDF")
    approval = settle(submitted(manufacturer), surveyor, verifier).approval
    iceprop("backup", tmp_path / "move.zip")
    call_command("flush", interactive=False)
    iceprop("restore", tmp_path / "move.zip")
    run_jobs("issue")
    assert not approval.reports.exists()

    assert "-0002" in iceprop("numbering", "--nothing-lost")[1]
    run_jobs("issue")
    assert approval.reports.exists()


def test_a_backup_names_each_damaged_file(iceprop, manufacturer, tmp_path):
    altered, unreadable = (draft(manufacturer).file.name for _ in range(2))
    default_storage.delete(altered)
    default_storage.save(altered, ContentFile(b"{}"))
    default_storage.delete(unreadable)
    default_storage.save(f"{unreadable}/a folder in its place", ContentFile(b""))

    status, said = iceprop("backup", tmp_path / "backup.zip")
    assert status == 1
    assert f"{altered} does not match its hash" in said
    assert f"{unreadable} cannot be read" in said
