"""The shaft line's tab, chapter and plots."""

import json
from types import SimpleNamespace

import pytest

from approval.demo import shaft_line, steps
from approval.models import Revision
from approval.reports import ReportSource
from approval.reports.blocks import Figure, Table
from approval.reports.chapters.catalogue import CHAPTERS
from approval.reports.chapters.driveline import chapter
from approval.reports.plots import plots_of, render_plot
from calcs import parse_design
from tests.calcs.designs import DUCTED, assessed
from tests.calcs.shaft_line.designs import GEARED, POLAR, THRUSTER, geared, peak, pod
from tests.designs import draft, upload
from tests.support import example

PLOTS = ["campbell", "mode-shapes", "peak-torque", "torque-history", "ice-excitation"]


def source_of(name, assessment):
    return ReportSource(parse_design(example(name)), json.loads(json.dumps(assessment.to_dict())))


def blocks(source, kind):
    return [block for block in chapter(source).blocks if isinstance(block, kind)]


def test_the_chapter_lists_modes_and_torques_and_draws_every_plot():
    result = geared()
    source = source_of(GEARED, result)
    modes, torques = blocks(source, Table)
    assert chapter in CHAPTERS
    assert [row[-1] for row in modes.rows] == ["no", "yes", "no", "no", "no", "no"]
    assert [row[3] for row in torques.rows] == [f"{peak(result, shaft):.4g}" for shaft in range(1, 8)]
    assert torques.rows[4][4] == f"{250 / 1.3:.4g}"
    assert [figure.name for figure in blocks(source, Figure)] == PLOTS
    assert all(render_plot(plots_of(source)[name]).startswith(b"\x89PNG") for name in PLOTS)


def test_the_thrusters_table_shows_a_gap_where_a_case_is_not_declared():
    cases = example(THRUSTER)["thruster"]["load_cases"]
    source = source_of(THRUSTER, pod({"shaft_line": None, "thruster.load_cases": cases[1:]}))
    (table,) = blocks(source, Table)
    assert chapter(source).title == "Thruster"
    assert (table.rows[0][3:], table.rows[1][3]) == (("–", "–", "–"), f"{355 / 74:.2f}")
    assert table.rows[-1][3] == f"{355 / 262:.2f}"


def test_under_ur_i3_the_thrusters_table_has_the_estimated_forces():
    (table,) = blocks(source_of(THRUSTER, pod({"shaft_line": None}, **POLAR)), Table)
    rows = {row[0]: row for row in table.rows}
    assert (rows["T3a"][2], rows["ice-sheet"][2:]) == ("1800", ("–",) * 4)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"propeller.blades": 7}, "3 to 6 blades"), ({"installation.power_kw": None}, "missing inputs")],
)
def test_a_line_without_design_torques_says_why_and_still_shows_its_modes(changes, reason):
    source = source_of(THRUSTER, pod(changes))
    assert any(reason in getattr(block, "text", "") for block in chapter(source).blocks)
    assert "campbell" in plots_of(source)
    assert "peak-torque" not in plots_of(source)


def test_a_propeller_alone_has_no_chapter():
    assert chapter(source_of(DUCTED, assessed(DUCTED))) is None


def test_the_tab_shows_plots_checks_and_warnings_and_keeps_names_as_text(manufacturer, web):
    revision = draft(manufacturer, THRUSTER, {"shaft_line.shafts.0.name": "<b>tail</b> $shaft$"})
    client, tab = web(manufacturer), revision.url("revision-shaft-line")
    assert tab in client.get(revision.get_absolute_url()).text
    page = client.get(tab).text
    assert all(f"plots/{name}.png" in page for name in PLOTS)
    assert all(text in page for text in ("T5b", "check-fitting.slip", "standstill", "&lt;b&gt;tail"))
    assert "<b>tail" not in page
    assert client.get(revision.url("revision-plot", "peak-torque"))["Content-Type"] == "image/png"


def test_the_tab_is_offered_only_with_something_behind_the_hub(manufacturer, web):
    plain, client = draft(manufacturer), web(manufacturer)
    assert plain.url("revision-shaft-line") not in client.get(plain.get_absolute_url()).text
    assert "No result yet" in client.get(upload(manufacturer, THRUSTER).url("revision-shaft-line")).text


def test_the_demo_has_both_examples(manufacturer):
    assert "approval.demo.shaft_line.upload_examples" in steps.REST
    shaft_line.upload_examples(SimpleNamespace(manufacturer=manufacturer))
    assert {each.name for each in Revision.objects.all()} == {
        example(name)["name"] for name in (GEARED, THRUSTER)
    }
