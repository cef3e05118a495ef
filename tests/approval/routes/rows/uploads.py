from django.core.files.base import ContentFile

from approval.workflow.held_uploads import hold
from approval.workflow.uploads import read_files, read_upload
from calcs.readers.export import FORMATS
from tests.approval.routes.table import (
    Row,
    a_file,
    both_sides,
    company_only,
    manufacturer_only,
    of_design,
    on,
    roles,
    signed_in,
)
from tests.designs import PASSING
from tests.support import example_path


def design_file(_world):
    return {"file": a_file(example_path(PASSING).read_bytes(), "design.json")}


def held(world):
    return [hold(world.manufacturer, None, read_upload(world.manufacturer, world.draft.read())).pk]


def held_model(world):
    given = {"model": ContentFile(b"", "blade.stl")}
    return [hold(world.manufacturer, None, read_files(world.manufacturer, given, world.draft)).pk]


ROWS = [
    Row("new-design", "GET", roles(manufacturer=200)),
    Row("new-design", "POST", roles(manufacturer=302), data=design_file),
    Row("new-revision", "GET", manufacturer_only(), of_design("submitted")),
    Row("new-revision", "POST", manufacturer_only(302), of_design("submitted"), design_file),
    Row("held-upload", "GET", manufacturer_only(), held),
    Row("held-upload", "POST", manufacturer_only(302), held, {"action": "accept"}),
    Row("api-upload", "GET", manufacturer_only(), held_model),
    Row("api-upload", "DELETE", manufacturer_only(204), held),
    Row("api-upload-settings", "POST", manufacturer_only(202), held_model, {"model_unit": "mm"}),
    Row("api-upload-accept", "POST", manufacturer_only(201), held),
    Row("design-form", "GET", roles(manufacturer=200)),
    Row("design-form", "POST", roles(manufacturer=200), data={"action": "preview"}),
    Row("revision-form", "GET", manufacturer_only(), of_design("submitted")),
    Row("revision-form", "POST", manufacturer_only(), of_design("submitted"), {"action": "preview"}),
    Row("design-template", "GET", signed_in()),
    Row("api-template", "GET", signed_in()),
    Row("api-preview", "POST", roles(manufacturer=200), data=design_file),
    Row("api-revision-preview", "POST", manufacturer_only(), of_design("submitted"), design_file),
    Row("api-reading", "GET", both_sides(), on("submitted")),
    Row("api-reading", "GET", company_only(), on("next_draft")),
    *(
        row
        for route in ("revision-export", "api-export")
        for row in (
            Row(f"{route}-json", "GET", both_sides(), on("submitted")),
            *(Row(f"{route}-{suffix}", "GET", company_only(), on("next_draft")) for suffix in FORMATS),
        )
    ),
]
