"""Keeping an upload while its sender checks how it was understood, so that no file is sent twice."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from approval import access, jobs
from approval.models import Design, HeldFile, HeldUpload, Revision, User
from approval.workflow.designs import add_revision, create_design
from approval.workflow.files import staging
from approval.workflow.states import Conflict
from approval.workflow.uploads import MODEL_OPTIONS, OPTIONS, ROLES, UNMEASURED, Source, Upload, read_files
from calcs import parse_design

KEPT_FOR = timedelta(days=1)
MOST_PER_USER = 5
MEASURING = "measure-model"
BASE = "base"  # Among the options: `Upload.base`.


def _oldest_kept() -> datetime:
    return timezone.now() - KEPT_FOR


def waiting(user: User) -> QuerySet[HeldUpload]:
    return access.held_uploads(user).filter(created_at__gt=_oldest_kept()).order_by("-pk")


def store(user: User, design: Design | None, upload: Upload) -> Revision:
    return add_revision(user, design, upload) if design else create_design(user, upload)


def hold(
    user: User,
    design: Design | None,
    upload: Upload,
    given: Mapping[str, Any] | None = None,
    typed: Mapping[str, str] | None = None,
) -> HeldUpload:
    """`given` is what `read_files` took; `typed` is what the guided form held."""
    sources = (Source("", upload.filename, upload.content), *upload.sources)
    fields = {"data": upload.design.to_dict(), "reading": upload.reading, "origin": upload.origin}
    base = {BASE: upload.base} if upload.base else {}
    return _hold(user, design, sources, base | dict(given or {}), typed=typed or {}, **fields)


def hold_unread(user: User, design: Design | None, given: Mapping[str, Any]) -> HeldUpload:
    """Files that cannot be read until their sender says what the blade table's columns hold."""
    roles = {"file": ""} | ROLES
    sources = [Source(role, given[key].name, given[key]) for key, role in roles.items() if given.get(key)]
    return _hold(user, design, sources, given, data={}, reading={})


def _hold(
    user: User, design: Design | None, sources: Iterable[Source], given: Mapping[str, Any], **fields: Any
) -> HeldUpload:
    for stale in [
        *HeldUpload.objects.filter(created_at__lte=_oldest_kept()),
        *waiting(user).filter(taken=False)[MOST_PER_USER - 1 :],
    ]:
        discard(stale)
    with staging() as staged:
        files = [staged.store(HeldFile(role=role), name, content) for role, name, content in sources]
        with transaction.atomic():
            held = HeldUpload.objects.create(
                user=user,
                design=design,
                options={
                    option: value
                    for option, value in given.items()
                    if option in (*OPTIONS, *MODEL_OPTIONS, BASE)
                },
                **fields,
            )
            for file in files:
                file.upload = held
            HeldFile.objects.bulk_create(files)
            if UNMEASURED in held.reading:
                jobs.enqueue(MEASURING, held)
    return held


def accept(held: HeldUpload) -> Revision:
    """What was shown is what is stored: the files are not read again."""
    if not held.data:
        raise Conflict("These files have not been read yet. Say what the columns hold first.")
    if UNMEASURED in held.reading:
        raise Conflict("The 3D model has not been measured yet.")
    with _taken(held) as (design_file, *sources):
        assert isinstance(design_file.content, File)
        upload = Upload(
            parse_design(held.data),
            design_file.filename,
            design_file.content.read(),
            tuple(sources),
            held.origin,
            held.reading,
            held.options.get("model_document", {}),
            held.options.get(BASE),
        )
        return store(held.user, held.design, upload)


def reverse_rake(held: HeldUpload) -> HeldUpload:
    """The same files, read with the other sign of rake."""
    return _read_again(held, reverse_rake=not held.options.get("reverse_rake"))


def name_columns(held: HeldUpload, columns: str) -> HeldUpload:
    """The same files, read with what their sender says that the columns hold."""
    return _read_again(held, columns=columns)


def _read_again(held: HeldUpload, **options: object) -> HeldUpload:
    with _taken(held) as sources:
        given = _given(held, sources) | options
        upload = read_files(held.user, given, held.design.latest if held.design else None)
        return hold(held.user, held.design, replace(upload, origin=held.origin or upload.origin), given)


def _given(held: HeldUpload, sources: list[Source]) -> dict[str, Any]:
    fields = {"": "file"} | {role: name for name, role in ROLES.items()}
    return {fields[source.role]: source.content for source in sources} | held.options


@contextmanager
def given_again(held: HeldUpload) -> Iterator[dict[str, Any]]:
    """What `read_files` takes. The files stay held."""
    with _opened(held) as sources:
        yield _given(held, sources)


def discard(held: HeldUpload) -> None:
    files = list(held.files.all())
    HeldUpload.objects.filter(pk=held.pk).delete()
    for file in files:
        file.discard()


@contextmanager
def _taken(held: HeldUpload) -> Iterator[list[Source]]:
    """The held files, for one request only. They are removed if it succeeds, and held again if it fails."""
    row = HeldUpload.objects.filter(pk=held.pk)
    if not row.filter(taken=False).update(taken=True):
        raise Conflict("This upload has already been accepted. Look for it among your designs.")
    try:
        with _opened(held) as sources:
            yield sources
    except BaseException:
        row.update(taken=False)
        raise
    discard(held)


@contextmanager
def _opened(held: HeldUpload) -> Iterator[list[Source]]:
    with ExitStack() as stack:
        yield [
            Source(
                f.role,
                f.filename,
                File(stack.enter_context(default_storage.open(str(f.file))), f.filename),
            )
            for f in held.files.all()
        ]
