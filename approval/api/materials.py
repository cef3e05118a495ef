"""The manufacturers' material libraries."""

from functools import cached_property
from typing import Any, ClassVar

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.approvals import Reason
from approval.api.base import A_FILE, Endpoint, Input
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.shapes import FILE_FIELDS, name_of
from approval.models import LibraryMaterial, MaterialAcceptance, MaterialCertificate, Role
from approval.models.base import sha256_of
from approval.web.lists.materials import STANDINGS, MaterialFilter
from approval.web.responses.downloads import download
from approval.workflow import materials
from approval.workflow.comments import LONGEST_TEXT


@extend_schema_field({"$ref": "#/components/schemas/DesignFileMaterial"})
class MaterialBlock(serializers.DictField):
    pass


class NewMaterial(Input):
    name = serializers.CharField(
        max_length=200, help_text='A design file refers to the material as {"library": NAME}.'
    )
    values = MaterialBlock()
    notes = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)


class MaterialChange(NewMaterial):
    name = serializers.CharField(max_length=200, required=False)
    values = MaterialBlock(required=False)
    retired = serializers.BooleanField(required=False, help_text="New designs cannot use a retired material.")


class NewCertificate(Input):
    file = serializers.FileField(help_text="Up to 250 MB.")
    title = serializers.CharField(max_length=200, required=False, allow_blank=True)


class NewMaterialAcceptance(Input):
    remarks = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)
    version = serializers.IntegerField(
        required=False,
        help_text="The version that you read. The answer is 409 if the material has changed since.",
    )


class MaterialCertificateSerializer(serializers.ModelSerializer[MaterialCertificate]):
    class Meta:
        model = MaterialCertificate
        fields = ["id", "title", *FILE_FIELDS, "created_at"]


class MaterialAcceptanceSerializer(serializers.ModelSerializer[MaterialAcceptance]):
    accepted_by = name_of()

    class Meta:
        model = MaterialAcceptance
        fields = ["accepted_by", "accepted_at", "remarks"]


class LibraryMaterialSerializer(serializers.ModelSerializer[LibraryMaterial]):
    company = name_of()
    values = MaterialBlock()
    standing = serializers.ChoiceField(list(STANDINGS))
    certificates = MaterialCertificateSerializer(many=True)
    acceptance = MaterialAcceptanceSerializer(allow_null=True)

    class Meta:
        model = LibraryMaterial
        fields = [
            "id",
            "company",
            "name",
            "values",
            "notes",
            "retired",
            "standing",
            "version",
            "certificates",
            "acceptance",
        ]


class Materials(Endpoint):
    roles = {"POST": Role.MANUFACTURER}
    queryset = LibraryMaterial.objects.none()
    filterset_class = MaterialFilter
    changed = staticmethod(changes.of_materials)

    @extend_schema(operation_id="materials_list", responses=LibraryMaterialSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List your company's materials or, for a surveyor, every company's."""
        found = materials.visible(self.user).prefetch_related("certificates").order_by("id")
        return self.page(LibraryMaterialSerializer, found)

    @extend_schema(request={"application/json": NewMaterial}, responses={201: LibraryMaterialSerializer})
    def post(self, request: Request) -> Response:
        """Add a material to your company's library."""
        material = materials.add_material(self.user, **self.given(NewMaterial))
        return self.answer(LibraryMaterialSerializer, material, 201)


class MaterialEndpoint(Endpoint):
    writer: ClassVar[Role | None] = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        _ = self.material  # 404 comes before any complaint about the role or the body.
        if self.writer and request.method not in SAFE_METHODS:
            access.require(self.user, self.writer)

    @cached_property
    def material(self) -> LibraryMaterial:
        return materials.get_material(self.user, self.kwargs["material_id"])


class OneMaterial(MaterialEndpoint):
    writer = Role.MANUFACTURER

    @extend_schema(responses=LibraryMaterialSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a material."""
        return self.answer(LibraryMaterialSerializer, self.material)

    @extend_schema(request={"application/json": MaterialChange}, responses=LibraryMaterialSerializer)
    def patch(self, request: Request, **_: int) -> Response:
        """Change or retire a material.

        Another name or other values end its acceptance. Revisions keep the values they were checked with.
        """
        materials.change_material(self.user, self.material, **self.given(MaterialChange))
        return self.answer(LibraryMaterialSerializer, self.material)


class Certificates(MaterialEndpoint):
    writer = Role.MANUFACTURER

    @extend_schema(
        request={"multipart/form-data": NewCertificate},
        responses={201: MaterialCertificateSerializer},
        parameters=[KEY_PARAMETER],
    )
    def post(self, request: Request, **_: int) -> Response:
        """Attach a test certificate."""
        fields = self.given(NewCertificate)
        file = fields.pop("file")

        def attach() -> Response:
            certificate = materials.add_certificate(self.user, self.material, file, **fields)
            return self.answer(MaterialCertificateSerializer, certificate, 201)

        return once(request, lambda: [fields, sha256_of(file)], attach)


class OneCertificate(MaterialEndpoint):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, certificate_id: int, **_: int) -> FileResponse:
        """Download a test certificate."""
        return download(get_object_or_404(self.material.certificates, pk=certificate_id))


class Accept(MaterialEndpoint):
    writer = Role.SURVEYOR

    @extend_schema(request=NewMaterialAcceptance, responses=LibraryMaterialSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Accept a material's values on its test certificates."""
        materials.accept_material(self.user, self.material, **self.given(NewMaterialAcceptance))
        return self.answer(LibraryMaterialSerializer, self.material)


class WithdrawAcceptance(MaterialEndpoint):
    writer = Role.SURVEYOR

    @extend_schema(request=Reason, responses=LibraryMaterialSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """End a material's acceptance."""
        materials.withdraw_acceptance(self.user, self.material, **self.given(Reason))
        return self.answer(LibraryMaterialSerializer, self.material)


ONE = "materials/<int:material_id>/"
urlpatterns = [
    path("materials/", Materials.as_view(), name="api-materials"),
    path(ONE, OneMaterial.as_view(), name="api-material"),
    path(f"{ONE}certificates/", Certificates.as_view(), name="api-material-certificates"),
    path(
        f"{ONE}certificates/<int:certificate_id>/", OneCertificate.as_view(), name="api-material-certificate"
    ),
    path(f"{ONE}accept/", Accept.as_view(), name="api-material-accept"),
    path(f"{ONE}withdraw-acceptance/", WithdrawAcceptance.as_view(), name="api-material-withdraw"),
]
