"""Numbers, letters, and how one document replaces another."""

import pytest

from approval.models import Document
from approval.workflow import documents
from tests.approval.routes.table import a_file
from tests.designs import draft


def references(party):
    return [document["reference"] for document in party.get()["documents"]]


def test_a_number_replaces_the_drawing_in_the_next_revision_alone(parties, passing, manufacturer):
    old = parties(passing)[0].send("documents/", file=a_file(b"A"), number="k-7", revision_letter="A")
    maker = parties(draft(manufacturer, design=passing.design))[0]
    new = maker.send("documents/", file=a_file(b"B"), number="K-7", revision_letter="B")
    assert new["replaces"] == old["id"]
    assert references(maker) == ["K-7 rev B"]
    assert references(parties(passing)[1]) == ["k-7 rev A"]
    assert documents.counterpart(Document.objects.get(pk=new["id"]), passing.documents.all()).pk == old["id"]
    maker.delete(f"documents/{old['id']}/")


def test_the_name_stands_in_only_for_a_file_of_an_earlier_revision(parties, passing, manufacturer):
    maker = parties(passing)[0]
    first = maker.send("documents/", file=a_file(b"1", name="blade.pdf"))
    assert (first["reference"], first["title"], first["number"]) == ("blade.pdf", "blade.pdf", "")
    assert maker.send("documents/", file=a_file(b"2", name="blade.pdf"))["replaces"] is None
    maker = parties(draft(manufacturer, design=passing.design))[0]
    assert maker.send("documents/", file=a_file(b"3", name="blade.pdf"))["replaces"] == first["id"]


def test_the_society_keeps_a_drawing_that_is_replaced_under_review(parties, passing, manufacturer):
    maker, surveyor, _ = parties(passing)
    old = maker.send("documents/", file=a_file(b"A"), number="7", revision_letter="A")
    later = parties(draft(manufacturer, design=passing.design))[0]
    maker.send("documents/", file=a_file(b"B"), number="8", replaces=old["id"])
    assert references(surveyor) == references(later) == ["8"]
    assert surveyor.download(f"documents/{old['id']}/") == b"A"
    maker.send("documents/", 400, file=a_file(), replaces=old["id"])


def test_several_files_are_attached_at_once(parties, passing, client, manufacturer):
    maker = parties(passing)[0]
    maker.send(
        "documents/batch/", file=[a_file(), a_file(name="b.pdf")], number=["1", ""], category="shafting"
    )
    client.force_login(manufacturer)
    form = {"file": [a_file(), a_file()], "number": ["1", "2"], "revision_letter": ["B", "A"]}
    assert client.post(passing.url("add-document"), form | {"category": "other"}).status_code == 302
    assert references(maker) == ["b.pdf", "1 rev B", "2 rev A"]


def test_the_route_for_one_file_loses_none_of_several(parties, passing):
    maker = parties(passing)[0]
    answer = maker.send("documents/", file=[a_file(name="a.pdf"), a_file(name="b.pdf")], number="7")
    assert (answer["filename"], references(maker)) == ("b.pdf", ["a.pdf", "7"])


@pytest.mark.parametrize(
    ("route", "second", "numbers", "place"),
    [
        ("documents/batch/", b"x", ["1"], "number"),
        ("documents/batch/", b"x", ["1", "1"], "number"),
        ("documents/batch/", b"", ["1", "2"], "file"),
        ("documents/", b"", ["1"], "file"),
    ],
)
def test_one_refused_file_refuses_all(parties, passing, route, second, numbers, place):
    [fault] = parties(passing)[0].send(route, 400, file=[a_file(), a_file(second)], number=numbers)["faults"]
    assert fault["place"].startswith(place)
    assert not Document.objects.exists()


def test_the_page_says_which_number_is_given_twice(passing, web, manufacturer):
    form = {"file": [a_file(), a_file()], "number": ["K7", "k7"], "category": "other"}
    response = web(manufacturer).post(passing.url("add-document"), form)
    assert (response.status_code, "K7 is given to two files" in response.text) == (400, True)
