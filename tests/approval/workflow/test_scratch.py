from datetime import timedelta
from functools import partial
from unittest.mock import patch

import pytest
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

import calcs
from approval.backup import tables
from approval.jobs.kind import QUICK
from approval.jobs.sharing import report_processes, take_turns
from approval.models import AuditEvent, Job, Revision, ScratchCopy, ScratchSolution
from approval.operations.pruning import prune
from approval.web.design_form.entry import typed_from
from approval.workflow import documents, scratch, ships
from tests.approval.routes.table import a_file
from tests.calcs.designs import THRUSTER
from tests.designs import FAILING, PASSING, api_url, draft, submitted, upload
from tests.support import example

PIN = "pins.diameter_mm"
SOUND = example(PASSING)["pins"]["diameter_mm"]
BY_SCRIPT = {"Accept": "application/json"}


@pytest.fixture
def without_fe():
    with patch("calcs.assess", partial(calcs.assess, fe=False)):
        yield


def address(copy, tail=""):
    return api_url(copy.revision, f"scratch/{copy.pk}/{tail}")


def test_a_change_gives_the_factors_of_a_real_assessment_and_solves_the_blade_once(
    api, manufacturer, run_jobs
):
    revision, client = draft(manufacturer, changes=FAILING), api(manufacturer)
    events = AuditEvent.objects.count()
    opened = client.post(api_url(revision, "scratch/"), {}, format="json").json()
    assert (opened["run"], opened["outcome"], opened["inputs"]) == ("queued", None, [])
    run_jobs("scratch")
    url = api_url(revision, f"scratch/{opened['id']}/")
    assert client.get(url).json()["outcome"]["would_be"] == "fail"

    changes = {PIN: SOUND, "propeller.speed_rpm": example(PASSING)["propeller"]["speed_rpm"] - 2}
    assert client.patch(url, {"changes": changes}, format="json").json()["outcome"] is None
    with patch("calcs.checks.blade.stresses.analyse", side_effect=AssertionError("solved again")):
        run_jobs("scratch")
    answer, real = client.get(url).json(), calcs.assess(example(PASSING, changes))
    checks = {check["id"]: check for check in answer["outcome"]["checks"]}
    assert {key: check["after"]["safety_factor"] for key, check in checks.items()} == {
        check.id: check.safety_factor for check in real.checks
    }
    assert (checks["pins.ice"]["before"]["status"], answer["outcome"]["would_be"]) == ("fail", "pass")
    assert "verdict" not in answer | answer["outcome"]

    thicker = [1.1 * section["thickness_mm"] for section in revision.data["blade"]["sections"]]
    client.patch(url, {"thicknesses_mm": thicker}, format="json")
    run_jobs("scratch")
    real = calcs.assess(client.get(f"{url}inputs/").json())
    (static,) = (
        check for check in client.get(url).json()["outcome"]["checks"] if check["id"] == "blade.static"
    )
    assert static["after"]["safety_factor"] == real.check("blade.static").safety_factor
    assert static["after"]["safety_factor"] > checks["blade.static"]["after"]["safety_factor"]
    assert (Revision.objects.count(), AuditEvent.objects.count()) == (1, events)

    assert client.delete(url).status_code == 204
    assert not ScratchSolution.objects.exists()


def test_an_outcome_is_never_that_of_an_earlier_change(manufacturer, run_jobs):
    copy = scratch.open_copy(manufacturer, draft(manufacturer))
    real, seen = calcs.assess, []

    def changed_meanwhile(design, **options):
        seen.append(ScratchCopy.objects.get().outcome)
        if len(seen) == 1:
            for diameter in (21, 20):
                scratch.change(copy, partial(scratch.edited, manufacturer, changes={PIN: diameter}))
        return real(design, fe=False, **options)

    with patch("calcs.assess", changed_meanwhile):
        run_jobs("scratch")
    assert seen == [None, None]
    assert ScratchCopy.objects.get().outcome["would_be"] == "fail"


@pytest.mark.parametrize(
    ("body", "place"),
    [
        ({"changes": {PIN: "thick"}}, PIN),
        ({"changes": {"pins.diametre_mm": 70}}, "pins.diametre_mm"),
        ({"changes": {"blade.sections.99.chord_mm": 1}}, "blade.sections.99.chord_mm"),
        ({"changes": {"blade.sections.-1.chord_mm": 1}}, "blade.sections.-1.chord_mm"),
        ({"changes": {"name.first.letter": 1}}, "name.first.letter"),
        ({"thicknesses_mm": [100, 50]}, "thicknesses_mm"),
    ],
)
def test_a_refused_change_names_its_place_and_leaves_the_copy(api, manufacturer, body, place):
    copy = scratch.open_copy(manufacturer, upload(manufacturer))
    response = api(manufacturer).patch(address(copy), body, format="json")
    assert (response.status_code, [fault["place"] for fault in response.json()["faults"]]) == (400, [place])
    assert ScratchCopy.objects.get().version == 1


def test_a_kept_copy_takes_the_ships_and_documents_of_its_own_revision(api, manufacturer):
    first = submitted(manufacturer, changes=FAILING)
    drawing = documents.add_document(manufacturer, first, a_file())
    second = upload(manufacturer, design=first.design)
    documents.remove_document(manufacturer, second, drawing)
    ships.add_ship(manufacturer, second, {"name": "Only in the second"})
    client, copy = api(manufacturer), scratch.open_copy(manufacturer, first)
    assert client.post(address(copy, "revision/")).status_code == 409
    client.patch(address(copy), {"changes": {PIN: SOUND}}, format="json")
    assert client.post(address(copy, "revision/")).json() == {"id": first.design_id, "revision": 3}
    kept = Revision.objects.get(number=3)
    assert (kept.state, kept.run_status, kept.data["pins"]["diameter_mm"]) == ("draft", "queued", SOUND)
    assert ([ship.name for ship in kept.ships.all()], list(kept.documents.all())) == (
        ["Test ship"],
        [drawing],
    )
    assert client.post(address(copy, "revision/")).status_code == 404


def test_a_copy_is_private_expires_and_is_in_no_backup(
    api, make_user, manufacturer, run_jobs, without_fe, settings
):
    settings.KEEP_DAYS = 0
    copy = scratch.open_copy(manufacturer, upload(manufacturer), changes={"name": "Only an idea"})
    run_jobs("scratch")
    colleague = api(make_user("colleague@example.com", "manufacturer", manufacturer.company))
    assert colleague.get(address(copy)).status_code == 404
    assert colleague.get(api_url(copy.revision, "scratch/")).json()["results"] == []

    backed_up = tables.tables_at(MigrationLoader(None).graph.leaf_nodes())
    dumped = b"".join(line for table in backed_up for line in tables.dump(table))
    assert copy.revision.sha256.encode() in dumped
    assert not any(text.encode() in dumped for text in ("Only an idea", str(copy.pk)))

    prune()
    assert api(manufacturer).get(address(copy)).json()["run"] == "done"
    ScratchCopy.objects.update(changed_at=timezone.now() - timedelta(hours=25))
    assert api(manufacturer).get(address(copy)).status_code == 404
    prune()
    assert not (ScratchCopy.objects.exists() or ScratchSolution.objects.exists())
    assert not Job.objects.filter(kind="scratch").exists()


def test_the_oldest_copies_make_room(manufacturer):
    revision = upload(manufacturer)
    copies = [scratch.open_copy(manufacturer, revision) for _ in range(scratch.MOST_PER_USER + 1)]
    assert set(ScratchCopy.objects.all()) == set(copies[1:])


def test_trials_never_take_the_process_that_is_kept_for_a_verdict(manufacturer, outsider, surveyor):
    own, theirs = submitted(manufacturer), draft(outsider)
    report_processes("worker", {QUICK: 2})
    for user, revision in ((manufacturer, own), (manufacturer, own), (surveyor, own), (outsider, theirs)):
        scratch.open_copy(user, revision)
    assert [job.company_id for job in take_turns(QUICK)] == [manufacturer.company_id, None]
    verdict = upload(manufacturer).job
    assert take_turns(QUICK) == [verdict]


def test_the_page_shows_no_outcome_beside_a_faulty_form(web, surveyor, manufacturer, run_jobs, without_fe):
    revision, client = submitted(manufacturer, changes=FAILING), web(surveyor)
    url = client.post(revision.url("open-scratch")).url
    typed = typed_from(surveyor, revision.data)
    assert client.post(url, typed | {PIN: SOUND}, headers=BY_SCRIPT).json()["html"] is None
    run_jobs("scratch")
    page = client.get(url).text
    assert "It would pass" in page
    assert "This is not a result" in page
    assert "Keep as a draft" not in page
    assert client.post(url, typed | {PIN: SOUND, "action": "keep"}).status_code == 403
    refused = client.post(url, typed | {PIN: "7S"}, headers=BY_SCRIPT).json()["html"]
    assert f'href="#{PIN}"' in refused
    assert "It would" not in refused
    assert client.post(url, typed | {"changes": "[1"}).status_code == 400


def test_a_check_may_be_on_one_side_alone(web, manufacturer, run_jobs, without_fe):
    copies = [
        scratch.open_copy(manufacturer, draft(manufacturer), changes={"pins": None, "mechanism": None}),
        scratch.open_copy(manufacturer, draft(manufacturer, THRUSTER), changes={"shaft_line": None}),
        scratch.open_copy(manufacturer, upload(manufacturer)),
    ]
    run_jobs("scratch")
    lacking, shorter, early = (web(manufacturer).get(copy.get_absolute_url()).text for copy in copies)
    assert f'href="#{PIN}"' in lacking
    assert "It would be incomplete" in lacking
    assert "Propeller shaft, blade failure" in shorter
    assert "itself: not assessed yet" in early
