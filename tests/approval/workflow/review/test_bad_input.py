"""A faulty design gets the same message wherever it is handed in, and leaves nothing behind."""

import html
import json
import re

import pytest
from django.conf import settings

from approval.cli import main
from approval.models import Design, Job, Revision
from tests.approval.routes.table import a_file
from tests.designs import PASSING
from tests.support import example


def faulty(changes):
    return json.dumps(example(PASSING, changes)).encode()


MISTAKES = {
    "wrong type": ({"propeller.blades": "four"}, "propeller.blades"),
    "unknown key": ({"pins.diametre_mm": 50}, "pins.diametre_mm"),
    "NaN": ({"bolts.preload_kn": float("nan")}, "bolts.preload_kn"),
    "hub wider than the propeller": ({"propeller.hub_diameter_m": 9}, "propeller.hub_diameter_m"),
    "a class that the edition lacks": ({"ice_class": "PC3"}, "ice_class"),
    "yield above tensile": ({"blade.material.yield_mpa": 900}, "blade.material"),
    "mm typed as m": ({"blade.root.thickness_mm": 0.12}, "blade.root.thickness_mm"),
}
ALL_AT_ONCE = {key: value for changes, _ in MISTAKES.values() for key, value in changes.items()}
CASES = {
    **{name: (faulty(changes), [place]) for name, (changes, place) in MISTAKES.items()},
    "all at once": (faulty(ALL_AT_ONCE), [place for _, place in MISTAKES.values()]),
    "markup in a key": (faulty({"<b>&": 1}), ["<b>&"]),
    "cut short": (faulty({})[:200], ["line 1"]),
    "a picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), [""]),
    "a list": (b"[1, 2]", [""]),
    "nested without end": (b"[" * 100_000, [""]),
}


def message_in(page):
    alert = re.search(r'role="alert">\s*<h2>(.*?)</h2>(.*?)</ul>', page, re.DOTALL)
    items = [re.sub("</?code>", "", item) for item in re.findall("<li>(.*?)</li>", alert[2], re.DOTALL)]
    assert not any("<" in item for item in items)
    return html.unescape("\n- ".join([f"{alert[1]}:", *items]))


@pytest.mark.parametrize(("content", "places"), CASES.values(), ids=CASES)
def test_browser_api_and_command_line_give_one_message(
    content, places, api, web, manufacturer, tmp_path, capsys
):
    files_before = set(settings.DATA_DIR.rglob("*"))
    (tmp_path / "design.json").write_bytes(content)
    with pytest.raises(SystemExit) as stop:
        main(["check", str(tmp_path / "design.json")])
    printed = capsys.readouterr()
    assert (stop.value.code, printed.out) == (2, "")

    page = web(manufacturer).post("/designs/new/", {"file": a_file(content, "design.json")})
    as_file = api(manufacturer).post("/api/v1/designs/", {"file": a_file(content, "design.json")})
    as_body = api(manufacturer).post("/api/v1/designs/", content, content_type="application/json")
    assert page.status_code == as_file.status_code == as_body.status_code == 400
    assert (
        printed.err.strip() == message_in(page.text) == as_file.json()["detail"] == as_body.json()["detail"]
    )

    found = [fault["place"] for fault in as_body.json()["faults"]]
    assert [place for place in places if not any(place in each for each in found)] == []
    assert not (Design.objects.exists() or Revision.objects.exists() or Job.objects.exists())
    assert set(settings.DATA_DIR.rglob("*")) == files_before


def test_a_faulty_next_revision_takes_no_number(api, manufacturer, passing):
    url = f"/api/v1/designs/{passing.design_id}/revisions/"
    assert (
        api(manufacturer).post(url, faulty(ALL_AT_ONCE), content_type="application/json").status_code == 400
    )
    assert api(manufacturer).post(url, example(PASSING), format="json").json()["revision"] == 2


def test_a_failure_while_storing_leaves_no_half_made_revision(api, manufacturer, monkeypatch):
    def files():
        return {path for path in settings.DATA_DIR.rglob("*") if path.is_file()}

    before = files()
    monkeypatch.setattr("approval.workflow.audit.record", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api(manufacturer).post("/api/v1/designs/", example(PASSING), format="json")
    assert not (Design.objects.exists() or Revision.objects.exists() or Job.objects.exists())
    assert files() == before
