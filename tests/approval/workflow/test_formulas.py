"""Unverified formulas are counted where it matters, and a society can record that it compared them."""

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from approval.models import FormulaComparison
from approval.reports.blocks import Table
from approval.reports.chapters import basis
from approval.workflow import formulas
from approval.workflow.report_sources import report_source, statement_of
from tests.designs import api_url, settle, submitted

FERRY = "ferry-cp-ia-2017"
ITEM = "Greatest backward blade force"


def line_of(listing):
    [line] = [each for each in listing["formulas"] if each["item"] == ITEM]
    return line


def test_the_count_and_the_list_are_where_an_edition_is_chosen_or_a_decision_made(
    web, manufacturer, surveyor, verifier
):
    revision, client = submitted(manufacturer, FERRY), web(surveyor)
    count = len(revision.run.result["unverified"])

    def shown(url, client=client):
        text = client.get(url).text
        return f"{count} unverified items under fsicr-2017" in text and f"; {ITEM};" in text

    assert f"{count} items are unverified" in client.get(revision.get_absolute_url()).text
    assert shown(revision.get_absolute_url())
    assert shown(revision.url("decide"))
    settle(revision, surveyor, verifier)
    # The ferry is the typical propeller of its editions.
    for url in (revision.url("extensions"), reverse("rescreenings"), reverse("clauses", args=["fsicr-2017"])):
        assert shown(url)
    assert shown(reverse("design-form"), web(manufacturer))


def test_later_reports_of_any_design_say_what_was_compared(api, manufacturer, outsider, surveyor, verifier):
    earlier, client = settle(submitted(manufacturer, FERRY), surveyor, verifier), api(surveyor)
    url = api_url(earlier, "formulas/")
    body = {"formula": line_of(client.get(url).json())["fingerprint"], "clause": "6.5.1.1"}
    assert client.post(url, body | {"clause": "."}).status_code == 400
    assert client.post(url, body | {"formula": "0" * 64}).status_code == 400
    made = client.post(url, body).json()
    assert client.post(url, body).status_code == 409

    later = settle(submitted(outsider, FERRY, {"propeller.speed_rpm": 131}), surveyor, verifier)
    assert client.delete(f"/api/v1/formula-comparisons/{made['id']}/").status_code == 204
    source = report_source(later, later.approval.statement)
    assert ITEM not in source.unverified
    [table] = [block for block in basis.unverified_items(source) if isinstance(block, Table)]
    assert table.rows[0][1].startswith("6.5.1.1 (Test surveyor, ")
    assert ITEM in report_source(earlier, earlier.approval.statement).unverified
    assert statement_of(later)["compared"] == []
    for change in (
        FormulaComparison.objects.all().delete,
        lambda: FormulaComparison.objects.update(clause="7"),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()


def test_the_record_lapses_when_the_formula_changes(manufacturer, surveyor):
    result = submitted(manufacturer, FERRY).run.result
    listed = formulas.unverified_in(result)
    formulas.record_comparisons(surveyor, listed, {line.formula.fingerprint: "6.5" for line in listed.lines})
    assert formulas.unverified_in(result).open == []
    force = result["values"]["load.backward_force"]
    force["formula"] = f"1.1 · {force['formula']}"
    changed = formulas.unverified_in(result)
    assert changed.open == [ITEM]
    assert [line.formula.item for line in changed.lines if line.other_form] == [ITEM]


def test_the_page_records_and_withdraws(api, web, manufacturer, surveyor):
    client, url = web(surveyor), reverse("edition-formulas", args=["fsicr-2017"])
    key = line_of(api(surveyor).get("/api/v1/rules/fsicr-2017/formulas/").json())["fingerprint"]
    assert client.post(url, {}).status_code == 400
    client.post(url, {key: "<b>6.5.1.1"})
    assert (
        "&lt;b&gt;6.5.1.1"
        in web(manufacturer).get(submitted(manufacturer, FERRY).url("revision-formulas")).text
    )
    client.post(url, {"withdraw": FormulaComparison.objects.get().pk})
    assert FormulaComparison.objects.get().withdrawn_by == surveyor
