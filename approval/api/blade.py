"""The blade's finite element model, for other programs."""

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from approval.api.base import A_FILE, REVISION, Endpoint
from approval.web.responses.downloads import download_bytes
from approval.workflow.blade_model import export_blade
from approval.workflow.collapse import export_deck


class Deck(Endpoint):
    @extend_schema(operation_id="designs_revisions_blade_inp", responses=A_FILE)
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download the blade as a CalculiX or Abaqus deck.

        It has a step for each load case, in N, mm and MPa. 409 says why there is no model.
        """
        return download_bytes(*export_blade(self.revision, "inp"))


class Results(Endpoint):
    @extend_schema(operation_id="designs_revisions_blade_vtu", responses=A_FILE)
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download the blade's mesh with its results, as VTU.

        It holds stresses, displacements and the fatigue safety factor. 409 says why there is no model.
        """
        return download_bytes(*export_blade(self.revision, "vtu"))


class Surface(Endpoint):
    @extend_schema(operation_id="designs_revisions_blade_stl", responses=A_FILE)
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download the blade's surface as STL.

        It is closed, and in mm. 409 says why there is no model.
        """
        return download_bytes(*export_blade(self.revision, "stl"))


class CollapseDeck(Endpoint):
    @extend_schema(operation_id="designs_revisions_collapse_inp", responses=A_FILE)
    def get(self, request: Request, direction: str, **_: int) -> FileResponse:
        """Download the plastic analysis as a CalculiX or Abaqus deck.

        The direction is `backward` or `forward`. 409 says that the analysis `collapse` has given no result.
        """
        return download_bytes(*export_deck(self.revision, direction))


urlpatterns = [
    path(f"{REVISION}blade.inp", Deck.as_view(), name="api-blade-inp"),
    path(f"{REVISION}blade.vtu", Results.as_view(), name="api-blade-vtu"),
    path(f"{REVISION}blade.stl", Surface.as_view(), name="api-blade-stl"),
    path(f"{REVISION}collapse/<slug:direction>.inp", CollapseDeck.as_view(), name="api-collapse-deck"),
]
