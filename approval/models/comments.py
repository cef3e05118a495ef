"""The conversation about a design. It belongs to the design, so it outlives each revision."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from approval.models.accounts import User
from approval.models.base import Permanent, StoredFile
from approval.models.designs import Design, Revision
from approval.models.pages import Placed


class Comment(Permanent, Placed):
    class Kind(models.TextChoices):
        ACTION = "action", "Action"
        SURVEY = "survey", "Survey"
        INFORMATION = "information", "Information"

    class Status(models.TextChoices):
        OPEN = "open", "Open"
        ANSWERED = "answered", "Answered"
        CLOSED = "closed", "Closed"

    changeable = ("status", "closed_by", "closed_at")

    design = models.ForeignKey(Design, models.PROTECT, related_name="comments")
    number = models.PositiveIntegerField()
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    text = models.TextField()
    anchor = models.CharField(max_length=220, blank=True)  # Such as "check:blade.root".
    anchor_label = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=20, choices=Status, default=Status.OPEN)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["design", "number"], name="comment_number_unique")]

    def __str__(self) -> str:
        return f"Comment {self.number}"

    def get_absolute_url(self) -> str:
        return f"{reverse('comments', args=[self.design_id])}#comment-{self.number}"

    @property
    def own_files(self) -> list["CommentFile"]:
        return [file for file in self.files.all() if file.reply_id is None]


class Reply(Permanent):
    comment = models.ForeignKey(Comment, models.PROTECT, related_name="replies")
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Reply to {self.comment}"


class CommentFile(Permanent, StoredFile):
    """An attachment to a reply, or without one to the comment itself."""

    comment = models.ForeignKey(Comment, models.PROTECT, related_name="files")
    reply = models.ForeignKey(Reply, models.PROTECT, null=True, related_name="files")

    class Meta:
        ordering = ["id"]


class GatheredComment(Placed):
    """Waits for the rest of its author's review. A table of its own: no query for comments can return one."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Comment.Kind)
    text = models.TextField()
    anchor = models.CharField(max_length=220, blank=True)
    anchor_label = models.TextField(blank=True)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Gathered comment {self.pk}"


class GatheredFile(StoredFile):
    comment = models.ForeignKey(GatheredComment, models.CASCADE, related_name="files")

    class Meta:
        ordering = ["id"]


class InternalNote(Permanent):
    """For surveyors alone. A table of its own, so that no query for comments can return one."""

    design = models.ForeignKey(Design, models.PROTECT, related_name="+")
    comment = models.ForeignKey(Comment, models.PROTECT, null=True, related_name="+")
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Internal note {self.pk}"
