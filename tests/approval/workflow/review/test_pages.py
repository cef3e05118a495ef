"""What the pages do beyond the story that the browser tests walk."""

import re

import pytest
from django.urls import reverse
from django.utils.html import escape

from approval.models import Job
from approval.templatetags.results import factor, percent
from approval.web.design_form.entry import missing_fields
from approval.workflow import comments, decisions, documents, ships
from tests.approval.routes.table import a_file
from tests.designs import FAILING, assess_queued, draft, submitted, upload

MARKUP = '<i title="x">{{ 7 }}'


def test_the_page_asks_again_until_the_run_ends_and_a_failed_run_can_be_repeated(web, manufacturer):
    revision, client = upload(manufacturer), web(manufacturer)

    def page():
        return client.get(revision.get_absolute_url()).text

    assert "Waiting for a worker" in page() and "every 1s" in page()
    Job.objects.filter(pk=revision.job_id).update(status=Job.Status.ERROR, error="The worker stopped.")
    assert "The worker stopped." in page() and "every 1s" not in page()
    client.post(revision.url("retry-assessment"))
    assess_queued()
    assert '<span id="verdict">Pass</span>' in page()


def test_every_check_opens_to_its_working(web, manufacturer):
    revision, client = draft(manufacturer, changes={**FAILING, "bearing": None}), web(manufacturer)
    for check in revision.run.result["checks"]:
        working = client.get(revision.url("check", check["id"]), headers={"HX-Request": "true"}).text
        assert "None" not in working
        needed = missing_fields(check["missing"], revision.data)
        assert bool(needed) == bool(check["missing"])
        assert all(escape(field.label) in working for field in needed)
        assert check["safety_factor"] is None or "Required: at least" in working


@pytest.mark.parametrize(
    ("value", "shown"), [(1.4072, "1.41"), (1.2999, "1.2999"), (1.3, "1.30"), (None, "–")]
)
def test_a_near_miss_never_reads_as_the_requirement(value, shown):
    assert factor(value, 1.3) == shown
    assert percent(1.3 / 1.2999).startswith("100.01")


def test_what_people_write_stays_text(web, manufacturer, surveyor):
    first = submitted(manufacturer)
    revision = submitted(manufacturer, changes={"name": MARKUP, **FAILING}, design=first.design)
    design = revision.design
    ships.add_ship(manufacturer, revision, {"name": MARKUP})
    document = documents.add_document(manufacturer, revision, a_file(name=MARKUP), title=MARKUP)
    comment = comments.raise_comment(surveyor, design, "survey", MARKUP, f"document:{document.pk}")
    comments.reply(manufacturer, comment, MARKUP, [a_file(name=MARKUP)])
    comments.add_note(surveyor, design, MARKUP)
    decisions.accept_check(surveyor, revision, "pins.ice", MARKUP)
    decisions.decide(surveyor, revision, "rejected", MARKUP)

    client = web(surveyor)
    addresses = [revision.url(name) for name in ("revision", "revision-inputs", "submission", "comparison")]
    addresses += [reverse(name, args=[design.pk]) for name in ("comments", "timeline")]
    for address in [*addresses, revision.url("check", "pins.ice"), "/queue/", f"/designs/?search={MARKUP}"]:
        page = client.get(address).text
        assert "&lt;i title=&quot;x&quot;&gt;{{ 7 }}" in page and "<i title" not in page, address


def test_a_refused_form_keeps_what_was_typed(web, passing, manufacturer, surveyor):
    client = web(manufacturer)
    mistyped = client.post(passing.url("add-ship"), {"name": "Polaris", "imo_number": "9074728"})
    assert (
        mistyped.status_code == 400 and 'value="Polaris"' in mistyped.text and "last digit" in mistyped.text
    )

    comments.close_comment(surveyor, comments.raise_comment(surveyor, passing.design, "action", "Why?"))
    late = client.post(reverse("reply", args=[passing.design_id, 1]), {"text": "A long answer."})
    assert late.status_code == 409 and "Comment 1 is closed." in late.text and "A long answer." in late.text


def test_a_form_returns_only_to_a_page_of_this_site(web, passing, surveyor):
    address = reverse("add-note", args=[passing.design_id])
    targets = [
        web(surveyor).post(address, {"text": "A note", "next": back}).url
        for back in ("/queue/", "//elsewhere.example/")
    ]
    assert targets == ["/queue/", reverse("comments", args=[passing.design_id])]


def test_a_draft_does_not_hide_the_state_of_the_submission(web, passing, manufacturer):
    draft(manufacturer, design=passing.design)
    assert re.search(
        r"Draft</span>\s*<a [^>]*>Revision 1: submitted", web(manufacturer).get("/designs/").text
    )


def test_a_long_conversation_costs_no_more_queries(
    web, passing, surveyor, manufacturer, django_assert_max_num_queries
):
    client = web(surveyor)

    def queries_after_one_more_thread():
        comment = comments.raise_comment(surveyor, passing.design, "action", "Why?", "check:blade.root")
        comments.reply(manufacturer, comment, "Because.", [a_file()])
        comments.add_note(surveyor, passing.design, "A note", comment)
        with django_assert_max_num_queries(60) as queries:
            client.get(passing.get_absolute_url())
        return len(queries)

    client.get(passing.get_absolute_url())  # From here on, each reply is news.
    assert queries_after_one_more_thread() >= queries_after_one_more_thread()


def test_the_result_leads_with_the_particulars_and_folds_the_sound_parts(web, manufacturer):
    revision = submitted(manufacturer, changes={"pins.diameter_mm": 20})
    response = web(manufacturer).get(revision.get_absolute_url())
    page, parts = response.text, {part["key"]: part for part in response.context["met"]}
    order = ("Timeline", "Hydrodynamics", "3580\xa0kW at 209\xa0rpm", 'id="verdict"', "check-pins.ice")
    assert sorted(order, key=page.index) == list(order)
    assert [part["key"] for part in response.context["unmet"]] == ["pins"]
    assert "Shear pins, other checks" in page
    assert parts["blade"]["nearest"]["id"] == "blade.fatigue"  # 1.5 of 1.85; the root has 1.3 of 1.70.
