"""Accepted checks and warnings, the decision and its verification."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint, Input
from approval.api.shapes import AcceptedCheckSerializer, AcceptedWarningSerializer, RevisionSerializer
from approval.models import Outcome, Role
from approval.workflow import accepted_warnings, decisions
from approval.workflow.comments import LONGEST_TEXT


class Acceptance(Input):
    check = serializers.CharField(max_length=200, help_text="The id of a failing or incomplete check.")
    justification = serializers.CharField(
        max_length=LONGEST_TEXT, help_text="The report prints this justification."
    )


class WarningAcceptance(Input):
    warning = serializers.CharField(max_length=200, help_text="A code from `warnings_to_accept`.")
    justification = serializers.CharField(
        max_length=LONGEST_TEXT, help_text="The report prints this justification."
    )


class Proposal(Input):
    outcome = serializers.ChoiceField(Outcome.choices)
    remarks = serializers.CharField(
        max_length=LONGEST_TEXT,
        required=False,
        allow_blank=True,
        help_text="The report prints these remarks.",
    )


class Verification(Input):
    decision = serializers.IntegerField(
        source="decision_id",
        required=False,
        help_text="The id of the decision that you read. The answer is 409 if it has been replaced.",
    )


class Return(Verification):
    reason = serializers.CharField(max_length=LONGEST_TEXT, help_text="Only surveyors see this reason.")


class SurveyorAction(Endpoint):
    roles = {"POST": Role.SURVEYOR, "DELETE": Role.SURVEYOR}


class AcceptedChecks(SurveyorAction):
    @extend_schema(request=Acceptance, responses={201: AcceptedCheckSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Accept a failing or incomplete check, so that it no longer blocks approval."""
        given = self.given(Acceptance)
        accepted = decisions.accept_check(self.user, self.revision, given["check"], given["justification"])
        return self.answer(AcceptedCheckSerializer, accepted, 201)


class OneAcceptedCheck(SurveyorAction):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, check_id: str, **_: int) -> Response:
        """Take an acceptance back."""
        get_object_or_404(self.revision.accepted_checks, check_id=check_id)
        decisions.retract_acceptance(self.user, self.revision, check_id)
        return Response(status=204)


class AcceptedWarnings(SurveyorAction):
    @extend_schema(request=WarningAcceptance, responses={201: AcceptedWarningSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Accept a serious warning, or an edition that does not fit the contract date.

        The acceptance covers every warning of that code, and the answer lists their texts.
        """
        given = self.given(WarningAcceptance)
        accepted = accepted_warnings.accept_warning(
            self.user, self.revision, given["warning"], given["justification"]
        )
        return self.answer(AcceptedWarningSerializer, accepted, 201)


class OneAcceptedWarning(SurveyorAction):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, code: str, **_: int) -> Response:
        """Take the acceptance of a warning back."""
        get_object_or_404(self.revision.accepted_warnings, code=code)
        accepted_warnings.retract_warning(self.user, self.revision, code)
        return Response(status=204)


class Decide(SurveyorAction):
    @extend_schema(request=Proposal, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Propose the outcome.

        An unassigned design becomes yours. An approval that something blocks gets 409 with every reason.
        """
        decisions.decide(self.user, self.revision, **self.given(Proposal))
        return self.answer(RevisionSerializer, self.revision)


class Verify(SurveyorAction):
    @extend_schema(request=Verification, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Confirm another surveyor's decision.

        `state` becomes the outcome, and the report is issued.
        """
        decisions.verify(self.user, self.revision, **self.given(Verification))
        return self.answer(RevisionSerializer, self.revision)


class SendBack(SurveyorAction):
    @extend_schema(request=Return, responses=RevisionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Send a decision back instead of verifying it."""
        decisions.send_back(self.user, self.revision, **self.given(Return))
        return self.answer(RevisionSerializer, self.revision)


urlpatterns = [
    path(f"{REVISION}accepted-checks/", AcceptedChecks.as_view(), name="api-accepted-checks"),
    path(f"{REVISION}accepted-checks/<str:check_id>/", OneAcceptedCheck.as_view(), name="api-accepted-check"),
    path(f"{REVISION}accepted-warnings/", AcceptedWarnings.as_view(), name="api-accepted-warnings"),
    path(
        f"{REVISION}accepted-warnings/<slug:code>/", OneAcceptedWarning.as_view(), name="api-accepted-warning"
    ),
    path(f"{REVISION}decision/", Decide.as_view(), name="api-decision"),
    path(f"{REVISION}verify/", Verify.as_view(), name="api-verify"),
    path(f"{REVISION}send-back/", SendBack.as_view(), name="api-send-back"),
]
