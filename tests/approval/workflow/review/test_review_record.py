"""Confirmations: what carries over, what goes stale, and who sees them."""

import re
from dataclasses import replace

import pytest
from django.utils import timezone

from approval.models import Analysis, Audience
from approval.reports.chapters import review_record as chapter
from approval.workflow.approvals import issue_of
from approval.workflow.report_sources import report_source, statement_of
from tests.approval.routes.table import a_file
from tests.designs import PASSING, settle, submitted
from tests.support import example

CONFIRM = "review/confirmations/"
THICKNESS = "blade.root.thickness_mm"


def states(party):
    record = party.get("review/")
    return {row["key"]: row["stale_because"] or row["state"] for row in record["inputs"] + record["clauses"]}


@pytest.fixture
def drawing(parties, passing):
    return parties(passing)[0].send("documents/", file=a_file(b"A"), number="7", revision_letter="A")["id"]


def test_inputs_are_confirmed_singly_or_by_part_and_taken_back(parties, passing, drawing):
    surveyor = parties(passing)[1]
    surveyor.post(CONFIRM, 201, keys=["pins.material"], document=drawing)
    record = surveyor.post(CONFIRM, 201, keys=[THICKNESS], document=drawing, page=1, x=0.2, y=0.7)
    [row] = [row for row in record["inputs"] if row["key"] == THICKNESS]
    assert (row["value"], row["decisive"], row["state"], row["confirmation"]["y"]) == (
        130,
        False,
        "confirmed",
        0.7,
    )
    surveyor.post("review/take-back/", keys=["pins.material.kind"])
    confirmed = {key.rpartition(".")[2] for key, state in states(surveyor).items() if state == "confirmed"}
    assert confirmed == {"thickness_mm", "yield_mpa", "tensile_mpa", "elongation_percent", "charpy_j"}
    surveyor.post("review/take-back/", 409, keys=["pins.material.kind"])


@pytest.mark.parametrize(
    ("body", "place"),
    [({"keys": [THICKNESS, "bolt"]}, "keys"), ({"keys": []}, "keys"), ({"document": 999_999}, "document")],
)
def test_a_faulty_request_confirms_nothing(parties, passing, drawing, body, place):
    surveyor = parties(passing)[1]
    [fault] = surveyor.post(CONFIRM, 400, **{"keys": [THICKNESS], "document": drawing} | body)["faults"]
    assert fault["place"] == place
    surveyor.post(CONFIRM, 400, keys=[THICKNESS])
    assert set(states(surveyor).values()) == {"open"}


def test_a_confirmation_carries_over_until_its_value_or_document_changes(
    parties, passing, drawing, manufacturer
):
    surveyor = parties(passing)[1]
    surveyor.post(CONFIRM, 201, keys=["pins", "blade.sections", "clause:6.4.2"], document=drawing)
    surveyor.post(CONFIRM, 201, keys=["clause:6.6.3", "clause:6.6.4"])
    sections = example(PASSING)["blade"]["sections"]
    changes = {"pins.diameter_mm": 80, "blade.sections": sections[:6] + sections[7:]}
    later = submitted(manufacturer, changes=changes, design=passing.design)
    maker, returning, _ = parties(later)
    now = states(returning)
    assert now["pins.diameter_mm"] == "The value was 75 mm."
    assert now["pins.count"] == now["blade.sections.5.pitch_mm"] == now["clause:6.6.4"] == "confirmed"
    assert now["blade.sections.6.pitch_mm"] == "The table's rows have changed."
    assert now["clause:6.6.3"] == "The rules, the class or its checks have changed."

    maker.send("documents/", file=a_file(b"A"), number="7", revision_letter="A")
    assert states(returning)["pins.count"] == "confirmed"
    new = maker.send("documents/", file=a_file(b"B"), number="7", revision_letter="B")["id"]
    now = states(returning)
    assert now["pins.count"] == now["clause:6.4.2"] == "7 rev A was replaced by 7 rev B."
    returning.post(CONFIRM, 400, keys=["pins"], document=drawing)
    returning.post(CONFIRM, 201, keys=["pins"], document=new)
    assert states(returning)["pins.diameter_mm"] == states(surveyor)["pins.diameter_mm"] == "confirmed"
    surveyor.post(CONFIRM, 409, keys=["bolts"], document=drawing)


def test_decisive_inputs_come_first_and_warn_at_the_decision(parties, passing, web, surveyor, verifier):
    found = [
        {"key": key, "value": value, "declared": declared, "limits": [{"text": "Near."}]}
        for key, value, declared in ((THICKNESS, 130, True), ("propeller.bollard_thrust_kn", 375, False))
    ]
    Analysis.objects.create(
        revision=passing,
        kind="decisive-inputs",
        audience=Audience.BOTH,
        engine_version=passing.run.engine_version,
        result={"inputs": [row | {"label": "", "unit": ""} for row in found]},
        finished_at=timezone.now(),
    )
    inputs = parties(passing)[1].get("review/")["inputs"]
    assert [row["key"] for row in inputs if row["decisive"]] == [row["key"] for row in inputs[:2]]
    assert [(row["value"], row["declared"]) for row in inputs[:2]] == [(130, True), (375, False)]
    assert 'data-sketch="blade.root"' in web(surveyor).get(passing.url("review")).text
    warning = "root thickness</a> is open"
    assert warning in web(surveyor).get(passing.url("decide")).text
    assert (
        parties(passing)[1].client.post(passing.url("api-decision"), {"outcome": "rejected"}).status_code
        < 300
    )
    assert warning in web(verifier).get(passing.get_absolute_url()).text


def test_the_manufacturer_sees_nothing_of_the_record_until_it_is_issued(
    parties, passing, drawing, web, manufacturer, surveyor, verifier, post_box
):
    maker, first, _ = parties(passing)
    browser = web(manufacturer)

    def all_that_is_shown():
        pages = [passing.url(name) for name in ("revision", "review", "revision-inputs", "submission")]
        pages.append(f"/designs/{passing.design_id}/timeline/")
        texts = [
            re.sub(r"\b[A-Za-z0-9]{64}\b", "", browser.get(page).text) for page in pages
        ]  # Less the CSRF token.
        return (
            [re.sub(r"(under )?\d+ min", "", text) for text in texts],
            maker.get(),
            maker.get("timeline/"),
            statement_of(passing),
        )

    post_box()
    before = all_that_is_shown()
    first.post(CONFIRM, 201, keys=["bolts", "clause:6.6.3"], document=drawing, page=1)
    first.post("review/take-back/", keys=["bolts.count"])
    assert all_that_is_shown() == before
    assert post_box() == []
    maker.get("review/", 403)

    settle(passing, surveyor, verifier)
    assert states(maker)["bolts.preload_kn"] == "confirmed"
    source = report_source(passing, passing.approval.statement)
    assert chapter.chapter(source) is None
    blocks = chapter.chapter(replace(source, issue=issue_of(passing.approval))).blocks
    rows = {row[0]: row for block in blocks for row in getattr(block, "rows", ())}
    assert rows["Blade bolts"][1:] == ["10 of 11", f"7 rev A\nTest surveyor, {timezone.localdate()}"]
    assert rows["Clauses left to the surveyor"][1:] == ["1", "0", "3"]
