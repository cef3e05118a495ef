"""Issued decisions: reading one, revoking it, and the public check."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.base import REVISION, Endpoint, Input
from approval.api.shapes import FILE_FIELDS, DecisionSerializer, EvidenceSerializer, name_of
from approval.models import Approval, IssuedReport, Outcome, Revocation, Role
from approval.web.lists.approvals import STANDINGS, RegisterFilter, register_of
from approval.workflow import approvals
from approval.workflow.adverse_evidence import evidence_against
from approval.workflow.comments import LONGEST_TEXT
from approval.workflow.public_page import public_status


class IssuedReportSerializer(serializers.ModelSerializer[IssuedReport]):
    class Meta:
        model = IssuedReport
        fields = [*FILE_FIELDS, "signed", "created_at"]


class RevocationSerializer(serializers.ModelSerializer[Revocation]):
    revoked_by = name_of()

    class Meta:
        model = Revocation
        fields = ["reason", "revoked_by", "revoked_at"]


class ApprovalSerializer(serializers.ModelSerializer[Approval]):
    design = serializers.IntegerField(source="revision.design_id")
    revision = serializers.IntegerField(source="revision.number")
    name = serializers.CharField(source="revision.name")
    standing = serializers.ChoiceField(STANDINGS)
    decision = DecisionSerializer()
    verification_url = serializers.CharField(help_text="The public page that the QR code leads to.")
    report = IssuedReportSerializer(allow_null=True, help_text="Null until the PDF is made.")
    revocation = RevocationSerializer(allow_null=True)

    class Meta:
        model = Approval
        fields = [
            *("number", "design", "revision", "name", "standing", "issued_at", "decision"),
            *("verification_url", "report", "revocation"),
        ]


class OneApprovalSerializer(ApprovalSerializer):
    adverse_evidence = serializers.SerializerMethodField(help_text="As in the revision.")

    class Meta(ApprovalSerializer.Meta):
        fields = [*ApprovalSerializer.Meta.fields, "adverse_evidence"]

    @extend_schema_field(EvidenceSerializer(many=True))
    def get_adverse_evidence(self, approval: Approval) -> Any:
        user = access.user_of(self.context["request"])
        return [each._asdict() for each in evidence_against(user, approval.revision)]


class Reason(Input):
    reason = serializers.CharField(max_length=LONGEST_TEXT, help_text="The manufacturer sees this reason.")


class PublicReportSerializer(serializers.Serializer[None]):
    number = serializers.CharField()
    sha256 = serializers.CharField()
    signed = serializers.BooleanField()
    title = serializers.CharField()


class PublicStatusSerializer(serializers.Serializer[None]):
    number = serializers.CharField()
    society = serializers.CharField()
    standing = serializers.ChoiceField(STANDINGS)
    outcome = serializers.ChoiceField(Outcome.choices)
    conditions = serializers.IntegerField(help_text="The number of conditions in the report.")
    issued_on = serializers.DateField()
    revoked_on = serializers.DateField(allow_null=True)
    revocation_may_be_missing = serializers.BooleanField(
        help_text="True while the society brings a restored backup up to date. Ask it to confirm."
    )
    reports = PublicReportSerializer(
        many=True, help_text="The report, the certificates, the letter and the stamped drawings."
    )


class Approvals(Endpoint):
    queryset = Approval.objects.none()
    filterset_class = RegisterFilter
    changed = staticmethod(changes.of_approvals)

    @extend_schema(responses=ApprovalSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List issued decisions, newest first."""
        return self.page(ApprovalSerializer, register_of(self.user))


class OneApproval(Endpoint):
    @extend_schema(responses=OneApprovalSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a revision's issued decision. 404 until one is verified."""
        return self.answer(OneApprovalSerializer, approvals.get_approval(self.revision))


class Revoke(Endpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=Reason, responses=ApprovalSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Revoke an approval, with its extensions. This cannot be undone."""
        revocation = approvals.revoke(self.user, self.revision, **self.given(Reason))
        return self.answer(ApprovalSerializer, revocation.approval)


class PublicCheck(Endpoint):
    authentication_classes: Any = []
    permission_classes: Any = []

    @extend_schema(responses=PublicStatusSerializer, auth=[])
    def get(self, request: Request, token: str) -> Response:
        """Ask whether an approval stands.

        Needs no API token. `token` is the end of the address in the QR code. A PDF is an issued one if its
        SHA-256 is among `reports`.
        """
        response = self.answer(PublicStatusSerializer, public_status(token))
        response["Cache-Control"] = "no-store"
        return response


urlpatterns = [
    path("approvals/", Approvals.as_view(), name="api-approvals"),
    path(f"{REVISION}approval/", OneApproval.as_view(), name="api-approval"),
    path(f"{REVISION}revoke/", Revoke.as_view(), name="api-revoke"),
    path("verify/<slug:token>/", PublicCheck.as_view(), name="api-verification"),
]
