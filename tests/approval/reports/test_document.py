"""One issued report, read back from its PDF."""

import hashlib
import io
import json
import re
from datetime import UTC, datetime

import pytest
from PIL import Image

import calcs
from approval.reports import ReportSource, render_report
from approval.reports.source import AcceptedCheck, Case, Issue, ListedDocument, Society
from tests.pdfs import Pdf, squeezed
from tests.support import example

NAME = "冰级螺旋桨 쇄빙선 Ледокол"
MARKUP = '<b>bold</b> <img src="figure-1.png"> {{ 7|add:7 }} {% now "Y" %} &amp;'
ADDRESS = "https://society.example/verify/0123456789abcdef/"
MOMENT = datetime(2025, 4, 3, 12, tzinfo=UTC)


@pytest.fixture(scope="module")
def source():
    changes = {"name": NAME, "notes": f"notes {MARKUP}", "pins.material.charpy_j": None}
    content = json.dumps(example("ferry-cp-ia-2017", changes), ensure_ascii=False).encode()
    design, logo = calcs.read_design(content), io.BytesIO()
    Image.new("RGB", (90, 30), "navy").save(logo, "PNG")
    return ReportSource(
        design,
        calcs.assess(design, fe=False).to_dict(),
        file_name="ferry.json",
        sha256=hashlib.sha256(content).hexdigest(),
        file_bytes=content,
        society=Society("Российский регистр", logo.getvalue()),
        case=Case(
            "12",
            3,
            f"maker {MARKUP}",
            ships=["雪龙 2", "아라온"],
            documents=[ListedDocument("Drawing", f"title {MARKUP}", "图纸.pdf", "ab" * 32)],
            accepted_checks=[AcceptedCheck("pins.charpy", f"why {MARKUP}", "First surveyor")],
        ),
        issue=Issue(
            "IP-2025-0007",
            "approved_with_conditions",
            *("First surveyor", MOMENT, "Second surveyor", MOMENT, ADDRESS),
            remarks="A bell \a and an override \u202e, with a character that no font has: \U0010fffd",
            conditions=[(4, f"condition {MARKUP}")],
        ),
        made_at=MOMENT,
    )


@pytest.fixture(scope="module")
def pdf(source):
    return Pdf(render_report(source))


@pytest.mark.parametrize(
    "text",
    [
        "Propeller design approval",
        "IP-2025-0007",
        "No. 12, revision 3",
        "Ice class IA",
        "Finnish-Swedish Ice Class Rules, 2017",
        "Approved with conditions",
        "Decided by First surveyor on 3 April 2025",
        "Verified by Second surveyor on 3 April 2025",
        "the verdict is: incomplete",
        "Incomplete, but accepted: Shear pins, impact energy",
        "Serious warning. The blade is exempt from fatigue",
        "Covered",
        "Seals",
        "not compared with the text of this edition",
    ],
)
def test_the_first_page_says(pdf, text):
    assert pdf.has(text, page=1)


def test_every_page_is_numbered_and_names_the_file_and_none_is_a_draft(pdf, source):
    for number in range(1, len(pdf.pages) + 1):
        assert pdf.has(f"Page {number} of {len(pdf.pages)}", number)
        assert pdf.has(source.sha256, number)
        assert pdf.has("IP-2025-0007", number)
    assert not pdf.has("DRAFT")


def test_the_decision_gives_conditions_justifications_and_hashes(pdf):
    assert pdf.has("Condition 4: condition")
    assert pdf.has("(pins.charpy): incomplete. Accepted by First surveyor: why")
    assert pdf.has("ab" * 32)
    assert pdf.has(ADDRESS)


@pytest.mark.parametrize("name", [NAME, "Российский регистр", "雪龙 2", "아라온"])
def test_names_print_in_chinese_korean_and_cyrillic(pdf, name):
    assert pdf.has(name, page=1)


def test_only_what_cannot_be_printed_is_spelt_out(pdf):
    assert re.findall(r"\[U\+(\w+)\]", "".join(pdf.pages)) == ["10FFFD", "0007", "202E", "10FFFD"]
    assert pdf.has("Missing characters. No installed font has these characters", page=1)


@pytest.mark.parametrize("field", ["notes", "maker", "title", "why", "condition"])
def test_markup_and_template_syntax_stay_text(pdf, field):
    assert pdf.has(f"{field} {MARKUP}")


def test_the_summary_leads_to_the_working_of_every_check(pdf, source):
    summary = "".join(page for page in pdf.pages if "RequiredStatusPage" in page)
    checks = [check for check in source.result["checks"] if check["status"] != "not_applicable"]
    assert len(checks) > 30
    for check in checks:
        page = 1 + pdf.reader.get_destination_page_number(pdf.reader.named_destinations[check["id"]])
        assert pdf.has(check["id"], page)
        status = check["status"].title() + (",accepted" if check["id"] == "pins.charpy" else "")
        assert re.search(rf"{re.escape(squeezed(check['title']))}[\d.–%J]+{status}{page}", summary)


def test_every_value_and_assumption_is_printed(pdf, source):
    for value_id, value in source.result["values"].items():
        assert pdf.has(value_id)
        assert pdf.has(f"{value['value']:.5g}".partition("e")[0]), value_id
    assert pdf.has("(A1) No bollard speed is declared")
    assert pdf.has("assumes A1")
    assert all(pdf.has(f"({label})") for label in source.assumptions.values())


def test_a_working_has_its_formula_in_symbols_and_in_numbers(pdf):
    assert pdf.has("Ff = 250 · EAR Z · D 2 = 250 · 0.62 4 · 4.2 2 = 683.55 kN")
    assert pdf.has("Expanded area ratio EAR 0.62 Design file")
    assert pdf.has("2.2857 × 10⁷")
    assert not re.search(r"abs\(|sqrt|2857e7", "".join(pdf.pages))


def test_the_inputs_have_sketches_and_the_references_are_whole(pdf):
    assert pdf.has("Bolt circle diameter (A) 585 mm")
    assert pdf.has("Dimensions. A section through the blade's foot")
    assert pdf.has("G. M. Bakken, O. Deinboll and J. Johansson Iseskär")


def test_each_working_has_a_bookmark(pdf, source):
    def titles(items):
        return [
            title for item in items for title in (titles(item) if isinstance(item, list) else [item.title])
        ]

    assessed = {check["title"] for check in source.result["checks"] if check["status"] != "not_applicable"}
    assert assessed <= set(titles(pdf.reader.outline))


def test_the_contents_give_each_chapters_page(pdf):
    chapters = [item for item in pdf.reader.outline if not isinstance(item, list)][2:]
    assert len(chapters) >= 6
    for chapter in chapters:
        assert pdf.has(f"{chapter.title}{pdf.reader.get_destination_page_number(chapter) + 1}", page=2)


def test_the_five_plots_are_there(pdf):
    for title in (
        "Utilisation of all checks",
        "Strength pyramid",
        "Load patches on the blade",
        "Blade forces against diameter",
        "Load spectrum and S-N curve",
    ):
        assert re.search(rf"Figure\d+\.{squeezed(title)}", "".join(pdf.pages))


def test_the_design_and_the_result_are_embedded(pdf, source):
    assert pdf.embedded("original.json") == source.file_bytes
    assert calcs.read_design(pdf.embedded("design.json")) == source.design
    assert json.loads(pdf.embedded("result.json")) == json.loads(json.dumps(source.result))


def test_it_has_what_pdf_a_3_requires(pdf):
    catalogue, xmp = pdf.reader.root_object, pdf.reader.xmp_metadata
    assert re.search(rb'pdfaid:part="3".*pdfaid:conformance="B"', xmp.stream.get_data(), re.S)
    assert catalogue["/OutputIntents"][0].get_object()["/S"] == "/GTS_PDFA1"
    assert len(pdf.reader.trailer["/ID"]) == 2
    files = [reference.get_object() for reference in set(catalogue["/AF"])]
    assert sorted(file["/AFRelationship"] for file in files) == ["/Data", "/Data", "/Source"]
    assert {file["/EF"]["/F"]["/Subtype"] for file in files} == {"/application/json"}
    resources = pdf.reader.pages[0]["/Resources"]
    for font in resources["/Font"].values():
        descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
        assert {"/FontFile2", "/FontFile3"} & set(descriptor)
    images = [
        o for item in resources["/XObject"].values() if (o := item.get_object())["/Subtype"] == "/Image"
    ]
    assert images
    assert not any(image["/Interpolate"].value for image in images)


def test_the_first_page_has_the_logo_and_links_to_the_public_page(pdf):
    first = pdf.reader.pages[0]
    widths = [item.get_object().get("/Width") for item in first["/Resources"]["/XObject"].values()]
    assert 90 in widths
    assert [link.get_object()["/A"]["/URI"] for link in first["/Annots"]] == [ADDRESS]
