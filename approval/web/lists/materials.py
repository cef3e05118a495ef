"""The filters of the material library, which pages and API share."""

import django_filters
from django import forms
from django.db.models import Q, QuerySet

from approval.models import LibraryMaterial

Materials = QuerySet[LibraryMaterial]

STANDINGS = {
    "accepted": Q(retired=False, acceptance__isnull=False),
    "not_accepted": Q(retired=False, acceptance__isnull=True),
    "retired": Q(retired=True),
}


class MaterialFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(
        method="by_words",
        max_length=200,
        label="Search",
        help_text="Words of the material's name or the company.",
        widget=forms.SearchInput(attrs={"placeholder": "Name or company"}),
    )
    standing = django_filters.ChoiceFilter(
        method="by_standing",
        choices=[(name, name.replace("_", " ").capitalize()) for name in STANDINGS],
        empty_label="Any",
        label="Standing",
    )

    def by_words(self, materials: Materials, _name: str, value: str) -> Materials:
        for word in value.split()[:10]:
            materials = materials.filter(Q(key__contains=word.casefold()) | Q(company__name__icontains=word))
        return materials

    def by_standing(self, materials: Materials, _name: str, value: str) -> Materials:
        return materials.filter(STANDINGS[value])
