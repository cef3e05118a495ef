import hashlib
import io

from openpyxl import load_workbook

from tests.approval.routes.table import a_file
from tests.designs import settle, submitted


def test_a_comment_goes_from_open_through_answered_to_closed(parties, passing):
    maker, first, _ = parties(passing)
    assert first.post("comments/", 201, kind="action", text="Why?")["status"] == "open"
    assert maker.post("comments/1/replies/", 201, text="Because.")["status"] == "answered"
    assert first.post("comments/1/replies/", 201, text="Show it.")["status"] == "open"
    closed = first.post("comments/1/close/")
    assert (closed["status"], closed["closed_by"]) == ("closed", "Test surveyor")
    assert [reply["text"] for reply in closed["replies"]] == ["Because.", "Show it."]
    maker.post("comments/1/replies/", 409, text="Too late.")
    first.post("comments/1/close/", 409)


def test_comments_are_numbered_in_each_design_and_survive_revisions(parties, passing, manufacturer, web):
    parties(submitted(manufacturer))[1].comment()
    parties(passing)[1].comment(anchor="check:blade.root")
    newer = submitted(manufacturer, design=passing.design)
    maker, first, _ = parties(newer)
    first.comment("survey")

    listed = maker.get("comments/")["results"]
    assert [(comment["number"], comment["revision"]) for comment in listed] == [(1, 1), (2, 2)]
    assert [comment["number"] for comment in maker.get("comments/?kind=survey")["results"]] == [2]
    assert first.post("decision/", 409, outcome="approved")["reasons"] == ["Action comment 1 is not closed."]
    page = web(manufacturer).get(newer.get_absolute_url()).text
    assert f'href="{newer.get_absolute_url()}#check-blade.root"' in page


def test_an_anchor_must_be_part_of_the_revision_under_review(parties, passing, manufacturer):
    maker, first, _ = parties(passing)
    drawing = maker.send("documents/", file=a_file(), title="Drawing 7")["id"]
    foreign = parties(submitted(manufacturer))[0].send("documents/", file=a_file())["id"]
    first.comment(anchor=f"document:{drawing}")
    assert maker.get("comments/1/")["anchor_label"] == "Drawing 7"
    for anchor in ("check:blade.rot", f"document:{foreign}", "blade.root"):
        refusal = first.post("comments/", 400, kind="action", text="Why?", anchor=anchor)
        assert refusal["faults"][0]["place"] == "anchor"


def test_a_thread_carries_attachments(parties, passing):
    maker, first, _ = parties(passing)
    first.send("comments/", kind="action", text="See the sketch.", files=[a_file(b"Sketch")])
    thread = maker.send("comments/1/replies/", text="Two tests.", files=[a_file(b"One"), a_file(b"Two")])
    files = thread["files"] + thread["replies"][0]["files"]
    for file, content in zip(files, (b"Sketch", b"One", b"Two"), strict=True):
        assert first.download(f"comments/1/files/{file['id']}/") == content
        assert file["sha256"] == hashlib.sha256(content).hexdigest()


def test_after_the_decision_only_information_can_be_added(parties, passing, surveyor, verifier):
    _, first, _ = parties(settle(passing, surveyor, verifier))
    first.post("comments/", 409, kind="survey", text="An afterthought.")
    assert first.comment("information") == 1


def test_the_export_holds_the_threads_as_text(parties, passing):
    maker, first, _ = parties(passing)
    first.comment(text="=1+1")
    maker.post("comments/1/replies/", 201, text="Två\x0b 螺旋桨")
    book = load_workbook(io.BytesIO(maker.download("comments.xlsx")))
    comment = {head.value: cell for head, cell in zip(*book["Comments"].rows, strict=True)}
    assert (comment["Comment"].value, comment["Comment"].data_type) == ("=1+1", "s")
    assert comment["Status"].value == "answered"
    assert book["Replies"]["B2"].value.endswith("螺旋桨")
