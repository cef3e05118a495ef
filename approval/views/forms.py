"""The forms of a review. Their fields are the arguments of the workflow's functions."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from approval.models import Comment, Document, Outcome, Revision, Role, User
from approval.workflow import anchors
from approval.workflow.comments import LONGEST_TEXT
from approval.workflow.files import LARGEST_ATTACHMENT

# Lets the browser refuse a file before it has spent minutes sending it.
LIMITED = {"data-largest": LARGEST_ATTACHMENT}
# See static/js/keep-typing.js.
KEPT = {"data-keep": True}


class Text(forms.CharField):
    def __init__(self, rows: int = 3, **options: Any) -> None:
        super().__init__(max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": rows, **KEPT}), **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class SeveralFiles(forms.FileField):
    widget = SeveralFilesInput(dict(LIMITED))  # The widget adds "multiple" to what it is given.

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file) for file in data or ([None] if self.required else [])]


class ShipForm(forms.Form):
    name = forms.CharField(label="Ship's name", max_length=200, required=False)
    imo_number = forms.CharField(label="IMO number", max_length=20, required=False)
    yard = forms.CharField(max_length=200, required=False)
    hull_number = forms.CharField(max_length=60, required=False)


class DocumentForm(forms.Form):
    file = SeveralFiles(label="Files", help_text="Any kind of file, up to 250 MB each.")
    number = forms.CharField(label="Drawing number", max_length=60, required=False)
    revision_letter = forms.CharField(max_length=10, required=False)
    title = forms.CharField(max_length=200, required=False)
    category = forms.ChoiceField(choices=Document.Category.choices)

    def clean(self) -> dict[str, Any]:
        """The page's script repeats the fields for each file, so each becomes a list."""
        data: Any = self.data
        for name in self.cleaned_data.keys() - {"file"}:
            self.cleaned_data[name] = [self.fields[name].clean(value) for value in data.getlist(name)]
        return self.cleaned_data


class SubmissionForm(forms.Form):
    note = Text(5, label="Covering note", required=False)


class WithdrawalForm(forms.Form):
    reason = Text(required=False)


class ReplyForm(forms.Form):
    text = Text(label="Reply")
    files = SeveralFiles(label="Attachments", required=False)  # type: ignore[assignment]


class LongSelect(forms.Select):
    """Django renders a template for each option, which is slow for hundreds of them."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        def options(choices: Any) -> Iterator[SafeString]:
            for key, label in choices:
                if isinstance(label, str):
                    selected = " selected" if key == value else ""
                    yield format_html('<option value="{}"{}>{}</option>', key, selected, label)
                else:
                    yield format_html('<optgroup label="{}">{}</optgroup>', key, joined(label))

        def joined(choices: Any) -> SafeString:
            return format_html_join("", "{}", zip(options(choices)))

        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, joined(self.choices))


class PlacedForm(forms.Form):
    """The viewer's script fills these in."""

    document = forms.IntegerField(
        widget=forms.HiddenInput(KEPT), required=False, max_value=2**31, min_value=1
    )
    page = forms.IntegerField(widget=forms.HiddenInput(KEPT), required=False)
    x = forms.FloatField(widget=forms.HiddenInput(KEPT), required=False)
    y = forms.FloatField(widget=forms.HiddenInput(KEPT), required=False)


class RewordingForm(forms.Form):
    kind = forms.ChoiceField(
        choices=[
            (Comment.Kind.ACTION, "Action: blocks approval until closed"),
            (Comment.Kind.SURVEY, "Survey: becomes a condition of the approval"),
            (Comment.Kind.INFORMATION, "Information"),
        ]
    )
    text = Text(label="Comment")


class CommentForm(RewordingForm, PlacedForm):
    anchor = forms.ChoiceField(label="About", required=False, widget=LongSelect)
    files = SeveralFiles(label="Attachments", required=False)  # type: ignore[assignment]
    field_order = ["kind", "anchor"]

    def __init__(self, *data: Any, revision: Revision, **options: Any) -> None:
        super().__init__(*data, **options)
        groups: dict[str, list[tuple[str, str]]] = {}
        for anchor, subject in anchors.subjects(revision).items():
            kind = anchor.partition(":")[0]
            group = "Loads and other values" if kind == "value" else f"{kind.title()}s"
            groups.setdefault(group, []).append((anchor, subject.label))
        fields: dict[str, Any] = self.fields
        fields["anchor"].choices = [("", "The design as a whole"), *groups.items()]
        # One that is sent just after the review ended gets the workflow's explanation instead.
        if not (revision.under_review or self.is_bound):
            fields["kind"].choices = [(Comment.Kind.INFORMATION, "Information")]


class ConfirmationForm(PlacedForm):
    keys = forms.CharField(widget=forms.HiddenInput)  # Parted by spaces.


class NoteForm(forms.Form):
    text = Text(label="Internal note", help_text="Only surveyors see this text.")


class AcceptanceForm(forms.Form):
    justification = Text(help_text="The report prints this justification, and the manufacturer sees it.")


class DecisionForm(forms.Form):
    """Offers the kind of approval that fits the survey comments."""

    outcome = forms.ChoiceField(
        widget=forms.RadioSelect,
        error_messages={"invalid_choice": "The survey comments have changed. Read them and choose again."},
    )
    remarks = Text(
        required=False, help_text="The report prints these remarks. Give the reasons for a rejection here."
    )

    def __init__(self, *data: Any, conditional: bool, **options: Any) -> None:
        super().__init__(*data, **options)
        approval = Outcome.APPROVED_WITH_CONDITIONS if conditional else Outcome.APPROVED
        fields: dict[str, Any] = self.fields
        fields["outcome"].choices = [(outcome, outcome.label) for outcome in (approval, Outcome.REJECTED)]


class VerificationForm(forms.Form):
    decision_id = forms.IntegerField(widget=forms.HiddenInput, required=False)


class SendBackForm(VerificationForm):
    reason = Text(help_text="Only surveyors see this text.")


class AssignmentForm(forms.Form):
    assignee = forms.ModelChoiceField(
        User.objects.filter(role=Role.SURVEYOR, is_active=True), required=False, empty_label="Nobody"
    )
