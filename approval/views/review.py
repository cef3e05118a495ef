"""The drawings beside the inputs, checks and comments, and the review record that is kept there."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import path

from approval import access
from approval.models import Document, Place, Role, State
from approval.reports.sketches import SKETCHES
from approval.views import forms
from approval.views.base import REVISION, DesignPage, FormPage
from approval.views.comments import conversation, discussed_checks
from approval.web.responses.plots import page_response
from approval.workflow import documents, pages, review_record
from approval.workflow.number_hints import Hints, likeliest_category
from approval.workflow.review_record import Item
from calcs.design import Design

REVIEW = f"{REVISION}review/"
PAGES = f"{REVISION}documents/<int:document_id>/pages/"
SKETCH_OF = {dimension.key: block for block, sketch in SKETCHES.items() for dimension in sketch.dimensions}


def _row(item: Item, hints: Hints, threads: list[Any]) -> dict[str, Any]:
    row = {"item": item, "text": review_record.value_text(item.value, item.unit), "title": item.label}
    if item.input is None:
        return row
    field = None if item.input.row else Design.field_at(item.key)
    places = hints.places(item.input)
    lacking = hints.lacking(item.input, places)
    return row | {
        "title": item.label if item.decisive else item.input.title,
        "meaning": field and field.description,
        "sketch": SKETCH_OF.get(item.key),
        "places": places,
        "unfound": places == [] or bool(lacking),
        "lacking": lacking,
        "home": likeliest_category(item.input),
        "comments": [comment for comment in threads if comment.anchor == f"input:{item.key}"],
    }


def _group(key: str, title: str, rows: list[dict[str, Any]]) -> dict[str, Any]:
    left = [row for row in rows if row["item"].state != "confirmed"]
    return {
        "key": key,
        "title": title,
        "rows": rows,
        "done": len(rows) - len(left),
        "stale": sum(row["item"].state == "stale" for row in rows),
        "unfound": sum(row.get("unfound", False) for row in left),
        "left": [row["item"].key for row in left],
    }


class Review(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        revision, sees_record = self.revision, access.sees_record(self.user, self.revision)
        record = review_record.record_of(revision) if sees_record else review_record.inputs_alone(revision)
        context, hints = conversation(self.user, revision), Hints(revision)
        parts: dict[tuple[str, str], list[dict[str, Any]]] = {}
        for item in record.inputs:
            assert item.input
            part = (
                ("decisive", "Decisive inputs") if item.decisive else (item.input.part, item.input.part_title)
            )
            parts.setdefault(part, []).append(_row(item, hints, context["comments"]))
        groups = [_group(*part, rows) for part, rows in parts.items()]
        if record.clauses:
            rows = [_row(item, hints, []) for item in record.clauses]
            groups.insert(
                groups[0]["key"] == "decisive", _group("clauses", "Clauses left to the surveyor", rows)
            )
        replaced = list(revision.replaced_documents.all())
        return self.show(
            "review/page.html",
            record=record,
            sees_record=sees_record and (revision.under_review or record.begun),
            may_confirm=self.user.is_surveyor and revision.state == State.SUBMITTED,
            groups=groups,
            hints=hints,
            replaced=replaced,
            sketches=SKETCHES,
            marks_json=json.dumps(
                {
                    "pins": self._pins(context["comments"], context["gathered"], hints.documents, replaced),
                    "places": {row["item"].key: row.get("places") for rows in parts.values() for row in rows},
                }
            ),
            **self._result(context["comments"]),
            **context,
        )

    def _result(self, threads: list[Any]) -> dict[str, Any]:
        if not self.revision.verdict:
            return {}
        result = self.revision.run.result
        checks = [c for c in discussed_checks(self.revision, threads) if c["status"] != "not_applicable"]
        return {
            "checks": sorted(checks, key=lambda check: check["status"] not in ("fail", "incomplete")),
            "values": [value | {"id": value_id} for value_id, value in result["values"].items()],
        }

    def _pins(
        self, threads: list[Any], gathered: list[Any], carried: list[Document], replaced: list[Document]
    ) -> list[dict[str, Any]]:
        """A pin also shows on a later revision of its drawing, where it is marked as an earlier one."""
        named = [(f"comment-{row.number}", str(row.number), row.status, row) for row in threads]
        named += [(f"gathered-{row.pk}", "+", "unsent", row) for row in gathered]
        pins = []
        for target, sign, status, row in named:
            if row.x is None:
                continue
            shown_on = {documents.counterpart(row.document, carried), *({row.document} & {*replaced})}
            for document in filter(None, shown_on):
                pin = {"document": document.pk, "page": row.page, "x": row.x, "y": row.y, "status": status}
                other = "" if document == row.document else row.document.reference
                pins.append(pin | {"target": target, "sign": sign, "text": row.text[:120], "from": other})
        return pins


class Confirm(FormPage):
    role = Role.SURVEYOR
    title = "Confirm against a document"
    button = "Confirm"
    form_class = forms.ConfirmationForm
    http_method_names = ["post"]

    def act(self, **fields: Any) -> HttpResponse:
        items = review_record.confirm(
            self.user, self.revision, fields["keys"].split(), Place.taken_from(fields)
        )
        return self.done(f"Confirmed: {review_record.named(items)}.", self.revision.url("review"))


class TakeBack(Confirm):
    title = button = "Take the confirmation back"

    def act(self, **fields: Any) -> HttpResponse:
        items = review_record.take_back(self.user, self.revision, fields["keys"].split())
        return self.done(f"Open again: {review_record.named(items)}.", self.revision.url("review"))


class Pages(DesignPage):
    def get(self, request: HttpRequest, document_id: int, **_: Any) -> HttpResponse:
        document = access.get_document_of(self.revision, document_id)
        return JsonResponse(pages.overview(document, request.GET.get("q", "")))

    def post(self, request: HttpRequest, document_id: int, **_: Any) -> HttpResponse:
        pages.retry(access.get_document_of(self.revision, document_id))
        return self.done(
            "The pages are being drawn again.", f"{self.revision.url('review')}?document={document_id}"
        )


class PageImage(DesignPage):
    def get(self, request: HttpRequest, document_id: int, page: int, **_: Any) -> HttpResponse:
        return page_response(request, access.get_document_of(self.revision, document_id), page)


urlpatterns = [
    path(REVIEW, Review.as_view(), name="review"),
    path(f"{REVIEW}confirm/", Confirm.as_view(), name="confirm"),
    path(f"{REVIEW}take-back/", TakeBack.as_view(), name="take-back"),
    path(PAGES, Pages.as_view(), name="document-pages"),
    path(f"{PAGES}<int:page>.png", PageImage.as_view(), name="document-page"),
]
