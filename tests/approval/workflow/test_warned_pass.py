"""A pass with a serious warning says so wherever its verdict is shown."""

import json
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from approval.cli import main
from approval.models import Finding, Revision
from approval.reports import wording
from approval.workflow import rescreening
from calcs.result.verdict import verdict_text
from tests.designs import PASSING, api_url, draft, settle, submitted
from tests.support import example_path

# Its blade is exempt from fatigue only by the erratum of the 2017 edition.
WARNED = "ferry-cp-ia-2017"
WORDS = "ass with a serious warning"


@pytest.mark.parametrize(
    ("verdict", "serious", "text"),
    [
        ("pass", 0, "pass"),
        ("pass", 1, "pass with a serious warning"),
        ("pass", 3, "pass with 3 serious warnings"),
        ("fail", 1, "fail"),
    ],
)
def test_the_words(verdict, serious, text):
    assert verdict_text(verdict, serious) == text


def test_pages_lists_mail_and_api_say_it(web, api, manufacturer, surveyor, run_jobs, mailoutbox):
    revision = submitted(manufacturer, WARNED, fe=True)
    client = web(surveyor)
    assert f'<span id="verdict">P{WORDS}' in client.get(revision.get_absolute_url()).text
    for url in (reverse("designs"), reverse("queue"), revision.url("revision-inputs")):
        assert f"!</span>P{WORDS}" in client.get(url).text
    assert f"assessed: p{WORDS}" in client.get(reverse("timeline", args=[revision.design_id])).text
    run_jobs("mail")
    assert f"The verdict is p{WORDS}." in mailoutbox[-1].body
    listed = api(surveyor).get("/api/v1/designs/").json()["results"][0]["current"]
    for reply in (listed, *(api(surveyor).get(api_url(revision, tail)).json() for tail in ("", "result/"))):
        assert [reply[key] for key in ("verdict", "verdict_text", "serious_warnings")] == [
            "pass",
            f"p{WORDS}",
            1,
        ]
    assert wording.verdict(revision.run.result) == wording.Toned(f"P{WORDS}", "warn")


def test_a_clean_pass_stays_clean(web, manufacturer):
    revision = draft(manufacturer, fe=True)
    for url in (revision.get_absolute_url(), reverse("designs")):
        text = web(manufacturer).get(url).text
        assert "✓</span>Pass<" in text
        assert "serious warning" not in text


def test_the_class_matrix_says_it(web, manufacturer, run_jobs):
    revision, client = draft(manufacturer, WARNED, fe=True), web(manufacturer)
    client.post(revision.url("start-advice"), {"kind": "class-matrix"})
    run_jobs("analysis")
    text = client.get(revision.url("advice")).text
    assert "the highest class met is IA Super with a serious warning, and IB without one" in text
    assert f'<td><span class="badge warn"><span aria-hidden="true">!</span>P{WORDS}' in text


def test_the_migration_counts_as_a_run_and_a_rescreening_do(manufacturer, surveyor, verifier, run_jobs):
    settle(submitted(manufacturer, WARNED, fe=True), surveyor, verifier)
    rescreening.start(surveyor, "own")
    run_jobs("rescreen")

    def counts():
        return Finding.objects.values_list(
            "revision__serious_warnings", "serious_before", "serious_after"
        ).get()

    assert counts() == (1, 1, 1)
    Revision.objects.update(serious_warnings=0)
    Finding.objects.update(serious_before=0, serious_after=0)
    migration = import_module("approval.migrations.0002_serious_warnings")
    migration.count_serious_warnings(apps, SimpleNamespace(connection=connection))
    assert counts() == (1, 1, 1)


@pytest.mark.parametrize(
    ("name", "flags", "code", "line"),
    [
        (WARNED, [], 0, "Verdict: PASS WITH A SERIOUS WARNING, governed"),
        (WARNED, ["--strict", "--json"], 3, json.dumps({"verdict": "pass"})[1:-1]),
        (PASSING, ["--strict"], 0, "Verdict: PASS, governed"),
        (WARNED, ["--strict", "--rules", "fsicr-2021"], 1, "Verdict: FAIL, governed"),
    ],
)
def test_the_terminal_says_it_in_a_pipe_and_only_strict_changes_the_exit_code(
    capsys, name, flags, code, line
):
    with pytest.raises(SystemExit) as stop:
        main(["check", str(example_path(name)), *flags])
    assert stop.value.code == code
    assert line in capsys.readouterr().out
