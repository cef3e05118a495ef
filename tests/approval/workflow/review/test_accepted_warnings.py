"""A serious warning, or an edition that does not fit the contract date, blocks until it is justified."""

import pytest

from approval.models import AcceptedCheck, Decision, Revision
from approval.workflow.report_sources import report_source
from tests.designs import PASSING, settle, submitted

FERRY = "ferry-cp-ia-2017"
WHY = "The owner's contract names the earlier rules."


def accept(party, code, status=201, justification=WHY):
    return party.post("accepted-warnings/", status, warning=code, justification=justification)


def refusal(party):
    return " ".join(party.post("decision/", 409, outcome="approved")["reasons"])


def test_each_blocks_until_it_is_accepted_and_the_report_gets_the_reason(parties, manufacturer):
    revision = submitted(manufacturer, FERRY, {"contract_date": "2026-03-01"})
    maker, first, second = parties(revision)
    assert "erratum-2017" in refusal(first)
    accept(maker, "erratum-2017", 403)
    assert "1.34" in accept(first, "erratum-2017")["texts"][0]
    accept(first, "erratum-2017", 409)
    assert "contracted on 2026-03-01" in refusal(first)
    accept(first, "contract-date")
    first.delete("accepted-warnings/contract-date/")
    assert [each["warning"] for each in maker.get()["warnings_to_accept"]] == ["contract-date"]
    accept(first, "contract-date")
    first.post("decision/", outcome="approved")
    first.delete("accepted-warnings/contract-date/", 409)
    assert second.post("verify/")["state"] == "approved"
    case = report_source(revision, Revision.objects.get().approval.statement).case
    assert [(each.code, each.justification) for each in case.accepted_warnings] == [
        ("erratum-2017", WHY),
        ("contract-date", WHY),
    ]


@pytest.mark.parametrize("nothing", [".", "ok", "n/a", "-" * 40, "x" * 40, "1234567890", "\u200b" * 9])
def test_a_justification_without_words_is_none(parties, manufacturer, nothing):
    _, first, _ = parties(submitted(manufacturer, changes={"contract_date": "2015-01-01", "pins": None}))
    for reply in (
        accept(first, "contract-date", 400, nothing),
        first.post("accepted-checks/", 400, check="pins.ice", justification=nothing),
    ):
        assert reply["faults"][0]["place"] == "justification"


def test_a_stored_acceptance_without_words_does_not_count(parties, failing, surveyor):
    AcceptedCheck.objects.create(revision=failing, check_id="pins.ice", justification=".", surveyor=surveyor)
    assert "(pins.ice) fails and was accepted without a justification" in refusal(parties(failing)[1])


def test_a_warning_blocks_no_rejection_and_only_a_blocking_one_is_accepted(parties, manufacturer):
    _, first, second = parties(submitted(manufacturer, FERRY))
    assert accept(first, "contract-date", 400)["faults"][0]["place"] == "warning"
    first.post("decision/", outcome="rejected")
    assert second.post("verify/")["state"] == "rejected"


def test_a_proposal_from_before_the_upgrade_is_not_verified(parties, manufacturer, surveyor):
    revision = submitted(manufacturer, FERRY)
    Decision.objects.create(revision=revision, outcome="approved", decided_by=surveyor)
    Revision.objects.update(state="awaiting_verification")
    assert "erratum-2017" in parties(revision)[2].post("verify/", 409)["reasons"][0]


def test_neither_an_acceptance_nor_a_dropped_date_helps_the_next_revision(parties, manufacturer):
    earlier = submitted(manufacturer, changes={"contract_date": "2015-01-01"})
    accept(parties(earlier)[1], "contract-date")
    undated = submitted(manufacturer, design=earlier.design)
    assert "Revision 1 gave the contract date 2015-01-01" in refusal(parties(undated)[1])
    corrected = submitted(manufacturer, PASSING, {"contract_date": "2025-01-01"}, design=earlier.design)
    assert "contract-date" not in str(parties(corrected)[1].get()["warnings_to_accept"])


def test_a_ships_date_in_another_design_counts_and_makes_an_acceptance_stale(parties, manufacturer, outsider):
    revision = submitted(manufacturer, changes={"contract_date": "2015-01-01"})
    _, first, second = parties(revision)
    accept(first, "contract-date")
    submitted(outsider, changes={"contract_date": "2012-01-01"})
    first.post("decision/", outcome="approved")
    other = submitted(manufacturer, changes={"contract_date": "2012-01-01"})
    [reason] = second.post("verify/", 409)["reasons"]
    assert "has changed since it was accepted" in reason
    assert f"Design {other.design_id} gave the contract date 2012-01-01 for IMO 9074729" in reason
    second.post("send-back/", reason="Which date is right?")
    assert len(accept(first, "contract-date")["texts"]) == 2
    first.post("decision/", outcome="approved")


def test_the_pages_ask_for_the_reason_and_show_it(web, manufacturer, surveyor):
    revision, client = submitted(manufacturer, FERRY), web(surveyor)
    url = revision.url("accept-warning", "erratum-2017")
    for page in (revision.get_absolute_url(), revision.url("decide")):
        text = client.get(page).text
        assert url in text
        assert "gives no contract date" in text
    assert "safety factor of 1.34" in client.get(url).text
    assert client.post(url, {"justification": "."}).status_code == 400
    client.post(url, {"justification": "<b>Tested</b> in sea water."})
    assert "&lt;b&gt;Tested" in web(manufacturer).get(revision.get_absolute_url()).text
    client.post(revision.url("retract-warning", "erratum-2017"))
    assert not revision.accepted_warnings.exists()


def test_a_refused_sister_ship_does_not_come_back_as_a_design_without_its_date(
    parties, manufacturer, surveyor, verifier
):
    approved = settle(submitted(manufacturer, changes={"rules": "fsicr-2017"}), surveyor, verifier)
    parties(approved)[0].post(
        "extensions/", 201, imo_number="9074729", ice_class="IA", contract_date="2026-03-01"
    )
    again = submitted(manufacturer, changes={"rules": "fsicr-2017"})
    assert "-E1 gave the contract date 2026-03-01 for IMO 9074729" in refusal(parties(again)[1])
