"""A failing design, taken through a scratch copy and the advice to a pass."""

from playwright.sync_api import expect

from tests.designs import FAILING, PASSING
from tests.support import example

FERRY = example("ferry-cp-ia-2017", {"name": "Tried in a scratch copy", "rules": "fsicr-2021", **FAILING})


def test_from_a_failure_through_the_scratch_copy_and_the_advice_to_a_pass(visit, service, people):
    api = service.api(people["manufacturer"])
    design = api.post("/api/v1/designs/", json=FERRY).json()["id"]
    page = visit("manufacturer")
    page.goto(f"/designs/{design}/revisions/1/")
    expect(page.locator("#way-out")).to_contain_text("Thicken all sections and the root by 6 %")
    page.get_by_role("button", name="What if…").click()
    would = page.locator('#outcome:not([aria-busy="true"]) #would')
    expect(would).to_have_text("It would fail")

    def factors(check):
        expect(would).to_be_visible()
        return [float(text) for text in page.locator(f'[data-check="{check}"] td').all_inner_texts()[:2]]

    pins = page.locator('[name="pins.diameter_mm"]')
    pins.fill("4O")
    expect(page.locator("#outcome")).to_contain_text("Nothing can be calculated")
    pins.fill("40")
    before, after = factors("pins.ice")
    assert after > 3 * before

    sections = page.locator('[name="table:blade.sections"]')
    point = page.get_by_role("slider", name="Thickness at 0.7R")
    point.hover()
    box = point.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + 6, steps=3)
    page.mouse.up()
    before, after = factors("blade.static")
    assert after < before
    thinner = point.get_attribute("aria-valuenow")
    assert float(thinner) < 64
    assert f"\t{thinner}\t" in sections.input_value()

    page.get_by_role("button", name="Apply all of it").click()
    expect(would).to_have_text("It would pass")
    expect(pins).not_to_have_value("40")
    page.reload()
    expect(would).to_have_text("It would pass")
    assert len(api.get(f"/api/v1/designs/{design}/revisions/").json()["results"]) == 1

    page.get_by_role("button", name="Keep as a draft").click()
    expect(page.locator("#verdict")).to_have_text("Pass")
    assert page.url.endswith("/revisions/2/")


def test_the_form_keeps_what_was_typed_over_a_reload_until_it_is_saved(visit):
    page = visit("manufacturer")
    page.on("dialog", lambda dialog: dialog.accept())
    url = f"/designs/new/form/?example={PASSING}"
    page.goto(url)
    name, preload = page.locator('[name="name"]'), page.locator('[name="bolts.preload_kn"]')
    chord = page.locator('[aria-label="Chord, row 2"]').first
    name.fill("Typed before a reload")
    preload.fill("")
    chord.fill(typed := f"{chord.input_value()}.5")
    page.reload()
    expect(page.locator("#restored")).to_be_visible()
    expect(name).to_have_value("Typed before a reload")
    expect(chord).to_have_value(typed)

    page.get_by_role("button", name="Save and check").click()
    page.locator("#missing li").get_by_role("link").click()
    expect(preload).to_be_focused()
    page.goto(url)
    expect(name).to_have_value(example(PASSING)["name"])
