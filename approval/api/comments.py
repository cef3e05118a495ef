"""Comments, their threads, and the surveyors' internal notes."""

from collections.abc import Callable
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api import changes
from approval.api.base import A_FILE, DESIGN, Endpoint, Input, PlacedInput
from approval.api.idempotency import KEY_PARAMETER, once
from approval.api.shapes import FILE_FIELDS, PLACE_FIELDS, name_of
from approval.models import Comment, CommentFile, InternalNote, Place, Reply, Role
from approval.models.base import sha256_of
from approval.web.responses.downloads import download
from approval.web.responses.exports import comments_workbook
from approval.workflow import comments
from calcs.errors import InputError
from calcs.readers.spreadsheet import XLSX_TYPE

COMMENT = f"{DESIGN}comments/<int:comment_number>/"


class CommentFileSerializer(serializers.ModelSerializer[CommentFile]):
    class Meta:
        model = CommentFile
        fields = ["id", *FILE_FIELDS]


class ReplySerializer(serializers.ModelSerializer[Reply]):
    author = name_of()
    files = CommentFileSerializer(many=True)

    class Meta:
        model = Reply
        fields = ["text", "author", "created_at", "files"]


class CommentSerializer(serializers.ModelSerializer[Comment]):
    revision = serializers.IntegerField(
        source="revision.number", help_text="The revision on which the comment was raised."
    )
    author = name_of()
    closed_by = name_of(allow_null=True)
    files = CommentFileSerializer(many=True, source="own_files")
    replies = ReplySerializer(many=True)

    class Meta:
        model = Comment
        fields = [
            *("number", "kind", "status", "text", "anchor", "anchor_label", "revision", "author"),
            *("created_at", "closed_by", "closed_at", "files", "replies", *PLACE_FIELDS),
        ]


class NoteSerializer(serializers.ModelSerializer[InternalNote]):
    comment = serializers.IntegerField(source="comment.number", allow_null=True)
    author = name_of()

    class Meta:
        model = InternalNote
        fields = ["id", "text", "comment", "author", "created_at"]


class NewReply(Input):
    text = serializers.CharField(max_length=comments.LONGEST_TEXT)
    files = serializers.ListField(
        source="uploads",
        child=serializers.FileField(),
        required=False,
        help_text="The attachments. Send them in a multipart body.",
    )


class NewComment(NewReply, PlacedInput):
    kind = serializers.ChoiceField(Comment.Kind.choices)
    anchor = serializers.CharField(
        max_length=220,
        required=False,
        allow_blank=True,
        help_text="The subject of the comment, such as check:blade.root, value:load.backward_force, "
        "input:bolts.count or document:12.",
    )


class NewNote(Input):
    text = serializers.CharField(max_length=comments.LONGEST_TEXT)
    comment = serializers.IntegerField(
        required=False, help_text="The number of the comment that the note is about."
    )


class CommentEndpoint(Endpoint):
    @property
    def comment(self) -> Comment:
        return get_object_or_404(self.design.comments, number=self.kwargs["comment_number"])

    def thread(self, comment: Comment, status: int = 200) -> Response:
        return self.answer(CommentSerializer, comments.threads(self.design).get(pk=comment.pk), status)

    def post_once(self, given: dict[str, Any], write: Callable[[], Comment]) -> Response:
        return once(
            self.request,
            lambda: given | {"uploads": [sha256_of(file) for file in given.get("uploads", [])]},
            lambda: self.thread(write(), 201),
        )


class Comments(CommentEndpoint):
    roles = {"POST": Role.SURVEYOR}
    queryset = Comment.objects.none()
    filterset_fields = ["kind", "status", "anchor"]
    changed = staticmethod(changes.of_comments)

    @extend_schema(operation_id="designs_comments_list", responses=CommentSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List a design's comments with their threads."""
        return self.page(CommentSerializer, comments.threads(self.design))

    @extend_schema(request=NewComment, responses={201: CommentSerializer}, parameters=[KEY_PARAMETER])
    def post(self, request: Request, **_: int) -> Response:
        """Raise a comment.

        An `action` blocks approval until it is closed. A `survey` comment becomes one of its conditions.
        """
        given = self.given(NewComment)
        fields = dict(given)
        place = Place.taken_from(fields)
        return self.post_once(
            given, lambda: comments.raise_comment(self.user, self.design, place=place, **fields)
        )


class OneComment(CommentEndpoint):
    @extend_schema(responses=CommentSerializer)
    def get(self, request: Request, **_: int) -> Response:
        """Read a comment with its thread."""
        return self.thread(self.comment)


class Replies(CommentEndpoint):
    @extend_schema(request=NewReply, responses={201: CommentSerializer}, parameters=[KEY_PARAMETER])
    def post(self, request: Request, **_: int) -> Response:
        """Reply to a comment.

        The manufacturer's reply makes it `answered`; a surveyor's makes it `open` again.
        """
        comment, given = self.comment, self.given(NewReply)
        return self.post_once(given, lambda: comments.reply(self.user, comment, **given).comment)


class Close(CommentEndpoint):
    roles = {"POST": Role.SURVEYOR}

    @extend_schema(request=None, responses=CommentSerializer)
    def post(self, request: Request, **_: int) -> Response:
        """Close a comment."""
        comment = self.comment
        comments.close_comment(self.user, comment)
        return self.thread(comment)


class Attachment(CommentEndpoint):
    @extend_schema(responses=A_FILE)
    def get(self, request: Request, file_id: int, **_: int) -> FileResponse:
        """Download a file that is attached to a comment or a reply."""
        return download(get_object_or_404(self.comment.files, pk=file_id))


class Export(Endpoint):
    @extend_schema(operation_id="designs_comments_export", responses={(200, XLSX_TYPE): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: int) -> FileResponse:
        """Download the comments and replies as a workbook."""
        return comments_workbook(self.design)


class Notes(Endpoint):
    roles = {"GET": Role.SURVEYOR, "POST": Role.SURVEYOR}
    filter_backends = []

    @extend_schema(responses=NoteSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List the internal notes. For surveyors."""
        return self.page(NoteSerializer, access.notes(self.user, self.design))

    @extend_schema(request=NewNote, responses={201: NoteSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Write an internal note, which the manufacturer never sees."""
        given = self.given(NewNote)
        comment = self.design.comments.filter(number=given["comment"]).first() if "comment" in given else None
        if "comment" in given and comment is None:
            raise InputError.at("comment", "the design has no comment of this number")
        return self.answer(
            NoteSerializer, comments.add_note(self.user, self.design, given["text"], comment), 201
        )


urlpatterns = [
    path(f"{DESIGN}comments/", Comments.as_view(), name="api-comments"),
    path(f"{DESIGN}comments.xlsx", Export.as_view(), name="api-comments-export"),
    path(COMMENT, OneComment.as_view(), name="api-comment"),
    path(f"{COMMENT}replies/", Replies.as_view(), name="api-replies"),
    path(f"{COMMENT}close/", Close.as_view(), name="api-close-comment"),
    path(f"{COMMENT}files/<int:file_id>/", Attachment.as_view(), name="api-comment-file"),
    path(f"{DESIGN}notes/", Notes.as_view(), name="api-notes"),
]
