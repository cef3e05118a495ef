"""The main job and a whole approval, in Chromium, against real workers."""

import hashlib
import json
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.designs import FAILING, PASSING
from tests.service import wait_until
from tests.support import example

NOTE = "Between surveyors: their last pins sheared."
CONDITION = "Witness the fitting of the pins."


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def a_file(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def upload(page, name, changes=None):
    content = json.dumps(example(PASSING, {"name": name, **(changes or {})})).encode()
    page.get_by_label("Design file").set_input_files(a_file("design.json", content))
    press(page, "Upload and check")
    return content


def download_report(page, path):
    with page.expect_download() as download:
        follow(page, "Report (PDF)")
    download.value.save_as(path)
    return PdfReader(path)


def text_of(pages):
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_upload_wait_for_the_worker_and_download_the_report(visit, tmp_path):
    page = visit("outsider")
    follow(page, "New design")
    upload(page, "Hull 1", {"propeller.blades": "four", "propeller.hub_diameter_m": 9})
    expect(page.get_by_role("alert").get_by_role("listitem")).to_have_count(2)

    content = upload(page, "Hull 1")
    page.wait_for_url(re.compile("/revisions/1/$"))
    page.evaluate("window.notReloaded = true")
    expect(page.locator("#verdict")).to_have_text("Pass")
    expect(page.locator("#particulars")).to_contain_text("Pass")
    assert page.evaluate("window.notReloaded")

    root = page.locator("[id='check-blade.root']")
    expect(root).to_be_hidden()
    page.locator(".checks.parts > details", has=root).locator("> summary").click()
    root.locator("summary").click()
    expect(root).to_contain_text("Required: at least 1.3")

    front = text_of(download_report(page, tmp_path / "report.pdf").pages[:2])
    assert "Hull 1" in front and "draft" in front.lower()
    assert hashlib.sha256(content).hexdigest() in front.replace(" ", "")


def test_three_people_settle_an_approval(visit, service, tmp_path):
    maker, surveyor, verifier = visit("manufacturer"), visit("surveyor"), visit("verifier")
    name = "Hull <2> & co"

    # A draft fails, and is mended in private.
    follow(maker, "New design")
    upload(maker, name, FAILING)
    expect(maker.locator("#verdict")).to_have_text("Fail")
    expect(maker.locator("#unmet")).to_contain_text("Shear pins, blade failure")
    failed = maker.url
    follow(maker, "New revision")
    upload(maker, name)
    expect(maker.locator("#verdict")).to_have_text("Pass")

    follow(maker, "Prepare the submission")
    maker.get_by_label("IMO number").fill("9074729")
    press(maker, "Add the ship")
    expect(maker.get_by_role("status")).to_have_text("The ship is added.")
    maker.get_by_label("Files", exact=True).set_input_files(a_file("blade.pdf", b"The blade drawing"))
    press(maker, "Attach")
    follow(maker, "Submit for review")
    maker.get_by_label("Covering note").fill("For delivery in spring.")
    press(maker, "Submit")
    expect(maker.locator("#review-state")).to_contain_text("Submitted")

    # The surveyor comments on the very check, and cannot approve while the comment stands.
    assert surveyor.request.get(failed).status == 404
    follow(surveyor, "Work queue")
    follow(surveyor, name)
    expect(surveyor.locator("#submission")).to_contain_text("For delivery in spring.")
    pins = surveyor.locator("[id='check-pins.failure']")
    surveyor.locator(".checks.parts > details", has=pins).locator("> summary").click()
    pins.locator("> summary").click()
    follow(surveyor, "Comment on this check")
    surveyor.keyboard.type("Make the pins thicker.")
    press(surveyor, "Raise the comment")
    expect(surveyor.locator("#comment-1")).to_contain_text("About Shear pins, blade failure")
    surveyor.get_by_text("Write a note").click()
    surveyor.get_by_label("Internal note", exact=True).fill(NOTE)
    press(surveyor, "Save the note")
    expect(surveyor.locator("#notes")).to_contain_text(NOTE)
    follow(surveyor, "Propose a decision")
    surveyor.get_by_label("Approved").check()
    press(surveyor, "Propose")
    expect(surveyor.get_by_role("alert")).to_contain_text("Action comment 1 is not closed.")

    # The manufacturer is told, answers, and revises.
    wait_until(lambda: "Comment 1 needs an answer. It is your turn." in service.output, what="the mail")
    maker.reload()
    assert NOTE not in maker.content()
    maker.locator("#comment-1").get_by_text("Reply", exact=True).click()
    maker.get_by_label("Reply to comment 1").fill("See revision 3.")
    press(maker, "Send the reply")
    expect(maker.locator("#comment-1")).to_contain_text("Answered")
    follow(maker, "New revision")
    upload(maker, name, {"pins.diameter_mm": 1.1 * example(PASSING)["pins"]["diameter_mm"]})
    expect(maker.locator("#verdict")).to_have_text("Pass")
    follow(maker, "Prepare the submission")
    follow(maker, "Submit for review")
    press(maker, "Submit")
    expect(maker.locator("#review-state")).to_contain_text("Submitted")

    # The page that the surveyor left open is of a superseded revision.
    surveyor.get_by_label("Rejected").check()
    press(surveyor, "Propose")
    expect(surveyor.get_by_role("alert")).to_contain_text("Revision 2 is superseded")
    follow(surveyor, "Go to revision 3")
    follow(surveyor, "Compare")
    expect(surveyor.get_by_role("row", name="Shear pins, blade failure")).to_contain_text("+21.0 %")
    follow(surveyor, "Comments")
    press(surveyor, "Close comment 1")
    expect(surveyor.locator("#comment-1")).to_contain_text("Closed by")
    surveyor.get_by_label("Kind").select_option("survey")
    surveyor.get_by_label("Comment", exact=True).fill(CONDITION)
    press(surveyor, "Raise the comment")
    expect(surveyor.locator("#comment-2")).to_be_visible()
    follow(surveyor, "Result")
    follow(surveyor, "Propose a decision")
    surveyor.get_by_label("Approved with conditions").check()
    press(surveyor, "Propose")
    expect(surveyor.locator("#review-state")).to_contain_text("Another surveyor must verify")

    follow(verifier, "My turn")
    follow(verifier, name)
    verifier.once("dialog", lambda dialog: dialog.accept())
    press(verifier, "Verify and issue")
    expect(verifier.get_by_role("status")).to_contain_text("Revision 3 is approved with conditions")

    maker.reload()
    report = download_report(maker, tmp_path / "issued.pdf")
    issued = text_of(report.pages)
    for expected in (name, "IMO 9074729", CONDITION, "Test surveyor", "Test verifier"):
        assert expected in issued
    assert hashlib.sha256(b"The blade drawing").hexdigest() in issued.replace(" ", "")
    embedded = b"".join(content for contents in report.attachments.values() for content in contents)
    assert NOTE not in issued + embedded.decode() + service.output

    follow(maker, "Approval")
    with maker.expect_download() as letter:
        maker.get_by_role("link", name="-letter.pdf").click()
    assert CONDITION in text_of(PdfReader(letter.value.path()).pages)
    stranger = visit()
    stranger.goto(maker.locator("#public-page").inner_text())
    expect(stranger.locator("#standing")).to_have_text("Valid")
    assert "Hull" not in stranger.content()
    pdf = (tmp_path / "issued.pdf").read_bytes()
    for content, answer in ((pdf, "This is the issued PDF"), (pdf + b" ", "This is not the issued PDF")):
        stranger.locator("[type=file]").set_input_files(a_file("copy.pdf", content))
        press(stranger, "Compare")
        expect(stranger.locator("#comparison")).to_contain_text(answer)


def tab_to(page, name, most=40):
    """Presses Tab until the focus is on something that starts with this text, and then Enter."""
    for _ in range(most):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.innerText ?? ''").strip().startswith(name):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
            page.keyboard.press("Enter")
            return
    raise AssertionError(f"{most} presses of Tab do not reach {name}")


def test_a_check_is_accepted_by_keyboard_alone_on_a_tablet(visit, service, people):
    api = service.api(people["outsider"])
    design = api.post("/api/v1/designs/", json=example(PASSING, {"name": "Hull 3", **FAILING})).json()["id"]
    revision = f"/designs/{design}/revisions/1/"
    api.post(f"/api/v1{revision}submit/").raise_for_status()

    page = visit("surveyor")
    page.set_viewport_size({"width": 768, "height": 1024})
    tab_to(page, "Hull 3")
    expect(page.locator("#verdict")).to_have_text("Fail")
    page.reload()
    tab_to(page, "Skip the checks")
    tab_to(page, "Shear pins, ice load (pins.ice) fails", most=8)
    expect(page.get_by_text("Accept it with a justification")).to_be_visible()
    tab_to(page, "Accept it", most=3)
    page.keyboard.press("Tab")
    page.keyboard.type("Tested at full scale.")
    tab_to(page, "Accept the check", most=1)
    expect(page.locator("#review-state")).to_contain_text("Tested at full scale.")

    tabs = [link.get_attribute("href") for link in page.locator("#tabs a").all()]
    for address in [*tabs, f"{revision}decide/", f"{revision}checks/pins.ice/", "/queue/", "/designs/"]:
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{address} is too wide"


def test_the_api_can_be_browsed_without_another_host(visit, service):
    page, asked = visit(), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("Upload a new design")).to_be_visible()
    assert [url for url in asked if not url.startswith((service.url, "data:"))] == []
