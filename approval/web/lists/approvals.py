"""The list of issued decisions, with the filters that pages and API share."""

import django_filters
from django import forms
from django.db.models import OuterRef, Q, QuerySet

from approval import access
from approval.models import Approval, Decision, Mention, Outcome, Revocation, User
from approval.models.approvals import WITH_STANDING
from approval.web.lists.search import among, few, search_words

STANDINGS = list(WITH_STANDING)


def register_of(user: User) -> QuerySet[Approval]:
    """Newest first."""
    people = ("decision__decided_by", "decision__verified_by", "revocation__revoked_by")
    found = (
        access.approvals(user)
        .select_related("revision__design__company", *people)
        .prefetch_related("reports")
    )
    return found.defer("statement", "revision__data", "revision__materials").order_by("-id")


class RegisterFilter(django_filters.FilterSet):
    number = django_filters.CharFilter(max_length=60, help_text="The exact number of the approval.")
    search = django_filters.CharFilter(
        method="by_words",
        max_length=200,
        label="Search",
        help_text="Words of the number, the design's name, the company, a ship or a sister ship.",
        widget=forms.SearchInput(attrs={"placeholder": "Number, name, ship or company"}),
    )
    standing = django_filters.ChoiceFilter(
        method="by_standing",
        choices=[(name, name.title()) for name in STANDINGS],
        empty_label="Any",
        label="Standing",
    )

    def by_words(self, approvals: QuerySet[Approval], _name: str, value: str) -> QuerySet[Approval]:
        mentions = Mention.objects.filter(revision=OuterRef("revision"))
        for word in search_words(value):
            found = Q(word.is_among(mentions)) | Q(company__in=word.companies)
            approvals = among(approvals.filter(found), "revision__design", word.designs)
        return approvals

    def by_standing(self, approvals: QuerySet[Approval], _name: str, value: str) -> QuerySet[Approval]:
        if value == "revoked":
            approvals = among(approvals, "pk", few(Revocation.objects.values_list("approval")))
        elif value == "rejected":
            rejections = Decision.objects.filter(outcome=Outcome.REJECTED).values_list("pk")
            approvals = among(approvals, "decision", few(rejections))
        return approvals.filter(WITH_STANDING[value])
