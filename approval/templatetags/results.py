"""Tags for the pages of a revision: {% load results %}."""

import re
from datetime import datetime
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import mark_safe

from approval import access
from approval.models import Design, Revision, User
from approval.reports import notation, wording
from approval.views.tabs import TABS
from approval.web.design_form.digits import shown
from calcs.working.formula import number
from calcs.working.sources import PROVENANCE_MEANINGS

register = template.Library()

MOST_LISTED_REVISIONS = 15


@register.filter
def figure(value: object, digits: int = 5) -> str:
    """A calculated number, to as many digits as its working uses."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number(value, digits)
    return declared(value)


@register.filter
def declared(value: object) -> str:
    """A value of the design file, to the last digit that somebody could have typed."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(shown(value), 12)
    if isinstance(value, list):
        return ", ".join(map(declared, value))
    if isinstance(value, dict):
        return "; ".join(f"{key}: {declared(inner)}" for key, inner in value.items())
    return "–" if value in (None, "") else str(value)


@register.filter
def factor(value: float | None, required: float | None = None) -> str:
    """As the report prints it. Given what is `required`, a near miss never reads as that."""
    if not isinstance(value, int | float):
        return "–"
    return (
        number(value, 3) if value >= 1000 else wording.factor({"safety_factor": value, "required": required})
    )


@register.filter
def percent(utilisation: float | None) -> str:
    if not isinstance(utilisation, int | float):
        return ""
    return "> 999 %" if utilisation > 9.99 else wording.percent(utilisation)


@register.filter
def formula(text: str) -> str:
    return mark_safe(notation.formula(text))


@register.filter
def symbols(text: str | None) -> str:
    """F_b with its subscript."""
    return mark_safe(re.sub(r"(?<=[^\W_])_(\w+(?:\.\d+\w*)?)", r"<sub>\1</sub>", escape(text or "")))


@register.filter
def prose(sentence: str) -> str:
    """Subscripts for the symbols in a sentence. Keys such as yield_mpa stay as they are."""
    return mark_safe(notation.prose(sentence))


@register.filter
def breakable(key: str) -> str:
    """A long key wraps at its dots."""
    return mark_safe(escape(key).replace(".", ".<wbr>"))


@register.filter
def is_number_at(row: list[object], column: int) -> bool:
    return bool(row) and not isinstance(row[column], str)


@register.filter
def meaning(provenance: Any) -> str:
    return PROVENANCE_MEANINGS.get(provenance, "")


@register.inclusion_tag("revisions/_tabs.html", takes_context=True)
def revision_tabs(context: template.Context, revision: Revision) -> dict[str, Any]:
    urls = {
        tab.label: reverse(tab.url_name, args=[revision.design_id])
        if tab.of_design
        else revision.url(tab.url_name)
        for tab in TABS
        if tab.shown(revision)
    }
    nearest = max(
        (url for url in urls.values() if context["request"].path.startswith(url)), key=len, default=""
    )
    advisory = {tab.label for tab in TABS if tab.advisory}
    return {
        "tabs": [
            {"label": label, "url": url, "current": url == nearest, "advisory": label in advisory}
            for label, url in urls.items()
        ]
    }


@register.simple_tag(takes_context=True)
def visible_revisions(context: template.Context, revision: Revision) -> list[Revision]:
    return list(access.revisions_of(context["user"], revision.design)[:MOST_LISTED_REVISIONS])


@register.filter
def dated_for(design: Design, user: User) -> datetime:
    return getattr(design, access.date_field(user))
