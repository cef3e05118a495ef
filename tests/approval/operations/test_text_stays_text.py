"""Markup, template syntax, line breaks and a leading "=" in every text field, wherever it comes out."""

import csv
import io
import re
import subprocess
from email import message_from_bytes, policy

import pytest
from django.apps import apps
from django.core import mail
from django.urls import reverse
from openpyxl import load_workbook

from approval.jobs import run_pending
from calcs.design import Design
from calcs.readers.spreadsheet import XLSX_TYPE
from tests.crawling import crawl, visit
from tests.story import Story

# A formula, an element, an attribute, templates, matplotlib's mathematics, a header, three scripts.
AWKWARD = """<zz>" zz='[{{7*7}}]{%x%}{0}$^$\r\nX-Zz: 冰얼음Лёд"""
IN_A_FILENAME = "<zz>' zz=[{{7*7}}]{%x%} 冰얼음Лёд"

# Columns that hold no words of a user's. The story must fill every other one.
NOT_WORDS = re.compile(
    r".*\.(sha256|email|digest|engine_version|rules|edition|ice_class|verdict\w*|role|fingerprint|kind)"
    r"|(Job|Artifact|IdempotentRequest|IssuedReport|DraftReport|Finding|Analysis)\..*"
    r"|Webhook.(topics|off_reason|secret_digest)|Delivery.attempts"
    r"|User.password|ApiToken.token_key|Design.audit_hash|AuditEvent.(action|hash)|.*Ship.imo_number"
    r"|AcceptedCheck.check_id|Approval.(number|token)|.*Comment.anchor|Extension.obstacles"
    r"|AcceptedWarning.(code|texts)|FormulaComparison.(item|formula)"
    r"|AccountEvent.(action|rights)|CoveredShip.(key|building)|Confirmation.(key|basis)"
    r"|Rendering.fault|DocumentPage.(filename|numbers)|(IssuedPart|Preview).(filename|part|fault)"
    r"|(Revision|HeldUpload).origin|HeldUpload.(options|typed)|LibraryMaterial.values"
    r"|MaterialAcceptance.(values|certificates)|RecordAnalysis.(settings|faults)"
)
DESIGN_TEXTS = {"name", "notes", "library", "between", "shaft", "mass"}
ON_NO_PAGE = {"certificate file", "held file", "lettering"}
IN_THE_REPORT = [
    *("company", "design", "design notes", "fatigue point", "material", "mass", "shaft", "gear", "flange"),
    *("ship name", "ship yard", "ship hull_number", "document", "condition", "justification", "remarks"),
    *("surveyor", "verifier", "sister name", "granted", "warning justification"),
    *("address", "drawing", "drawing number", "revision letter", "lettering"),
]
IN_A_SPREADSHEET = ["design", "design notes", "company", "comment", "reply", "comment file", "manufacturer"]
IN_A_MAIL = ["design"]


def squeezed(text):
    return "".join(text.split())


class Words(dict):
    """Each field's words begin with a number of their own, so that they can be told apart."""

    def text(self, label):
        return self.setdefault(label, f"={len(self)}{AWKWARD}")

    def filename(self, label):
        return self.setdefault(label, f"={len(self)}{IN_A_FILENAME}")

    def short(self, label):
        return self.setdefault(label, f'={len(self)}<zz>"&')

    def absent(self, texts, labels):
        found = squeezed("".join(texts))
        return [label for label in labels if squeezed(self[label]) not in found]


def unfilled_columns():
    for model in apps.get_app_config("approval").get_models():
        for field in model._meta.concrete_fields:
            name = f"{model.__name__}.{field.name}"
            is_text = (
                field.get_internal_type() in ("CharField", "TextField", "JSONField") and not field.choices
            )
            if is_text and not NOT_WORDS.fullmatch(name):
                values = model.objects.values_list(field.name, flat=True)
                yield from [] if "<zz>" in str(list(values)) else [name]


def text_of_page(found):
    for tag, attributes in found.page.elements:
        assert "zz" not in (tag, *attributes), found.url
        assert not any(name.startswith("on") for name in attributes), found.url
        assert tag != "script" or "src" in attributes, found.url
    assert "script-src 'self'" in found.headers["Content-Security-Policy"]
    values = (attributes.get("value") or "" for _, attributes in found.page.elements)
    return found.page.text + "".join(values)


def text_of_pdf(found):
    read = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=found.content, capture_output=True, check=True
    )
    return read.stdout.decode()


def text_of_workbook(found):
    cells = [cell for sheet in load_workbook(io.BytesIO(found.content)) for row in sheet for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f" and "zz" in cell.value], found.url
    return "".join(str(cell.value).replace("_x000D_", "") for cell in cells)


def text_of_mail(sent):
    message = message_from_bytes(sent.message().as_bytes(), policy=policy.default)
    assert (message.get_content_type(), message["X-Zz"]) == ("text/plain", None)
    return message["Subject"] + message.get_content()


def check_sending(found):
    assert found.status in (200, 202, 302), found.url
    assert not [value for value in found.headers.values() if "\n" in value or "\r" in value], found.url
    kind = found.headers.get("Content-Type", "")
    if found.content.startswith(b"<html><zz>"):
        assert kind == "application/octet-stream", found.url
    if not found.page and not kind.startswith("image/png") and found.status == 200:
        assert found.headers["Content-Disposition"].startswith("attachment"), found.url
        assert found.headers["X-Content-Type-Options"] == "nosniff"
    if kind.startswith("text/csv"):
        cells = [cell for row in csv.reader(io.StringIO(found.content.decode("utf-8-sig"))) for cell in row]
        assert not [cell for cell in cells if cell.startswith("=")], found.url
    elif not found.page:
        assert b"\nX-Zz" not in found.content, found.url  # In a solver's deck that line would be a command.


def of_type(visits, kind):
    return [found for found in visits if found.status == 200 and found.headers["Content-Type"] == kind]


@pytest.mark.one_database
@pytest.mark.django_db
def test_every_text_field_stays_text(client):
    words = Words()
    story = Story(words.text, words.filename, words.short)
    revision = story.tell()

    def wanted(match):
        """The report has drawn every plot already, and a draft of it differs only in its mark."""
        is_draft_report = match.url_name == "revision-report" and match.kwargs["number"] < revision.number
        return not (is_draft_report or match.route.endswith(".png"))

    def not_seen_yet(match):
        return wanted(match) and match.url_name not in {found.route for found in visits}

    visits = list(crawl(story.surveyor.web, wanted=wanted))
    story.revoke(revision)
    visits += crawl(
        story.maker.web, [story.held_url, reverse("new-revision", args=[revision.design_id])], not_seen_yet
    )
    visits += [visit(story.maker.web, url) for url in (reverse("tokens"), revision.url("revision-approval"))]
    visits += crawl(story.maker.web, [reverse("webhooks")], lambda match: "webhook" in match.route)
    visits.append(visit(story.maker.web, story.scratch_url))
    visits += crawl(story.admin.web)
    visits += [visit(client, url) for url in (revision.approval.verification_url, story.invitation_url)]
    run_pending("mail")

    for found in visits:
        check_sending(found)
    pages = [text_of_page(found) for found in visits if found.page and found.status == 200]
    pdfs = list(map(text_of_pdf, of_type(visits, "application/pdf")))
    workbooks = list(map(text_of_workbook, of_type(visits, XLSX_TYPE)))
    mails = list(map(text_of_mail, mail.outbox))
    assert "[49]" not in "".join(pages + pdfs + workbooks + mails)
    assert {
        "columns": list(unfilled_columns()),
        "pages": words.absent(pages, words.keys() - ON_NO_PAGE),
        "PDFs": words.absent(pdfs, IN_THE_REPORT),
        "workbooks": words.absent(workbooks, IN_A_SPREADSHEET),
        "mail": words.absent(mails, IN_A_MAIL),
    } == {"columns": [], "pages": [], "PDFs": [], "workbooks": [], "mail": []}


def test_the_story_knows_every_text_key_of_the_design_file():
    def free_text(shape):
        inner = [*shape.get("anyOf", ()), *filter(None, [shape.get("items")])]
        plain = shape.get("type") == "string" and not shape.keys() & {"enum", "const", "format"}
        return plain or any(map(free_text, inner))

    schema = Design.model_json_schema()
    blocks = [block.get("properties", {}) for block in (schema, *schema["$defs"].values())]
    assert {key for block in blocks for key, shape in block.items() if free_text(shape)} == DESIGN_TEXTS
