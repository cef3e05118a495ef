"""For the pages that show how a design's files were understood."""

import json
from typing import Any

from django import template

from approval.web.design_form.blade_drawing import blade_svg

register = template.Library()


@register.filter
def model_drawing(view: dict[str, Any]) -> str:
    return json.dumps({key: view[key] for key in ("points", "triangles", "lines") if key in view})


@register.filter
def blade_drawing(design: dict[str, Any]) -> str:
    sections = design["blade"].get("sections")
    return blade_svg(sections, design["propeller"]["diameter_m"]) if sections else ""
