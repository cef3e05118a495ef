"""Finding rows without reading a whole list.

A list is read in its own order until a page is full. That is quick while many rows match, and reads them
all when few do. So an index is asked first, and if it names only a few designs, the list is held to those.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from django.db import connection
from django.db.models import Exists, Model, QuerySet

from approval.models import Company, Design, Mention, Revision, State, WordEnding
from approval.models.search import LONGEST_ENDING
from approval.workflow.indexing import words_of
from calcs.design.names import BALTIC_CLASSES, EDITION_IDS, POLAR_CLASSES
from calcs.result import Verdict

FEW = 500
MOST_WORDS = 10
# The columns of the index "revision_filters", with every value that each can hold.
REVISION_FILTERS = {
    "ice_class": (*BALTIC_CLASSES, *POLAR_CLASSES),
    "rules": EDITION_IDS,
    "verdict": ("", *get_args(Verdict)),
    "state": State.values,
}

Row = TypeVar("Row", bound=Model)


def few(column: QuerySet[Any, Any]) -> list[Any] | None:
    """The values of a `values_list` of one column, or None if there are many."""
    found = [value for (value,) in column.order_by()[: FEW + 1]]
    return found if len(found) <= FEW else None


def among(rows: QuerySet[Row], field: str, candidates: list[int] | None) -> QuerySet[Row]:
    return rows if candidates is None else rows.filter(**{f"{field}__in": candidates})


def designs_with_revision(asked: Mapping[str, str]) -> QuerySet[Revision, tuple[int]]:
    """Every column is named, so that one index serves any choice of filters."""
    columns = {
        f"{name}__in": [asked[name]] if name in asked else values for name, values in REVISION_FILTERS.items()
    }
    return Revision.objects.filter(**columns).values_list("design")


@dataclass(frozen=True)
class SearchWord:
    text: str
    companies: list[int]  # whose names hold it
    ids: list[int]  # itself, if it can be a design's id
    designs: list[int] | None  # all that it may find, for any user; None if they are many

    def is_among(self, mentions: QuerySet[Mention]) -> Exists:
        return Exists(mentions.filter(word__contains=self.text))


def search_words(search: str) -> list[SearchWord]:
    """A company's name can change, so it is not in the index. There are few of them."""
    names = [(pk, name.casefold()) for pk, name in Company.objects.values_list("pk", "name")]
    found = []
    for text in words_of(search)[:MOST_WORDS]:
        companies = [pk for pk, name in names if text in name]
        ids = [int(text)] if text.isdecimal() and len(text) < 10 else []
        owned = few(Design.objects.filter(company__in=companies).values_list("pk"))
        mentioned = None if owned is None else _designs_that_mention(text)
        designs = None if owned is None or mentioned is None else [*{*ids, *owned, *mentioned}]
        found.append(SearchWord(text, companies, ids, designs))
    return found


def _designs_that_mention(text: str) -> list[int] | None:
    start = text[:LONGEST_ENDING]
    if connection.vendor == "sqlite":  # Its LIKE uses no index; PostgreSQL's ranges depend on the locale.
        endings = WordEnding.objects.filter(ending__gte=start, ending__lte=start + "\U0010ffff")
    else:
        endings = WordEnding.objects.filter(ending__startswith=start)
    words = few(endings.values_list("word"))
    return None if words is None else few(Mention.objects.filter(word__in=words).values_list("design"))
