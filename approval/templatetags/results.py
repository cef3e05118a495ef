"""Tags for the pages of a revision: {% load results %}."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import mark_safe

from approval import access
from approval.models import Design, Revision, User
from approval.reports import mathematics, notation, wording
from approval.reports.digits import shown
from approval.views.tabs import TABS
from calcs.working.formula import number
from calcs.working.sources import PROVENANCE_MEANINGS

register = template.Library()

MOST_LISTED_REVISIONS = 15


@register.filter
def figure(value: object, digits: int = 5) -> str:
    """A calculated number, to as many digits as its working uses."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return notation.powers_of_ten(number(value, digits))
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


@register.simple_tag
def equation(step: Mapping[str, Any], value: float | None) -> str:
    """As MathML, with each side apart, so that a narrow page can break before an equals sign."""
    result = [] if value is None else [mathematics.mathematics(number(value))]
    sides = mathematics.sides(step["formula"], step["substituted"], value or 0) if step["substituted"] else []
    parts = [mathematics.mathml(mathematics.symbol(step["symbol"]))]
    parts += [f'<mo form="infix">=</mo>{mathematics.mathml(side)}' for side in (*sides, *result)]
    if step["unit"]:
        parts[-1] += f'<mspace width="0.25em"></mspace><mtext>{escape(step["unit"])}</mtext>'
    return mark_safe("".join(f'<math displaystyle="true">{part}</math>' for part in parts))


@register.simple_tag(takes_context=True)
def origin_url(context: template.Context, given: Mapping[str, Any], step_place: int) -> str:
    """Where an input came from: an earlier step, another value's working, or the design."""
    item, revision, origin = context["item"], context.get("revision"), given.get("origin")
    for place in reversed(range(step_place)):
        if all(item["steps"][place][key] == given[key] for key in ("symbol", "value")):
            return f"#step-{context['steps_id']}-{place}"
    if not (origin and revision and revision.verdict):
        return ""
    if origin in revision.run.result["values"]:
        return reverse("value", args=[revision.design_id, revision.number, origin])
    return f"{revision.url('revision-inputs')}#key-{_shown_key(revision.data, origin)}"


def _shown_key(data: Any, key: str) -> str:
    """The key, or as much of it as the design gives. A list of rows is shown as one table."""
    path = []
    for name in key.split("."):
        if not isinstance(data, dict) or name not in data:
            break
        data = data[name]
        path.append(name)
    return ".".join(path)


@register.filter
def measure(check: Mapping[str, Any]) -> str:
    return wording.measure(check)


@register.filter
def actual_and_least(check: Mapping[str, Any]) -> tuple[str, str] | None:
    return wording.actual_and_least(check)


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
