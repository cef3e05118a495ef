"""Ships, documents, submitting and withdrawing."""

from typing import Any

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse

from approval import access
from approval.models import Role, State
from approval.views import forms
from approval.views.base import DESIGN, REVISION, DesignPage, FormPage
from approval.web.responses.downloads import download
from approval.workflow import designs, documents, model_uploads, ships, submissions

SUBMISSION = f"{REVISION}submission/"


class Submission(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        checklist = documents.checklist(self.revision)
        next_missing = next((item.category for item in checklist if item.missing), "other")
        return self.show(
            "submissions/overview.html",
            checklist=checklist,
            editable=self.user.is_manufacturer and self.revision.state in (State.DRAFT, State.SUBMITTED),
            ship_form=forms.ShipForm(),
            document_form=forms.DocumentForm(initial={"category": next_missing}),
        )


class Submit(FormPage):
    role = Role.MANUFACTURER
    title = "Submit for review"
    button = "Submit"
    form_class = forms.SubmissionForm
    template = "submissions/submit.html"

    def context(self) -> dict[str, Any]:
        return {"missing": [item.label for item in documents.checklist(self.revision) if item.missing]}

    def act(self, **fields: Any) -> HttpResponse:
        submissions.submit(self.user, self.revision, **fields)
        return self.done(
            f"Revision {self.revision.number} is submitted. You get a mail when it is your turn."
        )


class Withdraw(FormPage):
    role = Role.MANUFACTURER
    title = "Withdraw the submission"
    button = "Withdraw"
    explanation = (
        "The review stops. The society keeps everything that you have submitted. To continue later, submit "
        "a new revision."
    )
    form_class = forms.WithdrawalForm

    def act(self, **fields: Any) -> HttpResponse:
        submissions.withdraw(self.user, self.revision, **fields)
        return self.done(f"Revision {self.revision.number} is withdrawn.")


class Discard(DesignPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        designs.discard_draft(self.user, self.revision)
        back = self.design.get_absolute_url() if self.design.latest else reverse("designs")
        return self.done(f"Revision {self.revision.number} of {self.revision.name} is discarded.", back)


class AddShip(FormPage):
    role = Role.MANUFACTURER
    title = "Add a ship"
    button = "Add the ship"
    form_class = forms.ShipForm

    def act(self, **fields: Any) -> HttpResponse:
        ships.add_ship(self.user, self.revision, fields)
        return self.done("The ship is added.", self.revision.url("submission"))


class RemoveShip(DesignPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, ship_id: int, **_: Any) -> HttpResponse:
        ships.remove_ship(self.user, self.revision, get_object_or_404(self.revision.ships, pk=ship_id))
        return self.done("The ship is removed.", self.revision.url("submission"))


class AddDocument(FormPage):
    role = Role.MANUFACTURER
    title = "Attach documents"
    button = "Attach"
    form_class = forms.DocumentForm
    template = "submissions/attach.html"

    def act(self, **fields: Any) -> HttpResponse:
        new = documents.pair_up(fields.pop("file"), **fields)
        if len(new) == 1 and model_uploads.is_model(new[0]):
            return redirect(model_uploads.hold_document(self.user, self.revision, new[0]))
        news = [
            f"{document} replaces {document.replaces}." if document.replaces else f"{document} is attached."
            for document in documents.add_documents(self.user, self.revision, new)
        ]
        return self.done(" ".join(news), self.revision.url("submission"))


class RemoveDocument(DesignPage):
    role = Role.MANUFACTURER

    def post(self, request: HttpRequest, document_id: int, **_: Any) -> HttpResponse:
        document = get_object_or_404(self.revision.documents, pk=document_id)
        documents.remove_document(self.user, self.revision, document)
        return self.done(f"{document} is removed from this draft.", self.revision.url("submission"))


class DownloadDocument(DesignPage):
    def get(self, request: HttpRequest, design_id: int, document_id: int) -> FileResponse:
        return download(access.get_document(self.user, design_id, document_id))


urlpatterns = [
    path(SUBMISSION, Submission.as_view(), name="submission"),
    path(f"{SUBMISSION}submit/", Submit.as_view(), name="submit"),
    path(f"{SUBMISSION}withdraw/", Withdraw.as_view(), name="withdraw"),
    path(f"{REVISION}discard/", Discard.as_view(), name="discard-draft"),
    path(f"{SUBMISSION}ships/new/", AddShip.as_view(), name="add-ship"),
    path(f"{SUBMISSION}ships/<int:ship_id>/remove/", RemoveShip.as_view(), name="remove-ship"),
    path(f"{SUBMISSION}documents/new/", AddDocument.as_view(), name="add-document"),
    path(
        f"{SUBMISSION}documents/<int:document_id>/remove/", RemoveDocument.as_view(), name="remove-document"
    ),
    path(f"{DESIGN}documents/<int:document_id>/", DownloadDocument.as_view(), name="document"),
]
