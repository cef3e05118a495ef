"""The blade's tab, its plots, its chapter and its downloads."""

import io

import meshio
import numpy as np
import pytest
from PIL import Image
from pytest import approx

from approval.reports.body import Body
from approval.reports.chapters import blade
from approval.reports.plots import draw_plot
from approval.workflow.report_sources import plot_source
from tests.designs import PASSING, api_url, draft, upload
from tests.support import EXPECTED

UNDERSTATED = {"blade.declared_stresses.static_mpa.1": 100}
CALCULIX = EXPECTED[PASSING]["calculix"]


@pytest.fixture
def revision(manufacturer):
    return draft(manufacturer, changes=UNDERSTATED, fe=True)


def test_understated_stresses_are_an_alert_on_both_tabs(revision, manufacturer, web):
    for name in ("revision", "revision-blade"):
        page = web(manufacturer).get(revision.url(name)).text
        assert 'role="alert"><strong>Serious warning.</strong> Declared blade stresses are more' in page
    assert "100 (41 % low)" in page
    assert page.count("plots/blade-") == 2 * 3


def test_the_view_gets_each_case_with_a_colour_for_every_band(revision, manufacturer, web):
    data = web(manufacturer).get(revision.url("revision-blade-view")).json()
    assert list(data["maps"]) == ["1", "3", "fatigue"]
    for key, shown in data["maps"].items():
        assert 3 * len(shown["values"]) == len(data["points"])
        assert len(shown["colours"]) == len(shown["levels"]) + 1
        if key in CALCULIX:
            assert shown["levels"][-1] >= shown["values"][shown["worst"]]
            assert shown["values"][shown["worst"]] == approx(CALCULIX[key]["peak_mpa"], rel=0.05)


def test_the_chapter_has_a_painted_figure_for_each_case_and_for_fatigue(revision):
    source = plot_source(revision, {})
    body = Body(source, [blade.chapter(source)])
    assert "100 (41 % low)" in body.html
    drawings = body.strips.drawings(draw_plot)
    assert len(drawings) == 3
    for png, _ in drawings.values():
        pixels = np.asarray(Image.open(io.BytesIO(png)))
        assert (np.ptp(pixels, axis=2) > 20).mean() > 0.1


def test_page_and_api_give_the_same_files(revision, manufacturer, web, api, tmp_path):
    for suffix in ("inp", "vtu", "stl"):
        response = api(manufacturer).get(api_url(revision, f"blade.{suffix}"))
        assert response["Content-Disposition"].endswith(f'-revision-1-blade.{suffix}"')
        content = response.getvalue()
        assert web(manufacturer).get(revision.url(f"revision-blade-{suffix}")).getvalue() == content
        (tmp_path / f"blade.{suffix}").write_bytes(content)
    assert (tmp_path / "blade.inp").read_text().count("*END STEP") == 2
    assert meshio.read(tmp_path / "blade.stl").points[:, 2].max() == approx(
        meshio.read(tmp_path / "blade.vtu").points[:, 2].max()
    )


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"blade.profile": None}, "the section has no shape"),
        ({"blade.sections": None}, "made from blade.sections"),
    ],
)
def test_without_a_model_page_and_api_say_why(manufacturer, web, api, changes, reason):
    revision = draft(manufacturer, changes=changes, fe=True)
    assert reason in web(manufacturer).get(revision.url("revision-blade")).text
    refusal = api(manufacturer).get(api_url(revision, "blade.inp"))
    assert (refusal.status_code, reason in refusal.text) == (409, True)
    assert blade.chapter(plot_source(revision, {})) is None


def test_before_the_run_ends(manufacturer, web, api):
    revision = upload(manufacturer)
    assert "No result yet" in web(manufacturer).get(revision.url("revision-blade")).text
    assert api(manufacturer).get(api_url(revision, "blade.stl")).status_code == 409
