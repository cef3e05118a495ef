"""The tags and filters of the design system: {% load iceprop %}."""

from datetime import datetime
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from approval.operations.checklist import mail_is_sent
from approval.reports import wording
from approval.views.navigation import ACCOUNT, MAIN, Link
from calcs.result.verdict import is_warned_pass, serious_warnings, verdict_text
from calcs.version import VERSION

register = template.Library()

SIGNS = {"good": "✓", "bad": "✕", "warn": "!", "info": "●", "plain": "–"}
TONES = {
    "good": (
        "pass",
        "done",
        "approved",
        "approved_with_conditions",
        "closed",
        "accepted",
        "valid",
        "active",
        "delivered",
    ),
    "bad": ("fail", "error", "failed", "rejected", "revoked"),
    "warn": ("incomplete", "open", "missing", "expired"),
    "info": ("queued", "running", "submitted", "awaiting_verification", "answered", "pending"),
}
TONE_OF = {status: tone for tone, statuses in TONES.items() for status in statuses}


@register.filter
def words(name: object) -> str:
    """An identifier as a label: not_applicable gives "Not applicable"."""
    return wording.words(str(name))


@register.simple_tag
def badge(status: str, label: str = "", tone: str = "") -> str:
    """A status as a sign, a word and a colour. `tone` is good, bad, warn, info or plain."""
    tone = tone or TONE_OF.get(status, "plain")
    return format_html(
        '<span class="badge {}"><span aria-hidden="true">{}</span>{}</span>',
        tone,
        SIGNS[tone],
        label or words(status),
    )


@register.simple_tag
def verdict_badge(verdict: str, serious: int) -> str:
    """Every verdict is shown by this tag, with its number of serious warnings."""
    if is_warned_pass(verdict, serious):
        return badge(verdict, words(verdict_text(verdict, serious)), "warn")
    return badge(verdict)


register.filter(serious_warnings)
register.filter(wording.highest_class)


@register.filter
def when(moment: datetime | None) -> str:
    if not moment:
        return ""
    local = timezone.localtime(moment)
    return format_html(
        '<time class="nowrap" datetime="{}">{}</time>', local.isoformat(), f"{local.day} {local:%b %Y, %H:%M}"
    )


@register.filter
def age(moment: datetime | None) -> str:
    if not moment:
        return ""
    minutes = int((timezone.now() - moment).total_seconds() // 60)
    if minutes < 60:
        return f"{minutes} min" if minutes > 0 else "under 1 min"
    return f"{minutes // 60} h" if minutes < 48 * 60 else f"{minutes // (24 * 60)} days"


register.simple_tag(mail_is_sent)


@register.simple_tag
def version() -> str:
    return VERSION


@register.inclusion_tag("partials/navigation.html", takes_context=True)
def navigation(context: template.Context) -> dict[str, Any]:
    request = context.get("request")  # The page of a server error has none.
    user = getattr(request, "user", None)
    path = getattr(request, "path", "")

    def shown(links: list[Link]) -> list[dict[str, Any]]:
        urls = {
            link.label: reverse(link.url_name) for link in links if getattr(user, "role", "") in link.roles
        }
        nearest = max((url for url in urls.values() if path.startswith(url)), key=len, default=None)
        return [{"label": label, "url": url, "current": url == nearest} for label, url in urls.items()]

    return {"user": user, "main": shown(MAIN), "account": shown(ACCOUNT)}
