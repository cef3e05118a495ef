"""Tags for approvals and what they rest on: {% load approvals %}."""

from django import template

from approval import access
from approval.models import Extension, User
from approval.workflow import extensions, material_use

register = template.Library()

MOST_LISTED = 20

register.simple_tag(material_use.uses_of, name="library_materials")


@register.simple_tag
def extensions_awaiting(user: User) -> list[Extension]:
    return list(extensions.awaiting_a_surveyor()[:MOST_LISTED]) if access.sees_internal(user) else []
