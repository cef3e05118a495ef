"""Comments and their threads. Surveyors raise and close them; both sides reply."""

from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.db.models import Prefetch, QuerySet
from django.utils import timezone

from approval import access
from approval.models import (
    Audience,
    Comment,
    CommentFile,
    Design,
    InternalNote,
    Place,
    Reply,
    Role,
    Turn,
    User,
)
from approval.workflow import anchors, audit, pages
from approval.workflow.files import Row, Staging, check_attachment, staging
from approval.workflow.states import Conflict, locked
from approval.workflow.turns import pass_turn
from calcs.errors import InputError

Kind, Status = Comment.Kind, Comment.Status
LONGEST_TEXT = 10_000
MOST_FILES = 10
NOWHERE = Place()


def threads(design: Design) -> QuerySet[Comment]:
    """The comments with all that hangs on them, in a fixed number of queries."""
    return (
        design.comments.select_related("author", "closed_by", "revision", "document")
        .defer("revision__data", "revision__materials")
        .prefetch_related(
            "files",
            Prefetch("replies", Reply.objects.select_related("author").prefetch_related("files")),
        )
    )


def standing(design: Design, kind: str) -> QuerySet[Comment]:
    """An answer does not settle a comment: only a surveyor's closing does."""
    return design.comments.filter(kind=kind).exclude(status=Status.CLOSED)


def raise_comment(
    user: User,
    design: Design,
    kind: str,
    text: str,
    anchor: str = "",
    uploads: Sequence["File[Any]"] = (),
    place: Place = NOWHERE,
) -> Comment:
    access.require(user, Role.SURVEYOR)
    with staging() as staged:
        files = store_files(staged, uploads, CommentFile)
        with locked(design):
            comment = publish(user, design, files, text=text, **located(design, kind, anchor, place))
            if kind == Kind.ACTION and design.turn == Turn.SURVEYOR:
                pass_turn(design, Turn.MANUFACTURER, user, f"Comment {comment.number} needs an answer.")
    return comment


def require_kind_fits(design: Design, kind: str) -> None:
    if design.submitted is None or (kind != Kind.INFORMATION and not design.submitted.under_review):
        raise Conflict("No revision is under review, so only an information comment can be made.")


def located(design: Design, kind: str, anchor: str, place: Place) -> dict[str, Any]:
    """The fields that say what a new comment is about. A pin and a document's anchor imply each other."""
    require_kind_fits(design, kind)
    revision = design.submitted
    assert revision is not None
    subjects = anchors.subjects(revision) if anchor or place.document else {}
    if anchor and anchor not in subjects:
        examples = "check:blade.root, value:load.backward_force, input:bolts.count or document:12"
        raise InputError.at("anchor", f"revision {revision.number} has no such subject; write {examples}")
    if place.page is not None and place.document is None and anchor.startswith("document:"):
        place = place._replace(document=int(anchor.removeprefix("document:")))
    pin = pages.checked_place(revision, place)
    anchor = anchor or (f"document:{place.document}" if pin else "")
    label = subjects[anchor].label if anchor else ""
    return {"revision": revision, "kind": kind, "anchor": anchor, "anchor_label": label, **pin}


def publish(user: User, design: Design, files: list[CommentFile], **fields: Any) -> Comment:
    """Call it with the design locked. It tells nobody."""
    comment = design.comments.create(number=design.comments.count() + 1, author=user, **fields)
    _attach(files, comment)
    _record(user, comment, "commented", f"({comment.kind}) raised", comment.text, files)
    return comment


def reply(user: User, comment: Comment, text: str, uploads: Sequence["File[Any]"] = ()) -> Reply:
    """The manufacturer's reply makes the comment answered. A surveyor's makes it open again."""
    access.require_party(user, comment.design)
    with staging() as staged:
        files = store_files(staged, uploads, CommentFile)
        with locked(comment.design) as design:
            _require_unclosed(comment)
            answer = comment.replies.create(text=text, author=user)
            _attach(files, comment, answer)
            comment.status = Status.OPEN if user.is_surveyor else Status.ANSWERED
            comment.save(update_fields=["status"])
            _record(user, comment, "replied", "replied to" if user.is_surveyor else "answered", text, files)
            if not user.is_surveyor:
                _hand_back_if_answered(user, design, f"{design.company} has answered the action comments.")
            elif comment.kind == Kind.ACTION and design.turn == Turn.SURVEYOR:
                pass_turn(design, Turn.MANUFACTURER, user, f"Comment {comment.number} needs another answer.")
    return answer


def close_comment(user: User, comment: Comment) -> None:
    access.require(user, Role.SURVEYOR)
    with locked(comment.design) as design:
        _require_unclosed(comment)
        comment.status, comment.closed_by, comment.closed_at = Status.CLOSED, user, timezone.now()
        comment.save(update_fields=["status", "closed_by", "closed_at"])
        audit.record(design, user, "closed", f"Comment {comment.number} closed", comment=comment.number)
        _hand_back_if_answered(user, design, "No action comment is waiting for the manufacturer's answer.")


def add_note(user: User, design: Design, text: str, comment: Comment | None = None) -> InternalNote:
    access.require(user, Role.SURVEYOR)
    with locked(design):
        note = InternalNote.objects.create(design=design, comment=comment, text=text, author=user)
        line = f"Internal note on comment {comment.number}" if comment else "Internal note"
        audit.record(design, user, "noted", line, audience=Audience.SOCIETY, note=text)
    return note


def _require_unclosed(comment: Comment) -> None:
    comment.refresh_from_db(fields=["status"])
    if comment.status == Status.CLOSED:
        raise Conflict(f"Comment {comment.number} is closed.")


def _hand_back_if_answered(user: User, design: Design, news: str) -> None:
    unanswered = design.comments.filter(kind=Kind.ACTION, status=Status.OPEN)
    if design.turn == Turn.MANUFACTURER and not unanswered.exists():
        pass_turn(design, Turn.SURVEYOR, user, news)


def store_files(staged: Staging, uploads: Sequence["File[Any]"], model: type[Row]) -> list[Row]:
    if len(uploads) > MOST_FILES:
        raise InputError.at("files", f"attach at most {MOST_FILES} files at a time")
    for upload in uploads:
        check_attachment(upload, "files")
    return [staged.store(model(), upload.name or "", upload) for upload in uploads]


def _attach(files: list[CommentFile], comment: Comment, answer: Reply | None = None) -> None:
    for file in files:
        file.comment, file.reply = comment, answer
        file.save()


def _record(
    user: User, comment: Comment, action: str, verb: str, text: str, files: list[CommentFile]
) -> None:
    line = f"Comment {comment.number} {verb}"
    hashes = [file.sha256 for file in files]
    audit.record(comment.design, user, action, line, comment=comment.number, wording=text, files=hashes)
