"""Extending an approval to sister ships."""

from functools import cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.approvals import IssuedReportSerializer, Reason
from approval.api.base import REVISION, Endpoint, Input
from approval.api.reports import A_PDF_OR_NOT_YET, deliver
from approval.api.schema import RESULT
from approval.api.shapes import name_of
from approval.api.submissions import NewShip
from approval.models import Extension, Role
from approval.workflow import extensions, reports
from approval.workflow.comments import LONGEST_TEXT
from approval.workflow.logged_states import shown_status
from approval.workflow.states import Conflict


class NewExtension(NewShip):
    """The sister ship. Class, edition and rating are the approved ones unless given."""

    ice_class = serializers.CharField(max_length=40, required=False)
    rules = serializers.CharField(max_length=40, required=False)
    contract_date = serializers.DateField(
        required=False,
        help_text="The edition must apply to this date. Another edition than the approved one needs it.",
    )
    power_kw = serializers.FloatField(required=False)
    speed_rpm = serializers.FloatField(required=False)
    thrust_kn = serializers.FloatField(required=False)


class Remarks(Input):
    remarks = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)


class ExtensionSerializer(serializers.ModelSerializer[Extension]):
    reference = serializers.CharField(source="__str__", help_text="The number on its certificate.")
    standing = serializers.SerializerMethodField(
        help_text="Once it is granted, that of its approval: valid or revoked. Until then null."
    )
    ship = serializers.DictField(child=serializers.CharField(allow_blank=True))
    particulars = serializers.SerializerMethodField(help_text="Class, edition, contract date and rating.")
    obstacles = serializers.ListField(child=serializers.CharField(), help_text="Why it failed the recheck.")
    error = serializers.CharField(allow_null=True, help_text="Why the recheck ended in an error.")
    requested_by = name_of()
    decided_by = name_of(allow_null=True)
    report = IssuedReportSerializer(allow_null=True)

    class Meta:
        model = Extension
        fields = [
            *("number", "reference", "status", "standing", "ship", "particulars", "obstacles", "error"),
            *("requested_by", "requested_at", "decided_by", "decided_at", "remarks", "report"),
        ]

    def to_representation(self, extension: Extension) -> dict[str, Any]:
        return super().to_representation(extension) | {"status": shown_status(extension).value}

    def get_standing(self, extension: Extension) -> str | None:
        granted = shown_status(extension) == Extension.Status.GRANTED
        return extension.approval.standing if granted else None

    def get_particulars(self, extension: Extension) -> dict[str, Any]:
        return extensions.particulars_of(extension.data)


class ExtensionFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(method="by_status", choices=Extension.Status.choices)

    def by_status(self, found: QuerySet[Extension], _name: str, value: str) -> QuerySet[Extension]:
        return found.filter(pk__in=[each.pk for each in found if shown_status(each) == value])


class Extensions(Endpoint):
    queryset = Extension.objects.none()
    filterset_class = ExtensionFilter

    @extend_schema(operation_id="designs_revisions_extensions_list", responses=ExtensionSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List the extensions of a revision's approval."""
        return self.page(ExtensionSerializer, extensions.extensions_of(self.revision))

    @extend_schema(request=NewExtension, responses={201: ExtensionSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Ask to extend an approval to a sister ship.

        A worker rechecks the design for that ship; `status` goes from `checking` to `ready` or `unfit`.
        """
        extension = extensions.request_extension(self.user, self.revision, self.given(NewExtension))
        return self.answer(ExtensionSerializer, extension, 201)


class ExtensionEndpoint(Endpoint):
    @cached_property
    def extension(self) -> Extension:
        return extensions.get_extension(self.revision, self.kwargs["extension"])


class OneExtension(ExtensionEndpoint):
    @extend_schema(responses=ExtensionSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read an extension."""
        return self.answer(ExtensionSerializer, self.extension)


class Recheck(ExtensionEndpoint):
    @extend_schema(responses={200: RESULT})
    def get(self, request: Request, **_: int) -> Response:
        """Read the result of the recheck."""
        if self.extension.result is None:
            raise Conflict("The recheck has no result.")
        return Response(self.extension.result)


class Retry(ExtensionEndpoint):
    @extend_schema(request=None, responses=ExtensionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Try again a recheck or a certificate that ended in an error."""
        extensions.retry(self.extension)
        return self.answer(ExtensionSerializer, self.extension)


class Grant(ExtensionEndpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=Remarks, responses=ExtensionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Grant an extension that passed its recheck, and issue its certificate.

        403 for the surveyor who asked for it, or who uploaded the design.
        """
        extensions.grant(self.user, self.extension, **self.given(Remarks))
        return self.answer(ExtensionSerializer, self.extension)


class Decline(ExtensionEndpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=Reason, responses=ExtensionSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Decline an extension."""
        extensions.decline(self.user, self.extension, **self.given(Reason))
        return self.answer(ExtensionSerializer, self.extension)


class Certificate(ExtensionEndpoint):
    @extend_schema(operation_id="designs_revisions_extensions_certificate", responses=A_PDF_OR_NOT_YET)
    def get(self, request: Request, **_: int) -> HttpResponseBase:
        """Download the certificate of a granted extension. Ask again after a 202."""
        return deliver(reports.order_extension_report(self.extension))


ONE = f"{REVISION}extensions/<int:extension>/"
urlpatterns = [
    path(f"{REVISION}extensions/", Extensions.as_view(), name="api-extensions"),
    path(ONE, OneExtension.as_view(), name="api-extension"),
    path(f"{ONE}result/", Recheck.as_view(), name="api-extension-result"),
    path(f"{ONE}retry/", Retry.as_view(), name="api-extension-retry"),
    path(f"{ONE}grant/", Grant.as_view(), name="api-extension-grant"),
    path(f"{ONE}decline/", Decline.as_view(), name="api-extension-decline"),
    path(f"{ONE}certificate.pdf", Certificate.as_view(), name="api-extension-certificate"),
]
