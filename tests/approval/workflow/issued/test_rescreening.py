"""Rechecking all standing approvals against one edition."""

import io

import pytest
from openpyxl import load_workbook

from approval.models import Approval, AuditEvent, Job, Revision, Run
from approval.workflow import approvals, decisions, extensions, rescreening
from tests.designs import INCOMPLETE, settle, submitted
from tests.support import EXPECTED

FERRY = "ferry-cp-ia-2017"


@pytest.fixture
def client(api, surveyor):
    return api(surveyor)


def start(client, edition="fsicr-2021"):
    response = client.post("/api/v1/rescreenings/", {"edition": edition})
    assert response.status_code == 201
    return f"/api/v1/rescreenings/{response.json()['id']}/"


def test_it_finds_the_blade_that_the_2017_error_let_through(
    client, web, approve, manufacturer, surveyor, recheck_jobs
):
    ferry = approve(FERRY, {"name": "=1+1 <b>ferry</b>"})
    approve()  # Already to the 2021 rules.
    approve("open-fp-pc2")
    approvals.revoke(surveyor, approve(FERRY), "A blade broke.")
    submitted(manufacturer, FERRY)
    untouched = [list(model.objects.values()) for model in (Approval, Revision, Run, AuditEvent)]

    url = start(client)
    progress = client.get(url).json()["progress"]
    assert (progress["status"], progress["done"], progress["total"]) == ("running", 0, 2)
    assert set(Job.objects.filter(kind="rescreen").values_list("queue", flat=True)) == {"long"}
    recheck_jobs()
    progress = client.get(url).json()["progress"]
    assert (progress["status"], progress["counts"]["worse"], progress["counts"]["none"]) == ("done", 1, 1)

    [finding] = client.get(f"{url}findings/").json()["results"]
    assert (finding["approval"], finding["effect"]) == (ferry.approval.number, "worse")
    assert (finding["verdict_before"], finding["verdict_after"]) == ("pass", "fail")
    [change] = [change for change in finding["changes"] if change["worse"]]
    assert (change["id"], change["before"]["status"]) == ("blade.fatigue", "exempt")
    assert change["after"]["safety_factor"] == pytest.approx(
        EXPECTED[FERRY]["checks"]["blade.fatigue"]["safety_factor"], rel=5e-3
    )
    assert [list(model.objects.values()) for model in (Approval, Revision, Run, AuditEvent)] == untouched

    book = load_workbook(io.BytesIO(client.get(f"{url}findings.xlsx").getvalue()))
    head, row = book["Designs"].iter_rows()
    cells = {title.value: cell for title, cell in zip(head, row, strict=True)}
    assert (cells["Name"].value, cells["Name"].data_type) == (ferry.name, "s")
    assert (cells["Verdict now"].value, cells["Note"].value) == ("fail", "Blade fatigue")
    assert "blade.fatigue" in [row[5] for row in book["Checks"].values]
    page = web(surveyor).get(url.removeprefix("/api/v1")).text
    assert "2 of 2 rechecked" in page
    assert "=1+1 &lt;b&gt;ferry" in page


@pytest.mark.parametrize(("edition", "effect"), [("fsicr-2021", "none"), ("fsicr-2017", "unchecked")])
def test_an_accepted_incomplete_check_says_nothing_of_another_edition(
    client, manufacturer, surveyor, verifier, recheck_jobs, edition, effect
):
    revision = submitted(manufacturer, changes=INCOMPLETE)
    for check in decisions.unmet_checks(revision):
        decisions.accept_check(surveyor, revision, check, "Proved by a test.")
    settle(revision, surveyor, verifier)
    url = start(client, edition)
    recheck_jobs()
    assert client.get(url).json()["progress"]["counts"][effect] == 1
    notes = [finding["note"] for finding in client.get(f"{url}findings/").json()["results"]]
    assert ("Shear pins" in "".join(notes)) == (effect == "unchecked")


def test_a_sister_ship_is_rechecked_in_its_own_class(client, approve, surveyor, recheck_jobs):
    revision = approve(FERRY)
    sister = extensions.request_extension(
        revision.uploaded_by, revision, {"name": "Sister", "ice_class": "IC"}
    )
    recheck_jobs()
    extensions.grant(surveyor, sister)
    url = start(client)
    recheck_jobs()
    found = client.get(f"{url}findings/").json()["results"]
    assert [(row["approval"], row["ice_class"], row["verdict_after"]) for row in found] == [
        (revision.approval.number, "IA", "fail"),
        (f"{revision.approval}-E1", "IC", "pass"),
    ]


def test_a_design_that_cannot_be_rechecked_is_listed_and_hides_no_other(
    client, approve, recheck_jobs, monkeypatch
):
    def failing_for_one(approved, *others, real=rescreening.recheck):
        return 1 / 0 if approved.propeller.ducted else real(approved, *others)

    monkeypatch.setattr(rescreening, "recheck", failing_for_one)
    approve(), approve(FERRY)
    url = start(client)
    recheck_jobs()
    assert [row["effect"] for row in client.get(f"{url}findings/").json()["results"]] == [
        "unchecked",
        "worse",
    ]


def test_a_stopped_rescreening_says_so_and_goes_on(client, approve, recheck_jobs, monkeypatch):
    monkeypatch.setattr(rescreening, "BATCH", 1)
    approve(), approve()
    url = start(client)
    assert client.post(f"{url}retry/").status_code == 409
    last = Job.objects.filter(kind="rescreen").latest("pk")
    Job.objects.filter(pk=last.pk).update(status=Job.Status.ERROR, error="The worker stopped.")
    recheck_jobs()
    progress = client.get(url).json()["progress"]
    assert (progress["status"], progress["done"], progress["error"]) == ("error", 1, "The worker stopped.")
    about = dict(load_workbook(io.BytesIO(client.get(f"{url}findings.xlsx").getvalue()))["About"].values)
    assert about["Waiting"] == 1
    assert client.post(f"{url}retry/").json()["progress"]["status"] == "running"
    recheck_jobs()
    assert client.get(url).json()["progress"]["status"] == "done"


def test_with_nothing_to_recheck_it_is_done_at_once(client):
    assert client.get(start(client, "ur-i3-2023")).json()["progress"]["status"] == "done"
    assert client.post("/api/v1/rescreenings/", {"edition": "fsicr-1999"}).status_code == 400
