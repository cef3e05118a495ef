"""Results that release 0.1.0 stored, for designs that a later engine judges otherwise."""

import io
import json
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from openpyxl import load_workbook

import calcs
from approval.jobs import run_pending
from approval.models import Extension, State
from approval.workflow import decisions, extensions, submissions
from approval.workflow.designs import create_design
from approval.workflow.states import Conflict
from approval.workflow.uploads import read_upload
from calcs.errors import InputError
from tests.designs import api_url, settle
from tests.support import ROOT, case

# What 0.1.0 gave for these cases without finite elements, cut down to what a comparison reads.
RELEASED = json.loads((ROOT / "tests/data/results-0.1.0.json").read_text())
# 0.1.0 did not know this key.
CHANGES = {"icebreaker": {"installation.icebreaker": None}}


def released_result(name):
    keys = ("id", "status", "safety_factor", "required")
    checks = [dict(zip(keys, row, strict=True), title=row[0]) for row in RELEASED[name]["checks"]]
    checks = [check | {"steps": [], "inputs": [], "formula": None} for check in checks]
    warnings = [warning | {"text": warning["code"]} for warning in RELEASED[name]["warnings"]]
    rest = {"values": {}, "governing": None, "unverified": []}
    return RELEASED[name] | {"checks": checks, "warnings": warnings} | rest


def before_the_upgrade():
    return patch("approval.workflow.earlier_results.VERSION", "0.1.0")


@pytest.fixture(autouse=True)
def without_finite_elements(monkeypatch):
    monkeypatch.setattr("calcs.assess", partial(calcs.assess, fe=False))


@pytest.fixture
def submitted(manufacturer, surveyor):
    def submit(name):
        content = json.dumps(case(name, CHANGES.get(name))).encode()
        revision = create_design(manufacturer, read_upload(manufacturer, content, "design.json"))
        released = SimpleNamespace(to_dict=lambda: released_result(name), artifacts={})
        with patch("calcs.assess", return_value=released):
            run_pending("assess")
        submissions.submit(manufacturer, revision)
        revision.refresh_from_db()
        for check in decisions.unmet_checks(revision):  # One case declares no blade stresses.
            decisions.accept_check(surveyor, revision, check, "Proved by a test.")
        return revision

    return submit


@pytest.fixture
def approved(submitted, surveyor, verifier):
    def approve(name):
        with before_the_upgrade():
            return settle(submitted(name), surveyor, verifier)

    return approve


def ready_sister(revision):
    sister = extensions.request_extension(revision.uploaded_by, revision, {"name": "Sister"})
    with patch("approval.workflow.extensions.recheck", return_value=revision.run.result):
        run_pending("recheck-extension")
    return sister


def rescreened(client, edition="own"):
    url = f"/api/v1/rescreenings/{client.post('/api/v1/rescreenings/', {'edition': edition}).json()['id']}/"
    run_pending("rescreen")
    return url


def outstanding(client):
    return client.get("/api/v1/rescreenings/outstanding/").json()["approvals"]


def test_one_rescreening_finds_what_the_earlier_engine_let_through(api, web, surveyor, approved, approve):
    client, pages = api(surveyor), web(surveyor)
    earlier = [approved(name) for name in ("icebreaker", "not-submerged", "bolt-fatigue")]
    with before_the_upgrade():
        extensions.grant(surveyor, ready_sister(earlier[1]))
    current = approve("ferry-cp-ia-2017")  # It would fail under any later edition.
    extensions.grant(surveyor, ready_sister(current))
    numbers = [*(revision.approval.number for revision in earlier), f"{earlier[1].approval}-E1"]
    assert outstanding(client) == numbers
    assert "4 approvals have not been re-screened" in pages.get("/rescreenings/").text

    url = rescreened(client)
    progress = client.get(url).json()["progress"]
    assert (progress["total"], progress["counts"]["worse"], progress["counts"]["none"]) == (6, 3, 2)
    assert (progress["new_verdicts"], progress["new_warnings"]) == (3, 1)
    warned, shallow, bolts, sister = client.get(f"{url}findings/").json()["results"]
    assert (warned["effect"], warned["verdict_after"]) == ("status", "incomplete")
    assert ["Icebreaker notation" in text for text in warned["new_warnings"]] == [True]
    for finding, check, new in (
        (shallow, "propeller.submersion", True),
        (sister, "propeller.submersion", True),
        (bolts, "bolts.fatigue", False),
    ):
        assert (finding["verdict_before"], finding["verdict_after"]) == ("pass", "fail")
        assert (check, new) in [(each["id"], each["new"]) for each in finding["changes"] if each["worse"]]

    page = pages.get(url.removeprefix("/api/v1")).text
    assert all(text in page for text in ("their own editions", "new check", "New serious warning: The ship"))
    book = load_workbook(io.BytesIO(client.get(f"{url}findings.xlsx").getvalue()))
    assert list(book["Designs"].values)[-1][-1].startswith("New serious warning")
    assert outstanding(client) == []
    assert "not been re-screened" not in pages.get("/rescreenings/").text


def test_only_this_engine_under_the_own_edition_counts_as_rescreened(api, surveyor, approved):
    client, number = api(surveyor), approved("bolt-fatigue").approval.number
    rescreened(client, "ur-i3-2007")
    with patch("approval.workflow.rescreening.VERSION", "0.1.0"):
        rescreened(client)
    client.post("/api/v1/rescreenings/", {"edition": "ur-i3-2023"})
    assert outstanding(client) == [number]
    run_pending("rescreen")
    assert outstanding(client) == []


@pytest.mark.parametrize(
    ("error", "reason"),
    [(InputError.at("bolts.count", "is too small"), "bolts.count"), (ZeroDivisionError(), "internal error")],
)
def test_a_design_that_the_engine_cannot_assess_is_a_finding_and_is_not_approved(
    api, surveyor, approved, submitted, error, reason
):
    client, _, waiting = api(surveyor), approved("bolt-fatigue"), submitted("bolt-fatigue")
    with patch("calcs.assess", side_effect=error):
        [finding] = client.get(f"{rescreened(client)}findings/").json()["results"]
        refusal = client.post(api_url(waiting, "decision/"), {"outcome": "approved"})
    assert (finding["effect"], finding["verdict_after"], refusal.status_code) == ("unchecked", "", 409)
    assert reason in finding["note"]
    assert reason in refusal.json()["reasons"][0]


@pytest.mark.parametrize(
    ("name", "reason"), [("bolt-fatigue", "(bolts.fatigue): fail"), ("icebreaker", "New serious warning")]
)
def test_an_outdated_pass_can_be_rejected_but_not_approved(
    api, web, surveyor, verifier, submitted, name, reason
):
    revision = submitted(name)
    page = web(surveyor).get(revision.url("decide")).text
    assert "This result is from Iceprop 0.1.0" in page
    assert "no outcome for each clause" in web(surveyor).get(revision.url("revision-clauses")).text
    refusal = api(surveyor).post(api_url(revision, "decision/"), {"outcome": "approved"})
    assert refusal.status_code == 409
    assert reason in refusal.json()["detail"]
    assert settle(revision, surveyor, verifier, "rejected").state == State.REJECTED


def test_an_approval_proposed_before_the_upgrade_is_not_verified(surveyor, verifier, submitted):
    revision = submitted("not-submerged")
    with before_the_upgrade():
        decisions.decide(surveyor, revision, "approved")
    with pytest.raises(Conflict, match=r"propeller\.submersion"):
        decisions.verify(verifier, revision)


def test_an_extension_rechecked_before_the_upgrade_is_not_granted(surveyor, approved):
    sister = ready_sister(approved("not-submerged"))
    with pytest.raises(Conflict, match=r"propeller\.submersion"):
        extensions.grant(surveyor, sister)
    assert Extension.objects.get().status == "ready"
