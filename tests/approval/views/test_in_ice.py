"""The unsteady panel method on the Hydrodynamics tab and in the API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from matplotlib.figure import Figure

from approval.workflow.analyses import analysis_plots
from tests.designs import api_url, draft
from tests.hydro import coarse_panels  # noqa: F401
from tests.in_ice import ASKED, DESIGN, WAKE, WAKE_TABLE, calculated_once  # noqa: F401

pytestmark = pytest.mark.usefixtures("calculated_once")

TYPED = {"advance": "0.5", "gaps_mm": "200", "block.angle_deg": "90", "oblique_deg": "4", "step_deg": "15"}
PLOTS = ["in-ice-gaps", "in-ice-block", "in-ice-blade", "in-ice-shaft", "in-ice-pressure"]


@pytest.fixture
def revision(manufacturer):
    return draft(manufacturer, DESIGN)


def send(client, revision, wake=None, **typed):
    files = {"wake": SimpleUploadedFile("wake.csv", wake)} if wake else {}
    return client.post(revision.url("hydrodynamics"), TYPED | typed | files, follow=True)


def test_the_form_leads_to_tables_and_plots(web, manufacturer, revision, run_jobs):
    client = web(manufacturer)
    assert 'value="48, 140, 480, 1400"' in client.get(revision.url("hydrodynamics")).text  # D is 4.8 m
    waiting = send(client, revision, WAKE_TABLE).text
    assert "is mirrored to the other half" in waiting
    assert "This page updates automatically" in waiting
    run_jobs("analysis")
    text, analysis = client.get(revision.url("hydrodynamics")).text, revision.analyses.get(kind="in-ice")
    assert analysis.parameters.items() >= ASKED.items()
    rule = revision.run.result["values"]["load.forward_force"]["value"]
    for expected in (f"{rule:.0f} kN", "With load case 3", "Vx/V from 0.60 to 0.95", "4° to the shaft"):
        assert expected in text
    for name in PLOTS:
        plot = reverse("analysis-plot", args=[revision.design_id, revision.number, analysis.pk, name])
        assert plot in text
        assert client.get(plot).content.startswith(b"\x89PNG")

    # At 90° the block lies to the right of the shaft, and is 2 by 1 ice thicknesses of 2.5 m.
    analysis_plots(analysis)["in-ice-block"].draw(figure := Figure())
    right, up = figure.axes[0].patches[-1].get_xy().T
    assert right.min() > analysis.result["hub_diameter_m"] / 2
    assert (right.max() - right.min(), up.max() - up.min()) == pytest.approx((5, 2.5))


def test_the_wake_field_is_kept_only_when_asked(web, manufacturer, revision):
    client = web(manufacturer)
    assert 'name="keep_wake"' in send(client, revision, WAKE_TABLE).text
    send(client, revision, gaps_mm="60; 90.5, 300", keep_wake="on")
    send(client, revision, gaps_mm="", **{"block.angle_deg": ""})
    asked = [each.parameters for each in revision.analyses.filter(kind="in-ice").order_by("pk")]
    assert [(each["gaps_mm"], each.get("wake")) for each in asked[1:]] == [
        ([60, 90.5, 300], WAKE),
        ([], None),
    ]


def test_a_refused_form_says_why_at_the_field(web, manufacturer, revision):
    client = web(manufacturer)
    for typed, field, cause in [
        ({"gaps_mm": "40,80"}, "gaps_mm", "Put a space before each gap"),
        ({"gaps_mm": "40 -3"}, "gaps_mm", "Must be more than 0"),
        ({"gaps_mm": "200 5"}, "gaps_mm", "the least gap is 0.5 % of the diameter, 24 mm"),
        ({"gaps_mm": ""}, "gaps_mm", "needed to place the block"),
        ({"block.distance_m": "0.2"}, "block.distance_m", "to clear the hub"),
        ({"block.width_m": "2500"}, "block.width_m", "was it given in mm?"),
        ({"wake": WAKE_TABLE.replace(b"0.95", b"95")}, "wake", "wake.csv, line 3, column 3"),
        ({"wake": WAKE_TABLE, "advance": "-1"}, "wake", "Choose the file again"),
    ]:
        answer = send(client, revision, **typed)
        assert answer.status_code == 400
        assert cause in answer.context["form"].errors[field][0]
        assert 'name="block.angle_deg" value="90"' in answer.text
    assert not revision.analyses.filter(kind="in-ice").exists()


def test_a_warning_shows_under_the_verdict_and_changes_nothing(web, manufacturer, run_jobs):
    # In the lightest class the rule's forward force is so low that the water exceeds it.
    revision = draft(manufacturer, DESIGN, {"ice_class": "PC7", "propeller.speed_rpm": 260})
    client, before = web(manufacturer), (revision.verdict, revision.run.pk, revision.run.result)
    client.post(revision.url("hydrodynamics"), {"advance": 0.2, "step_deg": 15})
    run_jobs("analysis")
    for url in (revision.url("hydrodynamics"), revision.get_absolute_url()):
        assert "The water presses a blade forward" in client.get(url).text
    revision = type(revision).objects.get(pk=revision.pk)
    assert (revision.verdict, revision.run.pk, revision.run.result) == before
    assert list(analysis_plots(revision.analyses.get(kind="in-ice"))) == PLOTS[2:]


def test_the_api_takes_the_request_and_refuses_a_bad_one(api, manufacturer, revision, run_jobs):
    client, url = api(manufacturer), api_url(revision, "analyses/")

    def start(**changes):
        return client.post(url, {"kind": "in-ice", "parameters": ASKED | changes}, format="json")

    ragged = start(wake=WAKE | {"axial": [[1, 1]]})
    assert (ragged.status_code, "wake.axial" in ragged.text) == (400, True)
    too_near = start(gaps_mm=[1])
    assert (too_near.status_code, "1 mm is too small" in too_near.text) == (400, True)
    started = start().json()
    run_jobs("analysis")
    done = client.get(f"{url}{started['id']}/").json()
    assert [case["gap_mm"] for case in done["result"]["cases"]] == [200, None]
    assert done["plots"] == PLOTS
