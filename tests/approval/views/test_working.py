"""The working of a check on the pages."""

import re

from tests.designs import draft


def test_formulas_are_mathematics_and_each_input_leads_to_its_origin(manufacturer, web):
    revision, client = draft(manufacturer, "ferry-cp-ia-2017"), web(manufacturer)
    page = client.get(revision.url("check", "blade.root")).text
    assert "<mfrac>" in page
    links = dict(re.findall(r'<a href="([^"]+)"[^>]*>([^<]+)</a>', "".join(page.split('class="givens"')[1:])))
    by_title = {title: link for link, title in links.items()}
    assert by_title["Greatest backward blade force"] == revision.url("value", "load.backward_force")
    assert f'id="{by_title["Propeller radius"][1:]}"' in page
    inputs, _, row = by_title["Root thickness"].partition("#")
    assert row == "key-blade.root.thickness_mm"
    assert f'id="{row}"' in client.get(inputs).text


def test_elongation_is_not_called_a_safety_factor(manufacturer, web):
    revision = draft(manufacturer, "ferry-cp-ia-2017")
    url = revision.url("check", "blade.elongation")
    working = web(manufacturer).get(url, headers={"HX-Request": "true"}).text
    assert "Ratio to the limit" in working
    assert "afety factor" not in working
