"""Comments, replies and internal notes."""

from functools import cached_property
from typing import Any

from django.forms import Form
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path, reverse

from approval import access
from approval.models import Comment, Place, Revision, Role, User
from approval.views import forms
from approval.views.base import DESIGN, DesignPage, FormPage
from approval.web.responses.downloads import download
from approval.web.responses.exports import comments_workbook
from approval.workflow import anchors, comments, gathering
from approval.workflow.files import LARGEST_ATTACHMENT

COMMENT = f"{DESIGN}comments/<int:comment_number>/"
GATHERED = f"{DESIGN}comments/gathered/"


def discussed_checks(revision: Revision, threads: list[Any]) -> list[dict[str, Any]]:
    """The result's checks, each with its comments and with whether a surveyor accepted it."""
    accepted = set(revision.accepted_checks.values_list("check_id", flat=True))
    return [
        check
        | {
            "accepted": check["id"] in accepted,
            "comments": [comment for comment in threads if comment.anchor == f"check:{check['id']}"],
        }
        for check in revision.run.result["checks"]
    ]


def conversation(user: User, revision: Revision) -> dict[str, Any]:
    """The context of `comments/_thread.html`. Anchors lead into `revision`, if it has their subject."""
    design = revision.design
    threads: list[Any] = list(comments.threads(design))
    notes = list(access.notes(user, design))
    subjects = anchors.subjects(revision) if threads else {}
    for comment in threads:
        comment.subject = subjects.get(comment.anchor)
        comment.notes = [note for note in notes if note.comment_id == comment.pk]
    may_raise = user.is_surveyor and design.submitted_id == revision.pk
    return {
        "comments": threads,
        "largest_attachment": LARGEST_ATTACHMENT,
        "unclosed": [comment for comment in threads if comment.status != Comment.Status.CLOSED],
        "gathered": list(access.gathered(user, design)) if user.is_surveyor else [],
        "comment_kinds": Comment.Kind.choices,
        "notes": [note for note in notes if note.comment_id is None],
        "comment_form": may_raise and forms.CommentForm(revision=revision, auto_id="comment-%s"),
        "note_form": access.sees_internal(user) and forms.NoteForm(auto_id="note-%s"),
    }


class Comments(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> HttpResponse:
        return self.show("comments/list.html", **conversation(self.user, self.revision))


class Export(DesignPage):
    def get(self, request: HttpRequest, **_: Any) -> FileResponse:
        return comments_workbook(self.design)


class RaiseComment(FormPage):
    role = Role.SURVEYOR
    title = "Raise a comment"
    button = "Raise the comment"
    form_class = forms.CommentForm
    template = "comments/raise.html"

    def make_form(self, *data: Any, **options: Any) -> Form:
        return super().make_form(*data, revision=self.revision, **options)

    def act(self, **fields: Any) -> HttpResponse:
        fields["place"], fields["uploads"] = Place.taken_from(fields), fields.pop("files")
        if "gather" in self.request.POST:
            gathering.gather(self.user, self.design, **fields)
            return self.done(
                "The comment is added to your review.", reverse("comments", args=[self.design.pk])
            )
        comment = comments.raise_comment(self.user, self.design, **fields)
        return self.done(f"Comment {comment.number} is raised.", comment.get_absolute_url())


class Reword(FormPage):
    role = Role.SURVEYOR
    title = "Change a gathered comment"
    button = "Save"
    form_class = forms.RewordingForm
    http_method_names = ["post"]

    def act(self, **fields: Any) -> HttpResponse:
        gathering.reword(self.user, self.design, self.kwargs["gathered_id"], **fields)
        return self.done("The comment is changed.", reverse("comments", args=[self.design.pk]))


class Discard(DesignPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, gathered_id: int, **_: Any) -> HttpResponse:
        gathering.discard(self.user, self.design, gathered_id)
        return self.done("The comment is discarded.", reverse("comments", args=[self.design.pk]))


class SendReview(DesignPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        first, *_others = gathering.send(self.user, self.design)
        return self.done("Your review is sent.", first.get_absolute_url())


class CommentPage(DesignPage):
    @cached_property
    def comment(self) -> Comment:
        return get_object_or_404(self.design.comments, number=self.kwargs["comment_number"])


class Reply(CommentPage, FormPage):
    title = "Reply to a comment"
    button = "Send the reply"
    form_class = forms.ReplyForm

    def context(self) -> dict[str, Any]:
        return {"quoted": self.comment.text}

    def act(self, **fields: Any) -> HttpResponse:
        comments.reply(self.user, self.comment, fields["text"], fields["files"])
        return self.done(
            f"Your reply to comment {self.comment.number} is sent.", self.comment.get_absolute_url()
        )


class Close(CommentPage):
    role = Role.SURVEYOR

    def post(self, request: HttpRequest, **_: Any) -> HttpResponse:
        comments.close_comment(self.user, self.comment)
        return self.done(f"Comment {self.comment.number} is closed.", self.comment.get_absolute_url())


class Attachment(CommentPage):
    def get(self, request: HttpRequest, file_id: int, **_: Any) -> FileResponse:
        return download(get_object_or_404(self.comment.files, pk=file_id))


class AddNote(CommentPage, FormPage):
    role = Role.SURVEYOR
    title = "Write an internal note"
    button = "Save the note"
    form_class = forms.NoteForm

    def act(self, **fields: Any) -> HttpResponse:
        comment = self.comment if "comment_number" in self.kwargs else None
        comments.add_note(self.user, self.design, fields["text"], comment)
        return self.done("The internal note is saved.", reverse("comments", args=[self.design.pk]))


urlpatterns = [
    path(f"{DESIGN}comments/", Comments.as_view(), name="comments"),
    path(f"{DESIGN}comments.xlsx", Export.as_view(), name="comments-export"),
    path(f"{DESIGN}comments/new/", RaiseComment.as_view(), name="raise-comment"),
    path(f"{GATHERED}<int:gathered_id>/", Reword.as_view(), name="reword-comment"),
    path(f"{GATHERED}<int:gathered_id>/discard/", Discard.as_view(), name="discard-comment"),
    path(f"{GATHERED}send/", SendReview.as_view(), name="send-review"),
    path(f"{COMMENT}reply/", Reply.as_view(), name="reply"),
    path(f"{COMMENT}close/", Close.as_view(), name="close-comment"),
    path(f"{COMMENT}files/<int:file_id>/", Attachment.as_view(), name="comment-file"),
    path(f"{COMMENT}notes/new/", AddNote.as_view(), name="add-comment-note"),
    path(f"{DESIGN}notes/new/", AddNote.as_view(), name="add-note"),
]
