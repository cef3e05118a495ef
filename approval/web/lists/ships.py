"""The list of the ships that approvals cover, with the filter that pages and API share."""

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, QuerySet

from approval import access
from approval.models import CoveredShip, User
from approval.web.lists.search import among, search_words


def ships_of(user: User) -> QuerySet[CoveredShip]:
    """Each ship once, as its newest approval or extension names it. The newest comes first."""
    visible = access.covered_ships(user)
    return visible.exclude(Exists(visible.filter(key=OuterRef("key"), pk__gt=OuterRef("pk")))).order_by("-id")


class ShipFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(
        method="by_words",
        max_length=200,
        label="Search",
        help_text="Words of the ship's name, IMO number, yard or hull number, or an approval's number.",
        widget=forms.SearchInput(attrs={"placeholder": "Name, IMO number, yard, hull or approval number"}),
    )

    def by_words(self, ships: QuerySet[CoveredShip], _name: str, value: str) -> QuerySet[CoveredShip]:
        visible = access.covered_ships(access.user_of(self.request))
        for word in search_words(value):
            entries = among(visible, "approval__revision__design", word.designs).filter(
                words__contains=word.text
            )
            if word.designs is None:
                ships = ships.filter(Exists(entries.filter(key=OuterRef("key"))))
            else:
                ships = ships.filter(key__in=list(entries.values_list("key", flat=True)))
        return ships
