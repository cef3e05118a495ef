"""Two revisions side by side, two drawings overlaid, and the news since a surveyor's last look."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path

from approval import access
from approval.drawings.tiles import TILE
from approval.models import Role
from approval.views.base import DESIGN, REVISION, DesignPage
from approval.web import section_figures
from approval.workflow import last_look
from approval.workflow.compared_documents import document_changes
from approval.workflow.compared_sections import COLUMNS
from approval.workflow.comparison import compare
from approval.workflow.inputs import title_of
from approval.workflow.overlay import Side, overlay
from approval.workflow.pages import MOST_PAGES

SECTIONS = "blade.sections."


def _asked(request: HttpRequest, name: str) -> int | None:
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else None


def _documents(changes: list[dict[str, Any]]) -> dict[str, Any]:
    """A new drawing can be laid over a removed one of its kind, which may be the same under another name."""
    removed = [change["before"] for change in changes if change["change"] == "removed"]
    rows = []
    for change in changes:
        if change["change"] == "added":
            change["alike"] = [old for old in removed if old["category"] == change["after"]["category"]]
        if change["change"] != "unchanged":
            rows.append(change)
    return {"documents": rows, "kept": [c["after"] for c in changes if c["change"] == "unchanged"]}


class Comparison(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        others = list(access.revisions_of(self.user, self.design).exclude(pk=self.revision.pk))
        if not others:
            changes = document_changes(self.revision, self.revision)
            return self.show("comparison/page.html", **_documents(changes))
        nearest = next((other for other in others if other.number < self.revision.number), others[-1])
        other = access.get_revision(self.user, self.design.pk, _asked(request, "with") or nearest.number)
        before, after = sorted((other, self.revision), key=lambda revision: revision.number)
        comparison = compare(before, after)
        sections = comparison["sections"]
        return self.show(
            "comparison/page.html",
            others=others,
            other=other,
            before=before,
            after=after,
            comparison=comparison,
            inputs=[entry for entry in comparison["inputs"] if not entry["key"].startswith(SECTIONS)],
            changed=[check for check in comparison["checks"] if check["changed"]],
            unchanged=[check for check in comparison["checks"] if not check["changed"]],
            columns=[title_of(f"{SECTIONS}0.{key}") for key in COLUMNS],
            sections=section_figures.section_table(sections),
            outlines=section_figures.section_outlines(sections),
            views=sections and section_figures.blade_outlines(before.data, after.data),
            **_documents(comparison["documents"]),
        )


def _layer(side: Side, tint: str) -> dict[str, Any]:
    assert side.page
    return {name: getattr(side.page, name) for name in ("width", "height", "levels")} | {
        "url": side.revision.url("document-page", side.document.pk, side.number),
        "title": f"{side.document}, page {side.number}",
        "tileSize": TILE,
        "tint": tint,
    }


class Overlay(DesignPage):
    def get(self, request: HttpRequest, before_id: int, after_id: int, **_: Any) -> HttpResponse:
        page, before_page = _asked(request, "page") or 1, _asked(request, "before_page")
        found = overlay(self.user, self.design, before_id, after_id, page, before_page)
        sides = {"after": found.after, "before": found.before}
        layers = [_layer(side, tint) for tint, side in sides.items() if side.page]
        return self.show(
            "comparison/overlay.html",
            overlay=found,
            sides=sides.values(),
            pages=range(1, min(MOST_PAGES, max(side.page_count for side in sides.values())) + 1),
            drawn=layers and not found.pending and {"layers": layers, "differences": found.differences or []},
        )


class Seen(DesignPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        last_look.mark_seen(self.user, self.design)
        return redirect(self.back())


urlpatterns = [
    path(f"{REVISION}compare/", Comparison.as_view(), name="comparison"),
    path(f"{REVISION}compare/<int:before_id>/<int:after_id>/", Overlay.as_view(), name="overlay"),
    path(f"{DESIGN}news/seen/", Seen.as_view(), name="news-seen"),
]
