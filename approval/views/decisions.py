"""Assigning, accepting checks and warnings, deciding and verifying."""

from typing import Any

from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path

from approval import access
from approval.models import Design, Revision, Role, State, User
from approval.views import forms
from approval.views.base import DESIGN, REVISION, DesignPage, FormPage
from approval.web.lists.designs import waiting_for
from approval.workflow import accepted_warnings, decisions, documents
from approval.workflow.contract_dates import undated_note
from approval.workflow.turns import assign


def review_state(user: User, revision: Revision) -> dict[str, Any]:
    """The context of `revisions/_review.html`: where the review stands, and what this user can do next."""
    proposals = list(access.decisions(user, revision))
    decision = next((proposal for proposal in proposals if proposal.sent_back_at is None), None)
    accepted: list[Any] = list(revision.accepted_checks.select_related("surveyor"))
    for acceptance in accepted:
        acceptance.title = decisions.unmet_checks(revision)[acceptance.check_id]["title"]
    design = Design.objects.filter(pk=revision.design_id)
    context: dict[str, Any] = {
        "decision": decision,
        "sent_back": proposals[-1] if proposals and not decision else None,
        "accepted": accepted,
        "accepted_warnings": revision.accepted_warnings.select_related("surveyor"),
        "open_warnings": accepted_warnings.open_warnings(revision),
        "undated": undated_note(revision.data),
        "your_turn": revision.under_review and waiting_for(user, design).exists(),
        "blockers": decisions.blockers(revision) if revision.state == State.SUBMITTED else [],
    }
    if access.sees_internal(user) and revision.under_review:
        context["assignment_form"] = forms.AssignmentForm(initial={"assignee": revision.design.assignee_id})
        context["changes"] = decisions.changes_since(decision) if decision else []
    return context


class Assign(FormPage):
    role = Role.SURVEYOR
    title = "Assign the design"
    button = "Assign"
    form_class = forms.AssignmentForm

    def act(self, **fields: Any) -> HttpResponse:
        assign(self.user, self.design, fields["assignee"])
        return self.done(f"The design is assigned to {fields['assignee'] or 'nobody'}.")


class AcceptCheck(FormPage):
    role = Role.SURVEYOR
    title = "Accept a check that is not met"
    button = "Accept the check"
    form_class = forms.AcceptanceForm

    def act(self, **fields: Any) -> HttpResponse:
        decisions.accept_check(self.user, self.revision, self.kwargs["check_id"], **fields)
        return self.done("The check is accepted. The report will print your justification.")


class RetractAcceptance(DesignPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, check_id: str, **_: Any) -> HttpResponse:
        decisions.retract_acceptance(self.user, self.revision, check_id)
        return self.done("The acceptance is taken back.")


class AcceptWarning(FormPage):
    role = Role.SURVEYOR
    title = "Accept a warning"
    button = "Accept the warning"
    form_class = forms.AcceptanceForm
    template = "revisions/accept_warning.html"

    def context(self) -> dict[str, Any]:
        blocking = accepted_warnings.blocking_warnings(self.revision) if self.revision.verdict else {}
        if self.kwargs["code"] not in blocking:
            raise Http404
        return {"texts": blocking[self.kwargs["code"]]}

    def act(self, **fields: Any) -> HttpResponse:
        accepted_warnings.accept_warning(self.user, self.revision, self.kwargs["code"], **fields)
        return self.done("The warning is accepted. The report will print your justification.")


class RetractWarning(DesignPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, code: str, **_: Any) -> HttpResponse:
        accepted_warnings.retract_warning(self.user, self.revision, code)
        return self.done("The acceptance is taken back.")


class Decide(FormPage):
    role = Role.SURVEYOR
    title = "Propose a decision"
    button = "Propose"
    form_class = forms.DecisionForm
    template = "revisions/decide.html"

    def make_form(self, *data: Any, **options: Any) -> Form:
        return super().make_form(*data, conditional=bool(decisions.conditions(self.revision)), **options)

    def context(self) -> dict[str, Any]:
        return review_state(self.user, self.revision) | {
            "conditions": decisions.conditions(self.revision),
            "missing": [item.label for item in documents.checklist(self.revision) if item.missing],
        }

    def act(self, **fields: Any) -> HttpResponse:
        decisions.decide(self.user, self.revision, **fields)
        return self.done("The decision is proposed. It takes effect when another surveyor verifies it.")


class Verify(FormPage):
    role = Role.SURVEYOR
    title = "Verify the decision"
    button = "Verify and issue"
    form_class = forms.VerificationForm
    http_method_names = ["post"]  # The result page shows what is being verified.

    def act(self, **fields: Any) -> HttpResponse:
        decision = decisions.verify(self.user, self.revision, **fields)
        return self.done(f"Verified. Revision {self.revision.number} is {str(decision).lower()}.")


class SendBack(FormPage):
    role = Role.SURVEYOR
    title = "Send the decision back"
    button = "Send back"
    form_class = forms.SendBackForm

    def act(self, **fields: Any) -> HttpResponse:
        decisions.send_back(self.user, self.revision, **fields)
        return self.done("The decision is sent back.")


urlpatterns = [
    path(f"{DESIGN}assign/", Assign.as_view(), name="assign"),
    path(f"{REVISION}checks/<str:check_id>/accept/", AcceptCheck.as_view(), name="accept-check"),
    path(f"{REVISION}checks/<str:check_id>/retract/", RetractAcceptance.as_view(), name="retract-acceptance"),
    path(f"{REVISION}warnings/<slug:code>/accept/", AcceptWarning.as_view(), name="accept-warning"),
    path(f"{REVISION}warnings/<slug:code>/retract/", RetractWarning.as_view(), name="retract-warning"),
    path(f"{REVISION}decide/", Decide.as_view(), name="decide"),
    path(f"{REVISION}verify/", Verify.as_view(), name="verify"),
    path(f"{REVISION}send-back/", SendBack.as_view(), name="send-back"),
]
