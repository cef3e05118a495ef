"""For the pages that show how a design's files were understood."""

from typing import Any

from django import template

from approval.web.design_form.blade_drawing import blade_svg

register = template.Library()


@register.filter
def blade_drawing(design: dict[str, Any]) -> str:
    sections = design["blade"].get("sections")
    return blade_svg(sections, design["propeller"]["diameter_m"]) if sections else ""
