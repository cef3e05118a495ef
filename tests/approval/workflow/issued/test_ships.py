"""Finding ships and numbers, the page of a ship, and the record that a condition was met."""

from datetime import timedelta

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone

from approval.models import Mention, MetCondition, WordEnding
from approval.workflow import approvals, comments, extensions, indexing, ships, submissions
from tests.designs import draft, settle

HULL = {"yard": "Åbo Yard", "hull_number": "NB-113"}
CONDITION = "Measure the root fillet."


@pytest.fixture
def approve_for(manufacturer, surveyor, verifier):
    def approve(ship, maker=manufacturer, outcome="approved_with_conditions"):
        revision = draft(maker)
        submissions.submit(maker, revision, ships=[ship])
        comments.raise_comment(surveyor, revision.design, "survey", CONDITION)
        return settle(revision, surveyor, verifier, outcome)

    return approve


@pytest.fixture
def extended(approve_for, manufacturer, surveyor, recheck_jobs):
    revision = approve_for(HULL)
    extension = extensions.request_extension(manufacturer, revision, HULL | {"hull_number": "NB-114"})
    recheck_jobs()
    extensions.grant(surveyor, extension)
    return revision


def listed(api, user, kind, search=""):
    return api(user).get(f"/api/v1/{kind}/", {"search": search}).json()["results"]


@pytest.mark.parametrize("few", [0, 500], ids=["read in order", "from the index"])
def test_a_sister_ship_and_its_number_are_found(
    extended, api, manufacturer, surveyor, outsider, monkeypatch, few
):
    monkeypatch.setattr("approval.web.lists.search.FEW", few)
    number = f"{extended.approval}-E1"
    draft(manufacturer, design=extended.design)  # It hides nothing that was issued.
    for kind in ("designs", "approvals", "ships"):
        for search in ("114", number, number.lower(), "åBO hull nb-114"):
            found = [len(listed(api, user, kind, search)) for user in (manufacturer, surveyor, outsider)]
            assert found == [1, 1, 0], (kind, search)
        for search in ("115", f"{extended.approval}-E2", "%", "_", "114 nowhere", "9" * 30):
            assert listed(api, surveyor, kind, search) == [], (kind, search)


def test_the_index_follows_the_ships_and_can_be_made_again(manufacturer, api):
    revision = draft(manufacturer)
    ships.add_ship(manufacturer, revision, {"name": "Aurora"})
    assert len(listed(api, manufacturer, "designs", "uror")) == 1
    Mention.objects.all().delete()
    WordEnding.objects.all().delete()
    indexing.catch_up()
    assert len(listed(api, manufacturer, "designs", "uror")) == 1
    ships.remove_ship(manufacturer, revision, revision.ships.get())
    assert listed(api, manufacturer, "designs", "uror") == []


def test_entries_are_one_ship_by_imo_number_or_by_yard_and_hull(
    approve_for, api, manufacturer, outsider, surveyor
):
    imo = {"imo_number": "9074729"}
    own = [approve_for(HULL), approve_for(imo | {"yard": "åbo  yard", "hull_number": "nb-113"})]
    rival = approve_for(imo | {"name": "Aurora"}, outsider)
    approve_for({"name": "Rejected"}, outcome="rejected")
    for maker in (manufacturer, outsider):
        approve_for({"name": "Namesake"}, maker)

    def numbers(user, search):
        return [[row["number"] for row in ship["approvals"]] for ship in listed(api, user, "ships", search)]

    assert numbers(surveyor, "aurora") == [[r.approval.number for r in (rival, *reversed(own))]]
    assert numbers(manufacturer, "9074729") == [[r.approval.number for r in reversed(own)]]
    assert numbers(manufacturer, "aurora") == numbers(surveyor, "rejected") == []
    assert len(numbers(surveyor, "namesake")) == 2


def test_a_condition_is_met_once_and_on_one_ship(extended, api, client, surveyor, manufacturer):
    sister, first = listed(api, surveyor, "ships")
    assert (first["open_conditions"], sister["open_conditions"]) == (1, 1)

    def record(ship, number=1, **given):
        url = f"/api/v1/ships/{ship['id']}/conditions/{number}/met/"
        return api(surveyor).post(url, {"evidence": "Report 12"} | given, format="json").status_code

    tomorrow = timezone.localdate() + timedelta(days=1)
    assert [record(sister, evidence=" "), record(sister, met_on=tomorrow), record(sister, 2)] == [
        400,
        400,
        404,
    ]
    assert [record(sister), record(sister)] == [201, 409]
    assert [ship["open_conditions"] for ship in listed(api, manufacturer, "ships")] == [0, 1]
    assert extended.design.events.filter(action="condition_met").count() == 1
    with pytest.raises(IntegrityError), transaction.atomic():
        MetCondition.objects.update(evidence="Nothing")
    client.force_login(manufacturer)
    page = client.get(f"/ships/{sister['id']}/").text
    assert CONDITION in page
    assert "Report 12" in page

    approvals.revoke(surveyor, extended, "Cracked.")
    assert record(first) == 409
    assert [ship["conditions"][0]["state"] for ship in listed(api, surveyor, "ships")] == ["met", "lapsed"]
