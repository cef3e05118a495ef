"""Keeping the search's index, and the register of ships, in step with what they are derived from."""

from typing import Any

from django.db import connection, transaction
from django.db.models import Exists, OuterRef
from django.db.models.signals import post_delete, post_save

from approval.models import Approval, CoveredShip, Extension, Mention, Revision, Ship, WordEnding
from approval.models.search import LONGEST_ENDING, LONGEST_WORD


def words_of(*texts: object) -> list[str]:
    words = (word[:LONGEST_WORD] for text in texts for word in str(text).casefold().split())
    return list(dict.fromkeys(words))


def index(revision_id: int) -> None:
    design_id, name = Revision.objects.values_list("design", "name").get(pk=revision_id)
    issued = list(Approval.objects.filter(revision=revision_id).values_list("number", flat=True))
    extensions = Extension.objects.filter(approval__revision=revision_id)
    for approval, number, ship in extensions.values_list("approval__number", "number", "ship_label"):
        issued += [f"{approval}-E{number}", ship]
    ships = Ship.objects.filter(revision=revision_id)
    wanted = dict.fromkeys(words_of(name, *ships), False)
    wanted |= dict.fromkeys(words_of(*issued, *(ships if issued else ())), True)
    with transaction.atomic():
        Mention.objects.filter(revision=revision_id).delete()
        Mention.objects.bulk_create(
            Mention(design_id=design_id, revision_id=revision_id, word=word, issued=is_issued)
            for word, is_issued in wanted.items()
        )
        add_endings(set(wanted))


def add_endings(words: set[str]) -> None:
    new = words - set(WordEnding.objects.filter(word__in=words).values_list("word", flat=True))
    endings = {(word, word[start:][:LONGEST_ENDING]) for word in new for start in range(len(word))}
    WordEnding.objects.bulk_create(WordEnding(word=word, ending=ending) for word, ending in endings)


def _reindex(instance: Revision | Ship | Approval | Extension, created: bool = True, **_: Any) -> None:
    if not created:
        return
    if isinstance(instance, Revision):
        index(instance.pk)
    else:
        index(instance.approval.revision_id if isinstance(instance, Extension) else instance.revision_id)


def follow_changes() -> None:
    """None of the indexed fields is ever altered, so only new and deleted rows matter."""
    for model in (Revision, Ship, Approval, Extension):
        post_save.connect(_reindex, sender=model)
    post_delete.connect(_reindex, sender=Ship)


def catch_up(**_: object) -> None:
    """After `migrate`, takes in what an earlier release stored. If it is cut short, the next run goes on."""
    from approval.workflow import conditions  # It brings in the workflow, which most commands do not need.

    if CoveredShip._meta.db_table not in connection.introspection.table_names():
        return
    unindexed = Revision.objects.exclude(Exists(Mention.objects.filter(revision=OuterRef("pk"))))
    for revision_id in list(unindexed.values_list("pk", flat=True)):
        index(revision_id)
    conditions.cover_earlier_ships()
