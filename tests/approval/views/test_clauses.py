"""The register of clauses: on the command line, in the API, on pages and in the report."""

import json
import subprocess
import sys
from datetime import UTC, datetime

import jsonschema
import pytest

import calcs
from approval.api.schema import COMPONENTS
from approval.cli import main
from approval.reports import ReportSource, render_report, wording
from approval.reports.blocks import Table
from approval.reports.chapters import basis, clauses
from approval.reports.source import Case, Issue
from calcs.design.names import EDITION_IDS
from calcs.editions import EDITIONS
from tests.crawling import visit
from tests.designs import FAILING, PASSING, api_url, draft
from tests.pdfs import Pdf
from tests.support import ROOT, example

READ = ("fsicr-2021", "ur-i3-2023")
OPEN_WATER, NOT_READ = "rules for open water", "The text of this edition was not read"


def command(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(["clauses", *words])
    return (stop.value.code, *capsys.readouterr())


@pytest.mark.parametrize("edition", EDITION_IDS)
def test_command_api_and_page_give_every_row_and_say_whether_the_text_was_read(
    edition, capsys, api, web, manufacturer
):
    code, out, _ = command(capsys, edition, "--json")
    listing = json.loads(out)
    assert code == 0
    assert listing == api(manufacturer).get(f"/api/v1/rules/{edition}/clauses/").json()
    jsonschema.validate(listing, COMPONENTS["Register"])
    titles = [row.title for row in EDITIONS[edition].register]
    assert [row["title"] for row in listing["clauses"]] == titles
    assert {row["clause"] is None for row in listing["clauses"]} == {edition not in READ}

    page = visit(web(manufacturer), f"/rules/{edition}/").page.text
    assert [title for title in titles if title not in page] == []
    for text in (page, " ".join(command(capsys, edition)[1].split()), " ".join(listing["notes"])):
        assert (OPEN_WATER in text, NOT_READ in text) == (True, edition not in READ)


def test_a_wrong_edition_names_the_choices(capsys):
    code, out, error = command(capsys, "fsicr-1999")
    assert (code, out) == (2, "")
    assert all(edition in error for edition in EDITION_IDS)


def test_the_command_needs_no_django():
    code = "import sys, approval.cli.clauses; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_a_result_leads_to_its_clauses_and_they_lead_to_its_checks(api, web, manufacturer):
    revision = draft(manufacturer, changes=FAILING)
    jsonschema.validate(api(manufacturer).get(api_url(revision, "result/")).json(), COMPONENTS["Result"])
    client, address = web(manufacturer), revision.get_absolute_url()
    result, outcomes = visit(client, address).page, visit(client, f"{address}clauses/").page
    assert {f"{address}clauses/", "/rules/fsicr-2021/"} <= set(result.links)
    targets = {link.partition("#")[2] for link in outcomes.links if link.startswith(f"{address}#")}
    assert {"check-pins.ice", "value-load.backward_force"} <= targets
    assert targets <= {attributes.get("id") for _, attributes in result.elements}
    assert OPEN_WATER in outcomes.text


@pytest.mark.parametrize("edition", ["fsicr-2021", "fsicr-2017"])
def test_the_report_names_the_check_that_fails_a_clause(edition):
    design = calcs.parse_design(example(PASSING, FAILING | {"rules": edition}))
    result = calcs.assess(design, fe=False).to_dict()
    notes, table = clauses.chapter(ReportSource(design, result)).blocks[:2]
    assert (OPEN_WATER in notes.text, NOT_READ in notes.text) == (True, edition not in READ)
    assert isinstance(table, Table)
    assert ("Clause" in table.head) == (edition in READ)
    failed = [row[-1] for row in table.rows if row[-2].text == "Fail"]
    assert failed
    assert all(remark.startswith("Not met: Shear pins") for remark in failed)

    del result["clauses"]
    assert clauses.chapter(ReportSource(design, result)) is None


@pytest.mark.parametrize("left", ["not_described", "surveyor"])
def test_a_clause_that_is_checked_in_part_does_not_read_as_passed(left):
    row = {"outcome": "pass", "not_described": [], "surveyor": []}
    assert wording.outcome(row).text == "Pass"
    assert wording.outcome(row | {left: ["Seals"]}).text == "Pass in part"
    assert wording.outcome(row | {left: ["Seals"], "outcome": "fail"}).text == "Fail"


def test_long_lists_and_serious_warnings_leave_the_first_page_one_page(monkeypatch):
    design = calcs.parse_design(
        example("open-cp-pc4", {"rules": "ur-i3-2007", "installation.icebreaker": None})
    )
    result = calcs.assess(design, fe=False).to_dict()
    result["not_assessed"] += [
        f"Part {number} of the shaft line, elongation (not described)" for number in range(60)
    ]
    result["warnings"] = [{"code": "long", "level": "serious", "text": "A long warning. " * 20}] * 3
    monkeypatch.setattr("approval.reports.document.CHAPTERS", [basis.chapter])
    now = datetime.now(UTC)
    issue = Issue("IP-1", "approved", "One", now, "Another", now, "https://society.example/verify/1/")
    pdf = Pdf(render_report(ReportSource(design, result, case=Case("1", 1, "Maker"), issue=issue)))
    for text in (
        "assumed to be without the Icebreaker notation",
        "Left to the surveyor",
        "Not described",
        OPEN_WATER,
    ):
        assert pdf.has(text, page=1)
    assert pdf.has("Contents", page=2)
    assert not pdf.has("Part 59 of", page=1)
    assert pdf.has("Part 59 of")
