"""What follows an approval, in Chromium, against real workers."""

import json

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.test_review import a_file, follow, press
from tests.service import Api, wait_until
from tests.support import example

NAME = "Hull 301"


def approve(service, people, design):
    maker, surveyor, verifier = (
        Api(service.url, people[key].token) for key in ("manufacturer", "surveyor", "verifier")
    )
    page = f"/designs/{maker.post('/api/v1/designs/', json=design).json()['id']}/revisions/1/"
    url = f"/api/v1{page}"
    wait_until(lambda: maker.get(url).json()["run"] == "done")
    maker.post(f"{url}submit/").raise_for_status()
    for each in surveyor.get(url).json()["warnings_to_accept"]:
        accepted = {"warning": each["warning"], "justification": "Tested in sea water."}
        surveyor.post(f"{url}accepted-warnings/", json=accepted).raise_for_status()
    surveyor.post(f"{url}decision/", json={"outcome": "approved"}).raise_for_status()
    verifier.post(f"{url}verify/").raise_for_status()
    return page


def test_a_library_material_a_sister_ship_and_a_rescreening(visit, service, people, tmp_path):
    maker, surveyor = visit("manufacturer"), visit("surveyor")
    follow(maker, "Materials")
    follow(maker, "Add a material")
    maker.get_by_label("Name").fill("Our bronze")
    maker.get_by_label("Grade").select_option("CU3")
    press(maker, "Save")
    reference = json.loads("{" + maker.locator("pre").inner_text() + "}")["material"]
    maker.get_by_label("Certificate").set_input_files(a_file("melt 12.pdf", b"A certificate"))
    press(maker, "Attach")
    expect(maker.get_by_role("link", name="melt 12.pdf")).to_be_visible()
    surveyor.goto(maker.url)
    press(surveyor, "Accept these values")
    expect(surveyor.get_by_text("The material is accepted.")).to_be_visible()

    design = example("ferry-cp-ia-2017", {"name": NAME, "blade.material": reference})
    maker.goto(approve(service, people, design))
    expect(maker.get_by_text("Accepted on its test certificates")).to_be_visible()
    follow(maker, "Sister ships")
    maker.get_by_label("Hull number").fill("302")
    press(maker, "Recheck for this ship")
    expect(maker.get_by_text("Awaiting a surveyor")).to_be_visible()
    follow(surveyor, "Work queue")
    surveyor.get_by_role("listitem").filter(has_text=NAME).get_by_role("link").click()
    surveyor.once("dialog", lambda dialog: dialog.accept())
    press(surveyor, "Grant and issue")
    with surveyor.expect_download() as certificate:
        surveyor.get_by_role("link", name="-E1.pdf").click()
    assert certificate.value.path().read_bytes().startswith(b"%PDF")

    follow(surveyor, "Re-screening")
    surveyor.get_by_label("Edition").select_option("fsicr-2021")
    press(surveyor, "Start")
    expect(surveyor.get_by_role("status")).to_contain_text("Done")
    expect(surveyor.get_by_role("heading", name=NAME)).to_have_count(2)
    with surveyor.expect_download() as download:
        follow(surveyor, "Download as xlsx")
    download.value.save_as(tmp_path / "findings.xlsx")
    rows = [row for row in load_workbook(tmp_path / "findings.xlsx")["Designs"].values if NAME in row]
    assert [row[-1] for row in rows] == ["Blade fatigue"] * 2
