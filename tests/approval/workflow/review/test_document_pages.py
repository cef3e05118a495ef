"""Workers draw the pages, and the API hands them out."""

from approval.models import Job
from approval.workflow import pages
from tests.approval.routes.table import a_file
from tests.designs import api_url
from tests.drawings import opened, pdf_of

THREE_PAGES = pdf_of([(0.5, 0.5, "Bolt circle 495")], [(0.5, 0.5, "Diameter 3000, shank 55.5")], [])


def test_pages_come_from_a_worker_in_turns_up_to_the_limit(parties, passing, run_jobs, monkeypatch):
    monkeypatch.setattr(pages, "TURN_SECONDS", 0)
    monkeypatch.setattr(pages, "MOST_PAGES", 2)
    maker, surveyor, _ = parties(passing)
    route = f"documents/{maker.send('documents/', file=a_file(THREE_PAGES))['id']}/pages/"

    def places():
        return {row["key"]: row["places"] for row in surveyor.get("review/")["inputs"]}

    surveyor.get(f"{route}1.png", 202)
    assert places()["bolts.shank_diameter_mm"] is None
    assert run_jobs("draw-pages") == 2
    response = surveyor.client.get(api_url(passing, f"{route}2.png"))
    assert (response["Content-Type"], opened(response.content).size) == ("image/png", (2400, 239))
    assert "first 2 of its 3 pages" in surveyor.get(f"{route}3.png", 409)["detail"]
    for absent in ("0.png", "4.png", "1.png?tile=7-0-0"):
        surveyor.get(route + absent, 404)
    assert [place["page"] for place in surveyor.get(f"{route}?q=SHANK")["found"]] == [2]

    found = places()
    assert [place["page"] for place in found["bolts.pitch_circle_mm"] + found["propeller.diameter_m"]] == [
        1,
        2,
    ]
    assert (found["bolts.shank_diameter_mm"], found["ice_class"]) == ([], None)
    assert {row["state"] for row in surveyor.get("review/")["inputs"]} == {"open"}


def test_a_damaged_file_says_so_and_is_downloaded(parties, passing, run_jobs):
    maker, surveyor, _ = parties(passing)
    route = f"documents/{maker.send('documents/', file=a_file(THREE_PAGES[:200]))['id']}/"
    run_jobs("draw-pages")
    assert "damaged" in surveyor.get(f"{route}pages/1.png", 409)["detail"]
    assert surveyor.download(route) == THREE_PAGES[:200]
    surveyor.post(f"{route}pages/", 409)


def test_a_page_that_met_the_time_limit_can_be_tried_again(parties, passing, run_jobs, monkeypatch):
    monkeypatch.setattr(pages, "SECONDS", 0.001)
    maker, surveyor, _ = parties(passing)
    route = f"documents/{maker.send('documents/', file=a_file(THREE_PAGES))['id']}/pages/"
    run_jobs("draw-pages")
    assert surveyor.get(route)["fault"].startswith("Drawing page 1 took longer than")
    assert surveyor.post(route, 202)["status"] == "drawing"
    run_jobs("draw-pages")
    Job.objects.filter(kind="draw-pages").delete()  # As pruning does.
    assert surveyor.get(route)["status"] == "drawing"
