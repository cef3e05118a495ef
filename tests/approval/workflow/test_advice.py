import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from approval.models import Analysis, Job
from tests.designs import FAILING, api_url, draft, submitted

SIZING = {"safety_factor": 1.5, "rules": "fsicr-2021", "ice_class": "IA Super"}


def page(name, revision, *more):
    return reverse(name, args=[revision.design_id, revision.number, *more])


def test_a_failure_comes_with_the_way_out_unasked(web, manufacturer, run_jobs):
    revision, client = draft(manufacturer, changes=FAILING), web(manufacturer)
    assert (
        "searching for the dimension with which each failing check"
        in client.get(revision.get_absolute_url()).text
    )
    run_jobs("analysis")
    for url in (revision.get_absolute_url(), page("advice", revision)):
        assert "Pin diameter is 20 mm; " in client.get(url).text


def test_a_pass_starts_no_analysis(manufacturer):
    draft(manufacturer)
    assert not Analysis.objects.exists()


def test_the_page_shows_progress_then_matrix_and_stresses(web, manufacturer, run_jobs):
    revision, client = draft(manufacturer), web(manufacturer)
    for kind in ("class-matrix", "section-stresses", "class-matrix"):
        response = client.post(page("start-advice", revision), {"kind": kind}, follow=True)
    assert response.text.count("This page updates automatically") == revision.analyses.count() == 2
    run_jobs("analysis")
    text = client.get(page("advice", revision)).text
    assert "the highest class met is IA Super" in text
    plot = page("analysis-plot", revision, revision.analyses.get(kind="section-stresses").pk, "case-1")
    assert plot in text
    assert client.get(plot).content.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("note", "shown"), [("Class IA", "25 %. Class IA. This page"), ("", "25 %. This page")]
)
def test_progress_reads_as_sentences(note, shown):
    job = Job(status="running", progress_done=1, progress_total=4, progress_note=note)
    assert shown in " ".join(render_to_string("partials/job.html", {"job": job}).split())


def test_one_click_makes_the_sized_blade_a_draft(web, manufacturer, run_jobs):
    revision, client = submitted(manufacturer), web(manufacturer)
    client.post(page("advice", revision), SIZING)
    adopt = page("adopt-sized-blade", revision, revision.analyses.get().pk)
    assert client.post(adopt).status_code == 409
    run_jobs("analysis")
    assert adopt in client.get(page("advice", revision)).text
    client.post(adopt)
    run_jobs("assess")
    new = revision.design.revisions.get(number=2)
    assert (new.state, new.verdict) == ("draft", "pass")
    assert "declared_stresses" not in new.data["blade"]
    assert new.data["blade"]["mass_kg"] < revision.data["blade"]["mass_kg"]


def test_the_api_sizes_plots_and_adopts(api, manufacturer, run_jobs):
    revision, client = draft(manufacturer), api(manufacturer)
    body = {"kind": "thickness", "parameters": {"safety_factor": 2}}
    started = client.post(api_url(revision, "analyses/"), body, format="json").json()
    assert (started["run"], started["result"]) == ("queued", None)
    run_jobs("analysis")
    url = api_url(revision, f"analyses/{started['id']}/")
    done = client.get(url).json()
    assert (done["run"], done["percent"], done["result"]["safety_factor"]) == ("done", 100, 2)
    for name in done["plots"]:
        assert client.get(f"{url}plots/{name}.png").content.startswith(b"\x89PNG")
    twice = [client.post(f"{url}revision/", headers={"Idempotency-Key": "k"}).json() for _ in range(2)]
    assert twice == [{"id": revision.design_id, "revision": 2}] * 2


def test_what_one_side_tries_stays_with_it(api, web, manufacturer, surveyor):
    revision = submitted(manufacturer)
    web(surveyor).post(page("advice", revision), SIZING)
    web(surveyor).post(page("start-advice", revision), {"kind": "class-matrix"})
    listed = api(manufacturer).get(api_url(revision, "analyses/")).json()["results"]
    assert [analysis["kind"] for analysis in listed] == ["class-matrix"]
    theirs = revision.analyses.get(kind="thickness").pk
    assert web(manufacturer).post(page("adopt-sized-blade", revision, theirs)).status_code == 404


@pytest.mark.parametrize(
    ("body", "place"),
    [
        ({"kind": "horoscope"}, "kind"),
        ({"kind": "thickness"}, "safety_factor"),
        ({"kind": "thickness", "parameters": {"safety_factor": 0.2}}, "safety_factor"),
        ({"kind": "class-matrix", "parameters": {"fe": False}}, "fe"),
    ],
)
def test_a_bad_request_names_its_place(api, manufacturer, body, place):
    response = api(manufacturer).post(api_url(draft(manufacturer), "analyses/"), body, format="json")
    assert response.status_code == 400
    assert [fault["place"] for fault in response.json()["faults"]] == [place]
    assert not Analysis.objects.exists()


def test_a_refused_form_keeps_what_was_typed(web, manufacturer):
    response = web(manufacturer).post(page("advice", draft(manufacturer)), SIZING | {"ice_class": "PC3"})
    assert response.status_code == 400
    assert "has only IA Super" in response.text
    assert 'value="1.5"' in response.text


def test_a_design_that_cannot_be_sized_says_why(web, manufacturer, run_jobs):
    revision, client = draft(manufacturer, changes={"blade.root": None}), web(manufacturer)
    client.post(page("advice", revision), SIZING)
    run_jobs("analysis")
    assert "blade.root: is needed to size the blade" in client.get(page("advice", revision)).text
