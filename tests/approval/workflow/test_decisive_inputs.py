"""The decisive inputs follow the verdict, and are shown wherever the result is."""

import json
from functools import partial

import pytest

from approval.cli import main
from approval.reports.blocks import Table
from approval.reports.chapters import summary
from approval.workflow.report_sources import report_source, statement_of
from calcs.advice import decisive
from tests.designs import api_url, draft, submitted
from tests.support import example_path

NEAR = "open-fp-pc2"
LABEL, KEY = "Blade, root section: root thickness", "blade.root.thickness_mm"


@pytest.fixture(autouse=True)
def _without_finite_elements(monkeypatch):
    monkeypatch.setattr(decisive, "decisive_inputs", partial(decisive.decisive_inputs, fe=False))


def test_they_follow_the_verdict_onto_pages_api_and_report(
    settings, web, api, manufacturer, surveyor, run_jobs
):
    settings.FIND_DECISIVE_INPUTS = True
    revision, client = submitted(manufacturer, NEAR), web(surveyor)
    early = api(surveyor).get(api_url(revision)).json()
    assert (early["verdict"], early["decisive_inputs"]) == ("pass", None)
    assert "searching for the inputs" in client.get(revision.get_absolute_url()).text
    run_jobs("analysis")
    for url in (revision.get_absolute_url(), revision.url("decide")):
        assert LABEL in client.get(url).text
    inputs = {entry["key"]: entry for entry in api(surveyor).get(api_url(revision)).json()["decisive_inputs"]}
    assert [inputs[KEY][name] for name in ("label", "value", "unit")] == [LABEL, 275, "mm"]
    blocks = summary.chapter(report_source(revision, statement_of(revision))).blocks
    assert any(row[0] == LABEL for block in blocks if isinstance(block, Table) for row in block.rows)


def test_a_revision_without_them_gets_them_on_request(web, manufacturer):
    revision, client = draft(manufacturer, NEAR), web(manufacturer)
    assert "Find the decisive inputs" in client.get(revision.get_absolute_url()).text
    reply = client.post(revision.url("start-advice"), {"kind": "decisive-inputs"})
    assert reply.url == f"{revision.get_absolute_url()}#decisive-inputs"
    assert revision.analyses.get().status == "queued"


def test_the_command_prints_them_after_the_verdict(capsys):
    def printed(*flags):
        with pytest.raises(SystemExit) as stop:
            main(["check", str(example_path(NEAR)), "--no-fe", "--decisive", *flags])
        assert stop.value.code == 0
        return capsys.readouterr().out

    text = printed()
    assert text.index("Verdict: PASS") < text.index(KEY)
    assert KEY in [entry["key"] for entry in json.loads(printed("--json"))["decisive_inputs"]["inputs"]]
