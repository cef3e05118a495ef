"""Tags for approvals and what they rest on: {% load approvals %}."""

from django import template

from approval import access
from approval.models import Extension, User
from approval.workflow import adverse_evidence, extensions, formulas, logged_states, material_use
from calcs.design.names import EDITION_IDS

register = template.Library()

MOST_LISTED = 20

register.simple_tag(material_use.uses_of, name="library_materials")
register.simple_tag(adverse_evidence.evidence_against, name="adverse_evidence")
register.simple_tag(formulas.unverified_in)
register.simple_tag(formulas.unverified_under)
register.filter(logged_states.shown_status)


@register.simple_tag
def unverified_by_edition() -> list[formulas.Unverified]:
    return [formulas.unverified_under(edition) for edition in EDITION_IDS]


@register.simple_tag
def extensions_awaiting(user: User) -> list[Extension]:
    return list(extensions.awaiting_a_surveyor()[:MOST_LISTED]) if access.sees_internal(user) else []
