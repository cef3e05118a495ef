"""The demo's documents, drawn as PDF files from a design's own values."""

from typing import Any

from approval.demo.drawings import blade, hub, schedules
from approval.demo.drawings.sheet import TitleBlock
from approval.models import Document

Category = Document.Category
DRAWERS = {
    Category.BLADE_DRAWING: blade.blade,
    Category.HUB_DRAWING: hub.blade_fitting,
    Category.MECHANISM_DRAWING: hub.mechanism,
    Category.MATERIAL_SPECIFICATION: schedules.materials,
    Category.STRESS_REPORT: schedules.stresses,
    Category.SHAFTING: schedules.shafting,
    Category.THRUSTER_DRAWING: schedules.thruster,
}


def drawing(data: dict[str, Any], category: str, maker: str, number: str, letter: str) -> bytes:
    kind = Category(category)
    return DRAWERS[kind](data, TitleBlock(maker, data["name"], kind.label, number, letter)).pdf()
