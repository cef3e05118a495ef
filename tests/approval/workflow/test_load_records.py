import io
from html import escape

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from scipy import stats

from approval.backup.integrity import find_faults
from approval.demo.load_records import DAMPING_PERCENT, FREQUENCY_HZ, simulated_trial
from approval.models import LoadRecord, RecordResult
from approval.reports.blocks import Caption, Heading
from approval.reports.body import Body
from approval.reports.chapters import load_records as annex
from approval.workflow import decisions, load_records, submissions
from approval.workflow.load_records import analyse_again, attach_record
from approval.workflow.report_extras import for_report
from approval.workflow.report_sources import report_source, statement_of
from tests.approval.backup.test_backup import behind_the_triggers
from tests.calcs.measured.test_events import milling_blade, pod_test
from tests.designs import api_url, draft, submitted

# Far above the rule's ice torque, and exactly on a Gumbel line.
TORQUE = stats.gumbel_r(2000, 400)
PEAKS = "Ice torque (kNm)\n" + "\n".join(map(str, TORQUE.isf(np.arange(1, 41) / 41)))
GUMBEL = {"fit": "gumbel", "method": "plot", "duration_hours": 4}
TOO_FEW_TO_FIT = "Ice torque (kNm),Thrust (kN)\n110,50\n95,60\n140,70\n"


def file(text=PEAKS, name="peaks.csv"):
    return SimpleUploadedFile(name, text.encode())


@pytest.fixture
def revision(manufacturer):
    return submitted(manufacturer)


@pytest.fixture
def attach(manufacturer, run_jobs):
    def attach(revision, title="Sea trial", user=manufacturer):
        record = attach_record(user, revision, file(TOO_FEW_TO_FIT), {"quantity": "torque"}, title)
        run_jobs("load-record")
        return record

    return attach


def test_the_api_sets_a_record_beside_the_rule_and_leaves_the_verdict(api, surveyor, revision, run_jobs):
    client, url = api(surveyor), api_url(revision, "load-records/")
    assessed = client.get(api_url(revision, "result/")).json()
    record = client.post(url, {"file": file(), **GUMBEL}).json()
    url += f"{record['id']}/"
    assert client.get(f"{url}analyses/1/").json()["run"] == "queued"
    assert client.post(f"{url}analyses/", {}, format="json").status_code == 409
    run_jobs("load-record")

    analysis = client.get(f"{url}analyses/1/").json()
    torque = next(row for row in analysis["comparison"] if row["id"] == "maximum_torque")
    assert torque["life"]["load"] == pytest.approx(TORQUE.isf(4 / 40 / 25_000))
    assert torque["rule"] == assessed["values"]["load.ice_torque"]["value"]
    assert torque["life_over_rule"] > 5
    assert analysis["plots"] == ["maximum-torque", "trials"]
    assert client.get(api_url(revision, "result/")).json() == assessed
    assert client.get(api_url(revision)).json()["verdict"] == "pass"
    assert b"".join(client.get(f"{url}file/").streaming_content) == PEAKS.encode()


@pytest.mark.parametrize(
    ("text", "settings", "place", "words"),
    [
        ("Torque\n1\n2\n", {}, "unit", "states no unit"),
        (TOO_FEW_TO_FIT, {}, "column", "Several columns"),
        (PEAKS, {"frequency_hz": 4}, "damping_percent", "needs both"),
        (PEAKS, {"response": "shaft_line"}, "response", "no shaft line"),
        (PEAKS, {"threshold": "nan"}, "threshold", "number"),
    ],
)
def test_page_and_api_refuse_alike(api, web, manufacturer, revision, text, settings, place, words):
    answer = api(manufacturer).post(api_url(revision, "load-records/"), {"file": file(text), **settings})
    [fault] = answer.json()["faults"]
    assert (answer.status_code, fault["place"]) == (400, place)
    assert words in fault["message"]
    sent = {"file": file(text), "title": "Typed with care", **settings}
    page = web(manufacturer).post(revision.url("attach-load-record"), sent)
    assert words in page.context["form"].errors[place][0]
    assert "Typed with care" in page.text
    assert not LoadRecord.objects.exists()


def test_a_large_file_is_kept_when_a_setting_is_wrong(web, manufacturer, revision, run_jobs, monkeypatch):
    monkeypatch.setattr(load_records, "CHECKED_AT_ONCE_BYTES", 0)
    client = web(manufacturer)
    url = client.post(revision.url("attach-load-record"), {"file": file("Torque\n7\n9\n")}).url
    assert "This page updates automatically" in client.get(url).text
    run_jobs("load-record")
    assert "Unit: The file states no unit" in client.get(url).text
    assert for_report(revision) == []
    client.post(f"{url}analyses/new/", {"unit": "MNm"})
    run_jobs("load-record")
    assert "the greatest 9,000 kNm" in client.get(url).text
    assert "The file states no unit" in client.get(f"{url}analyses/1/").text
    events = b"".join(client.get(f"{url}analyses/2/events.xlsx").streaming_content)
    rows = list(load_workbook(io.BytesIO(events))["Ice torque"].values)
    assert [row[1] for row in rows] == ["Load (kNm)", 9000, 7000]


def test_comments_hang_on_a_record(api, web, manufacturer, surveyor, revision, attach):
    title = "<b>Trial</b> & {{ 1 }}"
    record, other = attach(revision, title), attach(revision)
    form = web(surveyor).get(record.get_absolute_url()).context["comment_form"]
    assert form["anchor"].value() == record.anchor

    url = f"/api/v1/designs/{revision.design_id}/comments/"
    comment = {"kind": "action", "text": "Send the gauge's calibration.", "anchor": record.anchor}
    assert api(surveyor).post(url, comment, format="json").status_code == 201
    client = web(manufacturer)
    assert escape(comment["text"]) in client.get(record.get_absolute_url()).text
    assert escape(comment["text"]) not in client.get(other.get_absolute_url()).text
    listed = client.get(f"/designs/{revision.design_id}/comments/").text
    assert f'<a href="{record.get_absolute_url()}">Load record: {escape(title)}</a>' in listed

    of_a_draft = attach(draft(manufacturer, design=revision.design))
    assert api(surveyor).post(url, comment | {"anchor": of_a_draft.anchor}, format="json").status_code == 400


def test_what_the_society_has_seen_cannot_be_removed(api, web, manufacturer, surveyor, attach):
    revision, client = draft(manufacturer), api(manufacturer)
    kept, dropped = attach(revision), attach(revision, "Second thoughts")
    assert client.delete(api_url(revision, f"load-records/{dropped.pk}/")).status_code == 204
    submissions.submit(manufacturer, revision)
    assert client.delete(api_url(revision, f"load-records/{kept.pk}/")).status_code == 409
    assert [entry["title"] for entry in for_report(revision)] == ["Sea trial"]
    assert web(surveyor).get(dropped.get_absolute_url()).status_code == 404
    assert kept.get_absolute_url() in web(surveyor).get(revision.get_absolute_url()).text
    for url in (revision.get_absolute_url(), f"/designs/{revision.design_id}/timeline/"):
        assert "Second thoughts" not in web(surveyor).get(url).content.decode()


def test_the_report_prefers_a_surveyors_analysis(manufacturer, surveyor, revision, attach, run_jobs):
    record, shown = attach(revision), []
    for user, quantity in (
        (manufacturer, "torque"),
        (surveyor, "torque"),
        (manufacturer, "torque"),
        (manufacturer, "thrust"),
    ):
        analyse_again(user, record, {"quantity": quantity})
        run_jobs("load-record")
        shown.append([entry["number"] for entry in for_report(revision)])
    assert shown == [[2], [3], [3], [3, 5]]


def test_the_annex_of_many_records_stays_short(revision, attach, monkeypatch):
    monkeypatch.setattr(annex, "MOST_IN_FULL", 1)
    attach(revision, "First")
    attach(revision, "Second")
    blocks = annex.chapter(report_source(revision, statement_of(revision))).blocks
    assert Heading("Second") in blocks
    assert [blocks.count(Caption(title)) for title in ("Comparison with the rule loads", "The record")] == [
        2,
        1,
    ]


def test_a_later_trial_does_not_enter_the_issued_report(api, surveyor, verifier, revision, attach):
    attach(revision)
    decisions.decide(surveyor, revision, "approved")
    assert api(surveyor).post(api_url(revision, "load-records/"), {"file": file()}).status_code == 409
    decisions.verify(verifier, revision)
    assert attach(revision, "After delivery").newest.status == "done"
    assert [entry["title"] for entry in for_report(revision)] == ["Sea trial"]


def test_a_changed_result_is_found_out(revision, attach):
    attach(revision)
    assert list(find_faults()) == []
    behind_the_triggers(lambda: RecordResult.objects.update(result={}))
    [fault] = find_faults()
    assert "not the one that the audit log records" in fault


def test_the_unified_model_for_given_ice(api, web, surveyor, revision):
    def thrust(**ice):
        answer = api(surveyor).get(api_url(revision, "unified-model/"), ice).json()
        return answer["values"]["backward_thrust"]["value"]

    assert thrust(ice_strength_mpa=6) / thrust() == pytest.approx(2**0.287)
    assert thrust(attack_angle_deg=3.5) / thrust() == pytest.approx(np.exp(-0.183))
    url = revision.url("load-records")
    page = web(surveyor).get(url, {"ice_strength_mpa": 6}).text
    assert f">{thrust(ice_strength_mpa=6):,.0f}<" in page
    assert "Robert Lemeur, 1984" in page
    refused = web(surveyor).get(url, {"ice_strength_mpa": 60})
    assert (refused.status_code, list(refused.context["form"].errors)) == (400, ["ice_strength_mpa"])


def test_a_simulated_record_says_so_in_page_and_annex(web, manufacturer, revision, run_jobs):
    def annex_of(revision):
        source = report_source(revision, statement_of(revision))
        return (chapter := annex.chapter(source)) and Body(source, [chapter])

    assert annex_of(revision) is None
    settings = {"frequency_hz": FREQUENCY_HZ, "damping_percent": DAMPING_PERCENT, **GUMBEL}
    first_events = "\n".join(simulated_trial().decode().splitlines()[:20_001])
    record = attach_record(manufacturer, revision, file(first_events), settings, "Trial", simulated=True)
    run_jobs("load-record")
    body, page = annex_of(revision), web(manufacturer).get(record.get_absolute_url()).text
    for text in (body.html, page):
        for words in (
            annex.SIMULATED,
            "Spectra (simulated)",
            "Ratio of propeller peak to shaft peak",
            "Ship speed",
        ):
            assert words in text
    assert body.html.count("<figure>") == page.count("<figure>") + 1 == 5


@pytest.mark.parametrize(
    ("data", "settings", "words", "plot"),
    [
        (simulated_trial, {"response": "decay"}, "Mean over a revolution", "decay"),
        (pod_test, {"azimuth_limits": "150"}, "150° or more", "forward-moment-groups"),
        (
            lambda: milling_blade()[0],
            {"contact_from_deg": 325, "contact_to_deg": 35},
            "80 % of 40 passes",
            "signals",
        ),
    ],
)
def test_the_form_leads_to_decays_kinds_passes_and_groups(
    web, manufacturer, revision, run_jobs, data, settings, words, plot
):
    client = web(manufacturer)
    url = client.post(revision.url("attach-load-record"), {"file": file(data().decode()), **settings}).url
    run_jobs("load-record")
    assert words in client.get(url).text
    assert client.get(f"{url}analyses/1/plots/{plot}.png").status_code == 200
    assert client.get(f"{url}analyses/1/events.xlsx").status_code == 200
