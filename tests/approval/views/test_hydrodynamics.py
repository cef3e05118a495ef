from django.urls import reverse

from tests.designs import api_url, draft
from tests.hydro import coarse_panels  # noqa: F401

OPEN = "open-cp-pc4"


def page(name, revision, *more):
    return reverse(name, args=[revision.design_id, revision.number, *more])


def test_a_check_that_fails_under_the_computed_load_shows_beside_the_verdict(web, manufacturer, run_jobs):
    revision = draft(manufacturer, OPEN, {"mechanism.rod.diameter_mm": 99, "mechanism.rod.bore_mm": 0})
    client, verdict = web(manufacturer), revision.verdict
    assert "This page updates automatically" in client.post(page("hydrodynamics", revision), follow=True).text
    run_jobs("analysis")
    text = client.get(page("hydrodynamics", revision)).text
    for shown in (text, client.get(revision.get_absolute_url()).text):
        assert "fatigue fails under the load computed for" in shown
    analysis = revision.analyses.get(kind="hydrodynamics")
    for name in ("open-water", "section-pressures", "pressure-bollard-pull"):
        assert (plot := page("analysis-plot", revision, analysis.pk, name)) in text
        assert client.get(plot).content.startswith(b"\x89PNG")
    revision.refresh_from_db()
    assert revision.verdict == verdict


def test_a_ducted_propeller_is_told_what_is_used_instead(web, manufacturer):
    text = web(manufacturer).get(page("hydrodynamics", draft(manufacturer))).text
    assert "Not for a ducted propeller" in text
    assert "Calculate the flow" not in text


def test_the_api_gives_the_points_asked_for(api, manufacturer, run_jobs):
    client, url = api(manufacturer), api_url(draft(manufacturer, OPEN), "analyses/")

    def start(advance):
        return client.post(url, {"kind": "open-water", "parameters": {"advance": advance}}, format="json")

    assert start([-1]).status_code == 400
    started = start([0.5, 0.7]).json()
    run_jobs("analysis")
    done = client.get(f"{url}{started['id']}/").json()
    assert [point["advance"] for point in done["result"]["points"]] == [0.5, 0.7]
    assert done["plots"] == ["open-water"]
