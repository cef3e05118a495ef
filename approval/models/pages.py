"""The pages of documents, as workers have drawn them, and places on those pages."""

from django.db import models

from approval.models.base import StoredFile, json_text
from approval.models.jobs import Job
from approval.models.place import Place
from approval.models.review import Document


class Rendering(models.Model):
    """How far the drawing of a document's pages has come."""

    document = models.OneToOneField(Document, models.PROTECT, related_name="rendering")
    page_count = models.PositiveIntegerField(default=0)
    fault = models.TextField(blank=True)  # Why the file itself cannot be shown, or not to its end.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Pages of {self.document}"

    @property
    def error(self) -> str:
        """A failure that another attempt may mend."""
        return self.job.error if self.job and self.job.status == Job.Status.ERROR else ""

    @property
    def status(self) -> str:
        if self.fault or self.error:
            return "failed"
        return "drawing" if self.job and self.job.pending else "done"


class DocumentPage(StoredFile):
    """Its file is an archive of images. `approval.drawings.tiles` explains that, and the fields."""

    document = models.ForeignKey(Document, models.PROTECT, related_name="pages")
    number = models.PositiveIntegerField()
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    levels = models.PositiveSmallIntegerField()
    has_text = models.BooleanField()
    words = json_text()
    numbers = json_text()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["document", "number"], name="document_page_unique")]


class Placed(models.Model):
    """A row that may point at a `Place`."""

    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    page = models.PositiveIntegerField(null=True)
    x = models.FloatField(null=True)
    y = models.FloatField(null=True)

    class Meta:
        abstract = True

    @property
    def viewer_query(self) -> str:
        """What makes a revision's page "review" open at this place."""
        place = zip(Place._fields, (self.document_id, self.page, self.x, self.y), strict=True)
        return "?" + "&".join(f"{name}={part}" for name, part in place if part is not None)
