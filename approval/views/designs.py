"""The lists of designs, and the pages about a design as a whole."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from approval import access
from approval.models import Design
from approval.views.base import DESIGN, DesignPage
from approval.views.navigation import ACCOUNT, MAIN
from approval.views.paging import page_of
from approval.web.lists.designs import DesignFilter, designs_of, queue_of, waiting_for

QUEUE_VIEWS = [
    ("", "All"),
    ("turn=mine", "My turn"),
    ("assignee=me", "Assigned to me"),
    ("assignee=nobody", "Unassigned"),
    ("turn=verifier", "To verify"),
    ("turn=manufacturer", "With the manufacturer"),
]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    role = access.user_of(request).role
    first = next((link for link in MAIN + ACCOUNT if role in link.roles), None)
    return redirect(first.url_name if first else "api-docs")


def _listed(request: HttpRequest, designs: QuerySet[Design], filters: list[str]) -> dict[str, Any]:
    user = access.user_of(request)
    chosen = DesignFilter(request.GET, designs, request=request)
    page = page_of(request, chosen.qs if chosen.is_valid() else designs.none())
    return {
        "page": page,
        "rows": [(design, access.current_revision(user, design)) for design in page.rows],
        "filters": [chosen.form[name] for name in filters],
        "filtered": any(request.GET.get(name) for name in chosen.filters),
    }


@require_safe
def designs(request: HttpRequest) -> HttpResponse:
    found = designs_of(access.user_of(request))
    context = _listed(request, found, ["search", "state", "verdict", "ice_class", "rules", "turn"])
    return render(request, "designs/list.html", context)


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    context = _listed(request, queue_of(user), ["search", "turn", "assignee", "verdict", "ice_class"])
    shown = Design.objects.filter(pk__in=[design.pk for design in context["page"].rows])
    yours = set(waiting_for(user, shown).values_list("pk", flat=True))
    return render(request, "designs/queue.html", context | {"views": QUEUE_VIEWS, "yours": yours})


class Newest(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return redirect(self.revision)


class Timeline(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        events = access.events(self.user, self.design).order_by("-sequence")
        revisions = access.revisions_of(self.user, self.design)
        return self.show("designs/timeline.html", page=page_of(request, events, 100), revisions=revisions)


urlpatterns = [
    path("", home, name="home"),
    path("designs/", designs, name="designs"),
    path("queue/", queue, name="queue"),
    path(DESIGN, Newest.as_view(), name="design"),
    path(f"{DESIGN}timeline/", Timeline.as_view(), name="timeline"),
]
