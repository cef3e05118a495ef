"""Extending an approval after a recheck of class, edition and rating."""

import hashlib
import json

import pytest
from django.core import mail
from django.urls import reverse

from approval.models import Extension, User
from approval.workflow import approvals, decisions
from calcs.assessment.declared_stresses import carried_over
from calcs.design import parse_stored
from tests.designs import FAILING, INCOMPLETE, PASSING, api_url, settle, submitted
from tests.pdfs import Pdf
from tests.support import EXPECTED, example

FERRY = "ferry-cp-ia-2017"


@pytest.fixture
def ask(api, manufacturer, recheck_jobs):
    """`ask(revision, **particulars)` is the extension after its recheck, as the API gives it."""

    def asked(revision, name="Sister", **given):
        client, url = api(manufacturer), api_url(revision, "extensions/")
        response = client.post(url, {"name": name, **given}, format="json")
        assert response.status_code == 201, response.json()
        recheck_jobs()
        return client.get(f"{url}{response.json()['number']}/").json()

    return asked


def answer(client, revision, action, number=1, **body):
    return client.post(api_url(revision, f"extensions/{number}/{action}/"), body)


def test_a_granted_extension_has_a_certificate_that_the_public_page_knows(
    api, web, approve, ask, manufacturer, surveyor, run_jobs
):
    revision = approve()
    assert ask(revision, "Северный <i>полюс</i>", ice_class="IA")["status"] == "ready"
    url = api_url(revision, "extensions/1/certificate.pdf")
    assert api(manufacturer).get(url).status_code == 409
    assert f"{revision.approval}-E1" in web(surveyor).get(reverse("queue")).text
    run_jobs("mail")
    assert [letter.to for letter in mail.outbox if "its recheck" in letter.subject] == [[surveyor.email]]

    assert answer(api(surveyor), revision, "grant", remarks="Same castings.").json()["status"] == "granted"
    assert answer(api(surveyor), revision, "decline", reason="Too late.").status_code == 409
    run_jobs("issue-extension")
    pdf = Pdf(api(manufacturer).get(url).getvalue())
    assert pdf.has("Extended to Северный <i>полюс</i>")
    assert pdf.has("Ice class IA Super IA")
    assert pdf.has("Same castings.")
    assert json.loads(pdf.embedded("result.json"))["ice_class"] == "IA"
    public = web().post(
        revision.approval.verification_url, {"sha256": hashlib.sha256(pdf.content).hexdigest()}
    )
    assert f"This is the issued PDF of {revision.approval}-E1" in public.text
    assert "полюс" not in public.text


@pytest.mark.parametrize(
    ("particulars", "obstacle"),
    [
        ({"ice_class": "PC2", "rules": "ur-i3-2023", "contract_date": "2025-04-03"}, "blade.static"),
        ({"rules": "fsicr-2021", "contract_date": "2025-04-03"}, "blade.fatigue"),
        ({"speed_rpm": 260}, "blade.root"),
        ({"contract_date": "2025-04-03"}, "contracted on 2025-04-03"),
    ],
)
def test_a_ship_that_fails_the_recheck_cannot_be_granted(api, approve, ask, surveyor, particulars, obstacle):
    revision = approve(FERRY)
    extension = ask(revision, **particulars)
    assert extension["status"] == "unfit"
    assert obstacle in " ".join(extension["obstacles"])
    assert answer(api(surveyor), revision, "grant").status_code == 409


def test_declared_stresses_follow_the_forces(api, approve, ask, manufacturer):
    """The ferry's greatest declared stress is under the forward force, which differs by class."""
    revision = approve(FERRY)
    ask(revision, ice_class="IC")
    result = api(manufacturer).get(api_url(revision, "extensions/1/result/")).json()
    in_ic = 500 * 4.2 / (1 - 1.3 / 4.2) * 1.0 * 0.62 / 4
    ratio = in_ic / EXPECTED[FERRY]["values"]["load.forward_force"]
    [static] = [check for check in result["checks"] if check["id"] == "blade.static"]
    assert static["safety_factor"] == pytest.approx(383 / (279 * ratio), rel=1e-3)
    assert "declared-stresses-scaled" in [warning["code"] for warning in result["warnings"]]


def test_an_accepted_failure_is_no_obstacle_until_it_gets_worse(ask, manufacturer, surveyor, verifier):
    revision = submitted(manufacturer, changes={**FAILING, "propeller.speed_rpm": 200})
    for check in decisions.unmet_checks(revision):
        decisions.accept_check(surveyor, revision, check, "Proved by a test.")
    settle(revision, surveyor, verifier)
    assert ask(revision)["status"] == "ready"
    assert "pins.ice" in " ".join(ask(revision, speed_rpm=320)["obstacles"])


def test_an_accepted_incomplete_check_does_not_reach_a_harder_ship(ask, manufacturer, surveyor, verifier):
    revision = submitted(manufacturer, changes={**INCOMPLETE, "ice_class": "IA"})
    for check in decisions.unmet_checks(revision):
        decisions.accept_check(surveyor, revision, check, "Proved by a test.")
    settle(revision, surveyor, verifier)
    assert ask(revision)["status"] == ask(revision, ice_class="IB")["status"] == "ready"
    for harder in ({"ice_class": "IA Super"}, {"speed_rpm": 205}, {"thrust_kn": 345}):
        assert "pins.ice" in " ".join(ask(revision, **harder)["obstacles"])


@pytest.mark.parametrize(
    ("changes", "given", "places"),
    [
        ({}, {"imo_number": "1234568", "speed_rpm": -1}, ["imo_number", "speed_rpm"]),
        ({}, {"name": "Sister", "ice_class": "PC4"}, ["ice_class"]),
        ({}, {"ice_class": "IA"}, ["name"]),
        ({}, {"name": "Sister", "rules": "fsicr-2017"}, ["contract_date"]),
        ({"contract_date": "2015-01-01"}, {"name": "Sister"}, ["contract_date"]),
        ({}, {"name": "Sister", "power_kw": 4000}, ["thrust_kn"]),
        ({}, {"name": "Sister", "diameter_m": 3.1}, ["diameter_m"]),
        ({"propeller.bollard_thrust_kn": 380}, {"name": "Sister", "thrust_kn": 400}, ["thrust_kn"]),
        ({"mechanism.holding_torque_knm": 5}, {"name": "Sister", "speed_rpm": 220}, ["speed_rpm"]),
        (
            {"blade.declared_stresses.fatigue_points.0.mean_mpa": 30},
            {"name": "Sister", "speed_rpm": 220},
            ["speed_rpm"],
        ),
    ],
)
def test_a_request_that_cannot_be_rechecked_is_refused(api, approve, manufacturer, changes, given, places):
    revision = approve(PASSING, changes)
    response = api(manufacturer).post(api_url(revision, "extensions/"), given, format="json")
    assert response.status_code == 400
    assert sorted(fault["place"] for fault in response.json()["faults"]) == places
    assert not revision.approval.extensions.exists()


def test_a_ship_is_covered_once_unless_it_was_declined(api, approve, ask, manufacturer, surveyor):
    revision = approve()
    ask(revision)
    for ship in ({"name": "Sister"}, {"name": "Renamed", "imo_number": "IMO 9074729"}):
        assert api(manufacturer).post(api_url(revision, "extensions/"), ship).status_code == 409
    assert answer(api(surveyor), revision, "decline", reason="Another hull form.").status_code == 200
    assert ask(revision)["reference"] == f"{revision.approval}-E2"


def test_only_an_approval_that_stands_is_extended(api, approve, ask, manufacturer, surveyor):
    revision = approve()
    ask(revision)
    approvals.revoke(surveyor, revision, "A blade broke.")
    assert answer(api(surveyor), revision, "grant").status_code == 409
    for unfit in (revision, submitted(manufacturer)):
        assert api(manufacturer).post(api_url(unfit, "extensions/"), {"name": "Third"}).status_code == 409


def test_the_page_keeps_what_was_typed_and_then_shows_the_recheck(web, approve, manufacturer, recheck_jobs):
    client, url = web(manufacturer), approve(FERRY).url("extensions")
    form = {"name": "<b>Sister</b>", "ice_class": "IA", "rules": "fsicr-2021", "contract_date": "2025-04-03"}
    refused = client.post(url, form | {"imo_number": "12"})
    assert (refused.status_code, "has seven digits" in refused.text) == (400, True)
    assert "&lt;b&gt;Sister" in refused.text
    page = client.post(url, form).url
    assert "updates automatically" in client.get(page).text
    recheck_jobs()
    text = client.get(page).text
    assert "cannot be extended to this ship" in text
    assert "<b>Sister" not in text + client.get(url).text


def test_an_older_edition_is_no_way_to_a_class_that_was_refused(api, approve, ask, surveyor):
    ferry, terms = parse_stored(example(FERRY)), {"rules": "fsicr-2021", "ice_class": "IB"}
    stresses = carried_over(ferry, ferry.changed(terms)).to_dict()["blade"]["declared_stresses"]
    revision = approve(FERRY, terms | {"blade.declared_stresses": stresses})
    assert revision.verdict_text == "pass"
    assert ask(revision, ice_class="IA")["status"] == "unfit"
    extension = ask(revision, ice_class="IA", rules="fsicr-2017", contract_date="2020-01-01")
    assert extension["status"] == "unfit"
    assert "(blade.fatigue): exempt, 1." in extension["obstacles"][0]
    assert extension["obstacles"][1].startswith("New serious warning: The blade is exempt")


def test_an_accepted_warning_does_not_reach_a_ship_for_which_it_is_worse(approve, ask):
    revision = approve(FERRY)
    assert ask(revision)["status"] == "ready"
    obstacles = " ".join(ask(revision, ice_class="IA Super")["obstacles"])
    assert "blade.fatigue" in obstacles
    assert "A serious warning is not the same" in obstacles


def test_a_ships_contract_date_cannot_be_dropped_or_contradicted(approve, ask):
    revision = approve(FERRY, {"contract_date": "2020-01-01"})
    hull = {"yard": "Yard", "hull_number": "7"}
    assert ask(revision, **hull, contract_date="2025-04-03")["status"] == "unfit"
    assert "E1 gave the contract date 2025-04-03" in ask(revision, "Renamed", **hull)["obstacles"][0]
    assert ask(revision, **hull, contract_date="2020-04-03")["status"] == "ready"
    first_ship = ask(
        revision, imo_number="9074729", ice_class="IC", rules="fsicr-2010", contract_date="2015-01-01"
    )
    assert "Revision 1 gave the contract date 2020-01-01" in first_ship["obstacles"][-1]


def test_a_request_that_an_earlier_release_found_ready_is_judged_again(
    api, approve, ask, surveyor, monkeypatch
):
    revision = approve()
    with monkeypatch.context() as patch:
        patch.setattr("approval.workflow.extension_terms._why_date_is_needed", lambda *_: "")
        assert ask(revision, rules="fsicr-2017")["status"] == "ready"
    assert "contract date is needed" in answer(api(surveyor), revision, "grant").json()["reasons"][0]


def test_nobody_grants_their_own_request_or_design(
    api, web, approve, manufacturer, surveyor, verifier, recheck_jobs
):
    revision = approve()
    api(surveyor).post(api_url(revision, "extensions/"), {"name": "Sister"})
    recheck_jobs()
    User.objects.filter(pk=manufacturer.pk).update(role="surveyor", company=None)
    manufacturer.refresh_from_db()
    page = Extension.objects.get().get_absolute_url()
    for interested in (surveyor, manufacturer):
        assert answer(api(interested), revision, "grant").status_code == 403
        assert "Grant and issue" not in web(interested).get(page).text
    assert f'data-confirm="Extend {revision.approval} to Sister' in web(verifier).get(page).text
    assert answer(api(verifier), revision, "grant").status_code == 200
