"""A surveyor gathers comments in private, and sends them as one review with one mail."""

from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.db import transaction
from django.shortcuts import get_object_or_404

from approval import access
from approval.models import (
    Comment,
    CommentFile,
    Design,
    GatheredComment,
    GatheredFile,
    Place,
    Role,
    Turn,
    User,
)
from approval.workflow import comments
from approval.workflow.files import staging
from approval.workflow.states import Conflict, locked
from approval.workflow.turns import pass_turn, tell

TAKEN_OVER = ("revision", "kind", "text", "anchor", "anchor_label", *Place._fields)


def gather(
    user: User,
    design: Design,
    kind: str,
    text: str,
    anchor: str = "",
    uploads: Sequence["File[Any]"] = (),
    place: Place = comments.NOWHERE,
) -> GatheredComment:
    access.require(user, Role.SURVEYOR)
    with staging() as staged:
        files = comments.store_files(staged, uploads, GatheredFile)
        with locked(design):
            fields = comments.located(design, kind, anchor, place)
            gathered = GatheredComment.objects.create(author=user, text=text, **fields)
            gathered.files.add(*files, bulk=False)
    return gathered


def reword(user: User, design: Design, gathered_id: int, **changes: str) -> GatheredComment:
    """`changes` are its kind and its text."""
    with locked(design):
        own = access.gathered(user, design).filter(pk=gathered_id)
        own.update(**changes)
        return get_object_or_404(own)


def discard(user: User, design: Design, gathered_id: int) -> None:
    with locked(design):
        gathered = get_object_or_404(access.gathered(user, design), pk=gathered_id)
        for file in gathered.files.all():
            transaction.on_commit(file.discard)
        gathered.delete()


def send(user: User, design: Design) -> list[Comment]:
    """Each stays with the revision on which it was written, even if a newer one has come since."""
    access.require(user, Role.SURVEYOR)
    with locked(design):
        sent = []
        for gathered in access.gathered(user, design):
            comments.require_kind_fits(design, gathered.kind)
            files = [
                CommentFile(file=str(file.file), filename=file.filename, size=file.size, sha256=file.sha256)
                for file in gathered.files.all()
            ]
            fields = {name: getattr(gathered, name) for name in TAKEN_OVER}
            sent.append(comments.publish(user, design, files, **fields))
            gathered.delete()
        if not sent:
            raise Conflict("You have gathered no comments on this design.")
        news = f"{user} has sent a review with {len(sent)} comment{'s' * (len(sent) > 1)}."
        wording = "\n\n".join(map(_in_mail, sent))
        if design.turn == Turn.SURVEYOR and any(comment.kind == Comment.Kind.ACTION for comment in sent):
            pass_turn(design, Turn.MANUFACTURER, user, news, wording)
        else:
            tell(design, Turn.MANUFACTURER, user, news, wording)
    return sent


def _in_mail(comment: Comment) -> str:
    lines = [f"{comment} ({comment.kind})"]
    if comment.anchor:
        lines.append(f"About: {comment.anchor_label}")
    if comment.page:
        lines.append(f"Pinned on: {comment.document}, page {comment.page}")
    return "\n".join([*lines, comment.text, *(f"Attached: {file}" for file in comment.files.all())])
