"""Trying changes on a scratch copy of a revision. Nothing here enters the audit log."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.http import Http404
from django.utils import timezone

from approval import access, jobs
from approval.models import Job, Revision, Role, ScratchCopy, User
from approval.models.scratch import JOB_KIND
from approval.workflow.designs import add_revision
from approval.workflow.material_use import fill_in_materials
from approval.workflow.states import Conflict
from approval.workflow.uploads import Upload
from calcs.advice.reshaping import redrawn
from calcs.design import Design, parse_design, parse_stored
from calcs.errors import InputError

MOST_PER_USER = 10
_DEEPEST_KEY = 10


def edited(
    user: User,
    data: dict[str, Any],
    changes: Mapping[str, Any] | None = None,
    thicknesses_mm: Sequence[float] | None = None,
) -> Design:
    """Refuses all that an upload would, unless nothing is changed: a stored design must always open."""
    if not changes and thicknesses_mm is None:
        return parse_stored(data)
    data = parse_stored(data).to_dict()
    for key, value in (changes or {}).items():
        _put(data, key, value)
    design = parse_design(fill_in_materials(user, data))
    return design if thicknesses_mm is None else parse_design(redrawn(design, thicknesses_mm).to_dict())


def _put(data: dict[str, Any], key: str, value: Any) -> None:
    *parents, last = key.split(".", _DEEPEST_KEY)
    block: Any = data
    try:
        for parent in parents:
            block = block[_index(parent)] if isinstance(block, list) else block.setdefault(parent, {})
        block[_index(last) if isinstance(block, list) else last] = value
    except (AttributeError, IndexError, TypeError, ValueError):
        raise InputError.at(key[:100], "is no place in this design; rows are counted from 0") from None


def _index(text: str) -> int:
    if not text.isdecimal():
        raise ValueError(text)
    return int(text)


def open_copy(user: User, revision: Revision, **edits: Any) -> ScratchCopy:
    """`edits` are as `edited` takes them. The user's oldest copies make room."""
    access.require(user, Role.MANUFACTURER, Role.SURVEYOR)
    data = edited(user, revision.data, **edits).to_dict()
    for old in ScratchCopy.objects.filter(user=user).order_by("-changed_at").only("pk")[MOST_PER_USER - 1 :]:
        throw_away(old)
    with transaction.atomic():
        copy = ScratchCopy.objects.create(user=user, revision=revision, data=data)
        queue_run(copy)
    return copy


def queue_run(copy: ScratchCopy) -> None:
    copy.job = jobs.enqueue(JOB_KIND, copy)
    copy.save(update_fields=["job"])


@contextmanager
def _locked(copy: ScratchCopy) -> Iterator[None]:
    with transaction.atomic():
        try:
            fields = ["version", "job", "data", "outcome"]
            copy.refresh_from_db(fields=fields, from_queryset=ScratchCopy.objects.select_for_update())
        except ScratchCopy.DoesNotExist:
            raise Http404 from None
        yield


def change(copy: ScratchCopy, edit: Callable[[dict[str, Any]], Design]) -> None:
    """`edit` takes the present data. A copy has one job at a time, which looks again when it ends."""
    with _locked(copy):
        data = edit(copy.data).to_dict()
        if data != copy.data:
            copy.data, copy.outcome, copy.version = data, None, copy.version + 1
        copy.changed_at = timezone.now()
        copy.save(update_fields=["data", "outcome", "version", "changed_at"])
        copy.job = Job.objects.filter(pk=copy.job_id or 0).first()
        if not copy.outcome and not (copy.job and copy.job.pending):
            queue_run(copy)


def keep(copy: ScratchCopy) -> Revision:
    """The draft is assessed afresh, like any other. Nothing of the copy's outcome goes with it."""
    revision = copy.revision
    access.require_owner(copy.user, revision.design)
    with _locked(copy):
        if copy.data == parse_stored(revision.data).to_dict():
            raise Conflict(f"Nothing differs from revision {revision.number}, so there is nothing to keep.")
        origin = f"revision {revision.number}, changed in a scratch copy"
        upload = Upload.made_from(revision, parse_design(copy.data), origin)
        draft = add_revision(copy.user, revision.design, upload)
        ScratchCopy.objects.filter(pk=copy.pk).delete()
    return draft


def throw_away(copy: ScratchCopy) -> None:
    """Its jobs hold nothing of it, and are pruned within the hour."""
    ScratchCopy.objects.filter(pk=copy.pk).delete()
