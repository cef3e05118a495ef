"""The index of the search. It is derived from the other tables, by `approval.workflow.indexing`."""

from django.db import models

from approval.models.designs import Design, Revision

LONGEST_WORD = 200
LONGEST_ENDING = 30


class Mention(models.Model):
    """A word of a revision's name or ships, or of what was issued for it. Words are kept in lower case."""

    design = models.ForeignKey(Design, models.CASCADE, related_name="+", db_index=False)
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    word = models.CharField(max_length=LONGEST_WORD)
    # An approval's number or a sister ship finds the design also after a later revision.
    issued = models.BooleanField()

    class Meta:
        indexes = [
            models.Index(fields=["word", "design"], name="mention_word"),
            models.Index(fields=["design", "revision", "issued", "word"], name="mention_of_design"),
        ]

    def __str__(self) -> str:
        return self.word


class WordEnding(models.Model):
    """Any part of a word is the start of one of its endings, and an ordinary index can find a start."""

    ending = models.CharField(max_length=LONGEST_ENDING, db_index=True)
    word = models.CharField(max_length=LONGEST_WORD)

    class Meta:
        # Not unique: two uploads that bring the same new word must not wait for each other.
        indexes = [models.Index(fields=["word"], name="word_ending_word")]

    def __str__(self) -> str:
        return self.ending
