"""The unverified formulas of an edition or of a result, and the record of comparing them."""

from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.api.base import REVISION, Endpoint, Input
from approval.api.shapes import name_of
from approval.models import FormulaComparison, Role
from approval.workflow import formulas
from approval.workflow.assessment import require_result
from calcs.design.names import EDITION_IDS


class NewFormulaComparison(Input):
    formula = serializers.CharField(max_length=64, help_text="The formula's `fingerprint`.")
    clause = serializers.CharField(max_length=formulas.LONGEST_CLAUSE, help_text="Where the edition has it.")


class FormulaComparisonSerializer(serializers.ModelSerializer[FormulaComparison]):
    surveyor = name_of()

    class Meta:
        model = FormulaComparison
        fields = ["id", "edition", "item", "formula", "fingerprint", "clause", "surveyor", "created_at"]


class UnverifiedFormulaSerializer(serializers.Serializer[None]):
    item = serializers.CharField(source="formula.item", help_text="As in the result's `unverified`.")
    formula = serializers.CharField(source="formula.text", allow_blank=True)
    fingerprint = serializers.CharField(source="formula.fingerprint")
    comparison = FormulaComparisonSerializer(allow_null=True)
    other_form = FormulaComparisonSerializer(
        allow_null=True, help_text="A comparison of this item that has lapsed, or is of another case."
    )


class UnverifiedSerializer(serializers.Serializer[None]):
    edition = serializers.CharField()
    open = serializers.ListField(child=serializers.CharField(), help_text="The items still to compare.")
    formulas = UnverifiedFormulaSerializer(many=True, source="lines")


class Formulas(Endpoint):
    roles = {"POST": Role.SURVEYOR}

    def listed(self) -> formulas.Unverified:
        return formulas.unverified_in(require_result(self.revision).result)

    @extend_schema(responses=UnverifiedSerializer)
    def get(self, request: Request, **_: Any) -> Response:
        """Read the unverified formulas, each with the society's comparison if there is one."""
        return self.answer(UnverifiedSerializer, self.listed())

    @extend_schema(request=NewFormulaComparison, responses={201: FormulaComparisonSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Record that you compared a formula with the text of its edition, and that they agree."""
        listed, given = self.listed(), self.given(NewFormulaComparison)
        [made] = formulas.record_comparisons(self.user, listed, {given["formula"]: given["clause"]})
        return self.answer(FormulaComparisonSerializer, made, 201)


@extend_schema(parameters=[OpenApiParameter("edition", str, OpenApiParameter.PATH, enum=EDITION_IDS)])
class FormulasOfEdition(Formulas):
    def listed(self) -> formulas.Unverified:
        if self.kwargs["edition"] not in EDITION_IDS:
            raise Http404
        return formulas.unverified_under(self.kwargs["edition"])


class OneComparison(Endpoint):
    roles = {"DELETE": Role.SURVEYOR}

    @extend_schema(responses={204: None})
    def delete(self, request: Request, comparison_id: int) -> Response:
        """Withdraw a comparison. It stays on record, and issued reports do not change."""
        formulas.withdraw_comparison(self.user, get_object_or_404(FormulaComparison, pk=comparison_id))
        return Response(status=204)


urlpatterns = [
    path(f"{REVISION}formulas/", Formulas.as_view(), name="api-formulas"),
    path("rules/<str:edition>/formulas/", FormulasOfEdition.as_view(), name="api-edition-formulas"),
    path("formula-comparisons/<int:comparison_id>/", OneComparison.as_view(), name="api-formula-comparison"),
]
