"""Reviewing a design against its drawing, in Chromium."""

import hashlib
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from approval.demo.drawings import drawing
from tests.browser.test_review import a_file, follow, press, text_of
from tests.designs import PASSING
from tests.service import wait_until
from tests.support import example

NAME = "Hull 30"
THICKNESS, CHORD = "blade.root.thickness_mm", "blade.root.chord_mm"
FINDING = "The drawing gives 127 mm at the root, and the design file 130 mm."


def item(page, key):
    return page.locator(f"[id='input-{key}']")


def hand_in(maker, address, letter, changes):
    pdf = drawing(example(PASSING, {"name": NAME, **changes}), "blade_drawing", "Test", "30-01", letter)
    maker.goto(f"{address}submission/")
    files = [a_file(f"30-01 rev {letter} Blade.pdf", pdf), a_file(f"30-09 rev {letter}.pdf", pdf[:500])]
    maker.get_by_label("Files").set_input_files(files)
    maker.get_by_label("Category").first.select_option("blade_drawing")
    maker.get_by_label("Category").last.select_option("other")
    press(maker, "Attach")
    expect(maker.get_by_role("status")).to_contain_text(f"30-01 rev {letter}, Blade")
    follow(maker, "Submit for review")
    press(maker, "Submit")
    expect(maker.locator("#review-state")).to_contain_text("Submitted")


def download(page, name):
    with page.expect_download() as started:
        page.locator(".issued-part", has_text=name).get_by_role("link").click()
    return started.value.path()


def test_a_dimension_that_differs_is_found_corrected_and_stamped(visit, service, people):
    api, design = service.api(people["manufacturer"]), example(PASSING, {"name": NAME})
    designs = f"/designs/{api.post('/api/v1/designs/', json=design).json()['id']}/"
    maker, surveyor = visit("manufacturer"), visit("surveyor", has_touch=True)
    hand_in(maker, f"{designs}revisions/1/", "A", {THICKNESS: 127})

    # The chord stands on the drawing, and is confirmed by keyboard. The thickness stands nowhere.
    surveyor.goto(f"{designs}revisions/1/")
    follow(surveyor, "Drawings")
    surveyor.locator("#part-blade > summary").click()
    expect(item(surveyor, THICKNESS).locator("summary")).to_contain_text("not found")
    item(surveyor, CHORD).locator("summary").click()
    expect(surveyor.locator("#finds")).to_contain_text("744 mm stands here")
    expect(surveyor.locator(".find.chosen")).to_be_in_viewport()
    expect(item(surveyor, CHORD).locator(".sketch .dimension")).to_have_count(1)
    surveyor.keyboard.press("c")
    expect(item(surveyor, CHORD).get_by_role("img", name="confirmed")).to_be_visible()
    expect(item(surveyor, THICKNESS).get_by_text("stands nowhere")).to_be_visible()

    # The surveyor finds what the drawing says instead, and pins a comment there with a finger.
    surveyor.keyboard.press("/")
    surveyor.keyboard.type("127\n")
    expect(surveyor.locator("#finds")).to_contain_text("“127”")
    press(surveyor, "Zoom in")
    surveyor.wait_for_function("() => document.querySelector('.tile')?.naturalWidth > 0")
    found = surveyor.locator(".find.chosen").bounding_box()
    press(surveyor, "Pin a comment")
    surveyor.touchscreen.tap(found["x"] + found["width"], found["y"])
    surveyor.keyboard.type(FINDING)

    # Neither a reload nor another action loses the text or its pin.
    surveyor.reload()
    expect(surveyor.locator(".pinned")).to_contain_text("Pinned on 30-01 rev A, page 1")
    press(surveyor, "Inputs")
    surveyor.locator("#part-installation > summary").click()
    press(surveyor, "Confirm all 6 against 30-01 rev A")
    expect(surveyor.locator("#part-installation .count")).to_have_text("6 of 6")
    press(surveyor, "Comments")
    expect(surveyor.get_by_label("Comment", exact=True)).to_have_value(FINDING)
    press(surveyor, "Add to my review")
    press(surveyor, "Send 1 comment")
    expect(surveyor.locator("#comment-1")).to_contain_text("root thickness")
    wait_until(lambda: FINDING in service.output, what="the mail")
    surveyor.reload()
    expect(surveyor.get_by_label("Comment", exact=True)).to_have_value("")
    surveyor.get_by_label("Document", exact=True).select_option(label="30-09 rev A")
    expect(surveyor.locator("#stage-note")).to_contain_text("This file is damaged")
    expect(surveyor.locator("#stage-note").get_by_role("link", name="Download the file")).to_be_visible()

    # On a tablet, the manufacturer follows the pin to its thread, and sees nothing of the record.
    maker.set_viewport_size({"width": 768, "height": 1024})
    follow(maker, "Drawings")
    maker.locator(".pin").click()
    expect(maker.locator("#comment-1")).to_be_focused()
    expect(maker.locator(".state")).to_have_count(0)
    maker.locator("#comment-1").get_by_text("Reply", exact=True).click()
    maker.get_by_label("Reply to comment 1").fill("Revision B corrects it.")
    press(maker, "Send the reply")
    expect(maker.locator(".pin.answered")).to_be_visible()
    api.post(f"/api/v1{designs}revisions/", json=design).raise_for_status()
    hand_in(maker, f"{designs}revisions/2/", "B", {})

    # The surveyor comes back, and is told what has changed.
    surveyor.reload()
    expect(surveyor.locator("#news summary")).to_contain_text("revision 2 was submitted")
    follow(surveyor, "Changes since revision 1")
    expect(surveyor.locator("#documents")).to_contain_text("30-01 rev A → 30-01 rev B")
    press(surveyor, "Mark as seen")
    expect(surveyor.locator("#news")).to_have_count(0)

    # The overlay leads to what was redrawn.
    follow(surveyor, "Overlay 30-01 rev A and 30-01 rev B")
    expect(surveyor.locator("#finds")).to_contain_text("places differ")
    press(surveyor, "Next difference")
    expect(surveyor.locator(".difference.chosen")).to_be_in_viewport()
    for side in ("before", "after"):
        surveyor.wait_for_function(f"() => document.querySelector('.{side} .tile')?.naturalWidth > 0")
    press(surveyor, "30-01 rev A")
    expect(surveyor.locator(".images.after")).to_be_hidden()
    expect(surveyor.locator(".images.before")).to_be_visible()

    # The confirmations against the old drawing are stale. The new one has the right thickness.
    follow(surveyor, "Result")
    expect(surveyor.locator("#record-summary")).to_contain_text("7 stale")
    follow(surveyor, "Review record")
    expect(surveyor.locator(".pin.earlier")).to_be_visible()
    expect(surveyor.locator("#record")).not_to_have_attribute("data-pending", "")
    item(surveyor, CHORD).locator("summary").click()
    expect(item(surveyor, CHORD)).to_contain_text("Stale. 30-01 rev A was replaced by 30-01 rev B.")
    item(surveyor, CHORD).get_by_role("button", name="Confirm against 30-01 rev B").click()
    expect(surveyor.locator("#finds")).to_contain_text("130 mm stands here")
    surveyor.keyboard.press("c")
    expect(item(surveyor, THICKNESS).get_by_role("img", name="confirmed")).to_be_visible()

    # Two surveyors approve it. The manufacturer gets a letter, and the drawing with its stamp.
    press(surveyor, "Comments (1)")
    press(surveyor, "Close comment 1")
    expect(surveyor.locator("#comment-1")).to_contain_text("Closed by")
    follow(surveyor, "Result")
    follow(surveyor, "Propose a decision")
    surveyor.get_by_label("Approved").check()
    press(surveyor, "Propose")
    expect(surveyor.locator("#review-state")).to_contain_text("Another surveyor must verify")
    verifier = visit("verifier")
    verifier.goto(f"{designs}revisions/2/")
    verifier.once("dialog", lambda dialog: dialog.accept())
    press(verifier, "Verify and issue")
    expect(verifier.get_by_role("status").first).to_contain_text("Revision 2 is approved")
    maker.reload()
    follow(maker, "Approval")
    letter, stamped = PdfReader(download(maker, "Letter")), download(maker, "30-01 rev B")
    number = re.search(r"IP-\d{4}-\d{4}", maker.title())[0]
    assert len(letter.pages) <= 2
    assert [words for words in (number, NAME, "30-01") if words not in text_of(letter.pages)] == []
    assert number in text_of(PdfReader(stamped).pages)
    stranger = visit()
    stranger.goto(maker.locator("#public-page").get_attribute("href"))
    expect(stranger.locator("main")).to_contain_text(hashlib.sha256(stamped.read_bytes()).hexdigest())
