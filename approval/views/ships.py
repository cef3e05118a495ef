"""The ships that approvals cover: their list, the page of one, and the record that a condition was met."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from approval import access
from approval.models import Role
from approval.views.actions import attempt
from approval.views.forms import Text
from approval.views.paging import page_of
from approval.web.lists.ships import ShipFilter, ships_of
from approval.workflow import conditions


@require_safe
def ships(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    chosen = ShipFilter(request.GET, ships_of(user), request=request)
    page = page_of(request, chosen.qs if chosen.is_valid() else chosen.queryset.none())
    context = {
        "page": page,
        "records": conditions.records_of(user, page.rows),
        "filters": [chosen.form["search"]],
        "filtered": bool(request.GET.get("search")),
    }
    return render(request, "ships/list.html", context)


@require_safe
def ship(request: HttpRequest, ship_id: int) -> HttpResponse:
    record = conditions.get_record(access.user_of(request), ship_id)
    return render(request, "ships/ship.html", {"record": record, "ship": record.ship})


class MetForm(forms.Form):
    met_on = forms.DateField(
        required=False, initial=timezone.localdate, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )
    evidence = Text(help_text="What you saw, and where: for example, the number of the survey report.")


@require_http_methods(["GET", "HEAD", "POST"])
def condition_met(request: HttpRequest, ship_id: int, number: int) -> HttpResponse:
    user = access.user_of(request)
    condition = conditions.get_condition(conditions.get_entry(user, ship_id), number)
    access.require(user, Role.SURVEYOR)
    form = MetForm(request.POST if request.method == "POST" else None)

    def show(status: int = 200, **more: Any) -> HttpResponse:
        return render(
            request, "ships/met.html", {"form": form, "condition": condition, **more}, status=status
        )

    def act(**fields: Any) -> HttpResponse:
        conditions.record_met(user, condition, **fields)
        messages.success(request, f"Condition {number} is recorded as met.")
        return redirect(condition.entry)

    return attempt(form, act, show) if form.is_bound else show()


urlpatterns = [
    path("ships/", ships, name="ships"),
    path("ships/<int:ship_id>/", ship, name="ship"),
    path("ships/<int:ship_id>/conditions/<int:number>/met/", condition_met, name="condition-met"),
]
