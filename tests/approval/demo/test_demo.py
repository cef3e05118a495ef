import pytest

from approval.demo.loading import load_without_workers
from approval.demo.review import IN_REVIEW, find
from approval.models import Extension, Finding, LibraryMaterial, LoadRecord, Revision, State
from approval.workflow.audit import verify_log
from approval.workflow.comparison import compare


@pytest.mark.one_database
def test_the_demo_shows_a_design_in_each_state(db, web, monkeypatch, mailoutbox):
    for typesetter in ("workflow.reports.render_report", "reports.certificate.certificate_pdf"):
        monkeypatch.setattr(f"approval.{typesetter}", lambda *_: b"%PDF")  # Slow, and tested elsewhere.
    monkeypatch.setattr("approval.workflow.letters._made", lambda *_: (b"%PDF", ""))
    demo = load_without_workers()
    assert set(Revision.objects.values_list("state", flat=True)) >= set(State.values)
    assert list(Extension.objects.values_list("status", flat=True)) == ["granted", "ready", "unfit"]
    assert list(Finding.objects.values_list("verdict_after", flat=True)) == ["fail", "fail"]
    assert [material.standing for material in LibraryMaterial.objects.all()] == ["accepted", "not_accepted"]
    assert [(record.simulated, record.newest.status) for record in LoadRecord.objects.all()] == [
        (True, "done")
    ]
    changes = compare(find(IN_REVIEW), find(IN_REVIEW, 2))
    assert [row["after"]["reference"] for row in changes["documents"] if row["change"] != "unchanged"] == [
        "102-03 rev B"
    ]
    assert [kind["category"] for kind in changes["not_redrawn"]] == ["blade_drawing"]
    assert list(verify_log()) == []
    assert mailoutbox == []
    manufacturer, surveyor = web(demo.manufacturer), web(demo.surveyor)
    for revision in Revision.objects.filter(design__company=demo.manufacturer.company):
        assert manufacturer.get(revision.get_absolute_url()).status_code == 200
        assert surveyor.get(revision.get_absolute_url()).status_code == (404 if revision.is_draft else 200)
