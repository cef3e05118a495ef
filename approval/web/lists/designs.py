"""The list of designs and the work queue, with the filters that pages and API share."""

from typing import Any, get_args

import django_filters
from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet

from approval import access
from approval.models import Decision, Design, Mention, Revision, Role, State, Turn, User
from approval.models.designs import ISSUED, ISSUED_ROWS, showing
from approval.web.lists.search import REVISION_FILTERS, among, designs_with_revision, few, search_words
from calcs.design.names import BALTIC_CLASSES, EDITION_IDS, POLAR_CLASSES
from calcs.result import Verdict

BULKY = ("data", "materials", "reading", "approval__statement")


def designs_of(user: User) -> QuerySet[Design]:
    """Newest first, each with the newest revision that the user may see."""
    current = access.current_field(user)
    return (
        access.designs(user)
        .select_related("company", "assignee", "submitted", f"{current}__job", f"{current}__uploaded_by")
        .select_related(*(f"{revision}__{row}" for revision in (current, "submitted") for row in ISSUED_ROWS))
        .defer(*(f"{revision}__{bulky}" for revision in (current, "submitted") for bulky in BULKY))
        .order_by(f"-{access.date_field(user)}", "-id")
    )


def queue_of(user: User) -> QuerySet[Design]:
    """The designs under review, the longest waiting first."""
    access.require(user, Role.SURVEYOR)
    return designs_of(user).filter(turn_since__isnull=False).order_by("turn_since", "id")


def waiting_for(user: User, designs: QuerySet[Design]) -> QuerySet[Design]:
    """Those that the user can act on now."""
    if user.is_manufacturer:
        return designs.filter(turn=Turn.MANUFACTURER)
    own = Decision.objects.filter(revision=OuterRef("submitted"), sent_back_at=None, decided_by=user)
    # By exclusion: asked for one turn or the other, SQLite would fetch and sort them all for each page.
    return (
        designs.exclude(turn__in=("", Turn.MANUFACTURER))
        .exclude(Q(turn=Turn.SURVEYOR, assignee__isnull=False) & ~Q(assignee=user))
        .exclude(Exists(own), turn=Turn.VERIFIER)
    )


class DesignFilter(django_filters.FilterSet):
    """Filters look only at the revision that the user may see, so that no search reveals a draft."""

    search = django_filters.CharFilter(
        method="by_words",
        max_length=200,
        label="Search",
        help_text="Words of the name, company, ship or sister ship, an approval's number, or the id.",
        widget=forms.SearchInput(attrs={"placeholder": "Name, ship, approval number, company or id"}),
    )
    turn = django_filters.ChoiceFilter(
        method="by_turn",
        choices=[("mine", "Mine"), *Turn.choices],
        empty_label="Anyone's",
        label="Whose turn",
        help_text="'mine' selects the designs on which you can act now.",
    )
    assignee = django_filters.ChoiceFilter(
        method="by_assignee",
        choices=[("me", "Me"), ("nobody", "Nobody"), ("others", "Others")],
        empty_label="Any",
        label="Assignee",
    )
    state = django_filters.ChoiceFilter(
        method="by_revision", choices=State.choices, empty_label="Any", label="State"
    )
    verdict = django_filters.ChoiceFilter(
        method="by_revision",
        choices=[(verdict, verdict.title()) for verdict in get_args(Verdict)],
        empty_label="Any",
        label="Verdict",
    )
    ice_class = django_filters.ChoiceFilter(
        method="by_revision",
        choices=[(name, name) for name in BALTIC_CLASSES + POLAR_CLASSES],
        empty_label="Any",
        label="Ice class",
    )
    rules = django_filters.ChoiceFilter(
        method="by_revision", choices=[(name, name) for name in EDITION_IDS], empty_label="Any", label="Rules"
    )

    @property
    def user(self) -> User:
        return access.user_of(self.request)

    def filter_queryset(self, queryset: QuerySet[Design]) -> QuerySet[Design]:
        asked = {name: value for name in REVISION_FILTERS if (value := self.form.cleaned_data.get(name))}
        if asked:
            # The newest revision is never superseded, and a surveyor's is never a draft.
            never = (State.SUPERSEDED, *([State.DRAFT] if self.user.is_surveyor else []))
            if asked.get("state") in never:
                return queryset.none()
            if asked.get("state") in ISSUED:
                issued = Revision.objects.filter(showing(asked.pop("state")))
                queryset = among(queryset, "pk", few(issued.values_list("design")))
        if asked:
            queryset = among(queryset, "pk", few(designs_with_revision(asked)))
        return super().filter_queryset(queryset)

    def by_revision(self, designs: QuerySet[Design], name: str, value: Any) -> QuerySet[Design]:
        # No join, with which SQLite would start from the revisions, and sort all that match.
        wanted = showing(value) if name == "state" else Q(**{name: value})
        current = Revision.objects.filter(wanted, pk=OuterRef(access.current_field(self.user)))
        return designs.filter(Exists(current))

    def by_words(self, designs: QuerySet[Design], _name: str, value: str) -> QuerySet[Design]:
        current = Q(revision=OuterRef(access.current_field(self.user))) | Q(issued=True)
        mentions = Mention.objects.filter(current, design=OuterRef("pk"))
        for word in search_words(value):
            found = Q(word.is_among(mentions)) | Q(company__in=word.companies)
            designs = among(designs.filter(found | Q(pk__in=word.ids)), "pk", word.designs)
        return designs

    def by_turn(self, designs: QuerySet[Design], _name: str, value: str) -> QuerySet[Design]:
        if value == "mine" and self.user.is_surveyor:
            waiting = few(Design.objects.filter(turn__in=(Turn.SURVEYOR, Turn.VERIFIER)).values_list("pk"))
            return among(waiting_for(self.user, designs), "pk", waiting)
        turn = Turn.MANUFACTURER if value == "mine" else value
        return among(designs.filter(turn=turn), "pk", few(Design.objects.filter(turn=turn).values_list("pk")))

    def by_assignee(self, designs: QuerySet[Design], _name: str, value: str) -> QuerySet[Design]:
        if value == "others":
            return designs.exclude(assignee=None).exclude(assignee=self.user)
        return designs.filter(assignee=self.user if value == "me" else None)
