"""From a 3D model to a verdict, in a real browser."""

import json

from playwright.sync_api import expect

from tests.lofts import Loft
from tests.service import wait_until
from tests.support import example

PAINTED = (
    "canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"
)


def test_a_model_is_measured_after_a_question_and_gets_its_verdict(visit):
    # Sections without camber that are alike at both edges do not tell which edge leads.
    profile = {"x": [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1], "thickness": [0.3, 0.66, 0.94, 1, 0.94, 0.66, 0.3]}
    design = example("ducted-cp-ia-super", {"blade.profile": profile | {"camber": [0] * 7}})
    parts = ("caps", "edges", "hub", "shaft", "foot")
    model = Loft(design, 4, parts, fillet_mm=50, mirrored=True, turn=(0, 0.3, 0.2), rows=30, columns=36)
    left_out = dict.fromkeys(("blade.sections", "blade.root", "blade.profile", "blade.declared_stresses"))
    bare = example("ducted-cp-ia-super", left_out | {"name": "From a model"})

    page = visit("manufacturer")
    page.goto("/designs/new/")
    for field, name, content in (
        ("file", "design.json", json.dumps(bare).encode()),
        ("blade", "four.stl", model.stl()),
    ):
        page.set_input_files(f"[name={field}]", {"name": name, "mimeType": "text/plain", "buffer": content})
    page.get_by_role("button", name="Upload and check").click()
    expect(page.get_by_role("alert")).to_contain_text("The leading edge cannot be told")
    wait_until(lambda: page.locator("canvas").evaluate(PAINTED), what="the model to be drawn")
    page.get_by_label("Ahead").fill("+x")
    page.get_by_role("button", name="Measure again").click()

    expect(page.get_by_role("heading", name="Is this what you meant?")).to_be_visible()
    found = page.locator("#model-view table")
    for words in ("left-handed", "the diameter is 3 m", "From the symmetry of the blades"):
        expect(found).to_contain_text(words)
    wait_until(lambda: page.locator("canvas").evaluate(PAINTED), what="the findings to be drawn")
    page.get_by_role("button", name="Accept and check").click()
    expect(page.locator("#verdict")).to_have_text("Pass")
