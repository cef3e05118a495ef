"""Designs and revisions as the API shows them."""

from functools import cached_property
from typing import Any, get_args

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from approval import access
from approval.models import (
    AcceptedCheck,
    AcceptedWarning,
    Decision,
    Design,
    Document,
    Job,
    Revision,
    Ship,
    SourceFile,
    Turn,
)
from approval.workflow.accepted_warnings import open_warnings
from approval.workflow.adverse_evidence import evidence_against
from approval.workflow.documents import checklist
from approval.workflow.report_extras import decisive_inputs_of
from calcs.result import Verdict

FILE_FIELDS = ["filename", "size", "sha256"]
PLACE_FIELDS = ["document", "page", "x", "y"]


def name_of(**options: Any) -> serializers.CharField:
    """A person or a company, as text."""
    return serializers.CharField(read_only=True, **options)


class ChoiceOrNull(serializers.ChoiceField):
    def __init__(self, choices: Any, **options: Any) -> None:
        super().__init__(choices, read_only=True, allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class ShipSerializer(serializers.ModelSerializer[Ship]):
    class Meta:
        model = Ship
        fields = ["id", "name", "imo_number", "yard", "hull_number"]


class DocumentSerializer(serializers.ModelSerializer[Document]):
    reference = serializers.CharField(help_text="The number, or else the file's name, with the letter.")

    class Meta:
        model = Document
        fields = [
            *("id", "category", "number", "revision_letter", "title", "reference", "replaces"),
            *(*FILE_FIELDS, "created_at"),
        ]


class SourceFileSerializer(serializers.ModelSerializer[SourceFile]):
    class Meta:
        model = SourceFile
        fields = ["id", "role", *FILE_FIELDS]


class AcceptedCheckSerializer(serializers.ModelSerializer[AcceptedCheck]):
    check = serializers.CharField(source="check_id")
    surveyor = name_of()

    class Meta:
        model = AcceptedCheck
        fields = ["check", "justification", "surveyor", "created_at"]


class OpenWarningSerializer(serializers.Serializer[None]):
    warning = serializers.CharField()
    texts = serializers.ListField(child=serializers.CharField())


class AcceptedWarningSerializer(serializers.ModelSerializer[AcceptedWarning]):
    warning = serializers.CharField(source="code")
    texts = serializers.ListField(child=serializers.CharField(), help_text="As they were when accepted.")
    surveyor = name_of()

    class Meta:
        model = AcceptedWarning
        fields = ["warning", "texts", "justification", "surveyor", "created_at"]


class EvidenceSerializer(serializers.Serializer[None]):
    source = serializers.CharField()  # type: ignore[assignment]
    text = serializers.CharField()
    url = serializers.CharField(help_text="The path of the page that shows it.")


class ConditionSerializer(serializers.Serializer[None]):
    number = serializers.IntegerField(help_text="The number of the survey comment.")
    text = serializers.CharField()


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    conditions = ConditionSerializer(many=True)
    decided_by = name_of()
    verified_by = name_of(allow_null=True)

    class Meta:
        model = Decision
        fields = [
            "id",
            "outcome",
            "remarks",
            "conditions",
            "decided_by",
            "decided_at",
            "verified_by",
            "verified_at",
        ]


class SubmissionSerializer(serializers.Serializer[None]):
    note = serializers.CharField(allow_blank=True)
    submitted_by = name_of()
    submitted_at = serializers.DateTimeField()


class LimitSerializer(serializers.Serializer[None]):
    check = serializers.CharField()
    title = serializers.CharField()
    status = serializers.CharField(help_text="The check's present status.")
    becomes = serializers.CharField(help_text="Its status with the input at `changes_at`.")
    limit = serializers.FloatField(allow_null=True, help_text="The last value that keeps the status.")
    changes_at = serializers.JSONField()
    percent = serializers.FloatField(allow_null=True, help_text="From the value to `changes_at`.")
    other_checks = serializers.ListField(child=serializers.CharField())
    text = serializers.CharField()


class DecisiveInputSerializer(serializers.Serializer[None]):
    key = serializers.CharField(help_text="The dotted key in the design file.")
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.JSONField(allow_null=True)
    unit = serializers.CharField(allow_blank=True)
    declared = serializers.BooleanField()
    limits = LimitSerializer(many=True)


class RevisionSummarySerializer(serializers.ModelSerializer[Revision]):
    run = serializers.ChoiceField(Job.Status.choices, source="run_status")
    verdict = ChoiceOrNull(get_args(Verdict), help_text="Null until the run is done.")
    verdict_text = serializers.SerializerMethodField(
        help_text="The verdict to show to people, such as 'pass with a serious warning'."
    )
    uploaded_by = name_of()

    class Meta:
        model = Revision
        fields = [
            *("design", "number", "name", "rules", "ice_class", "run"),
            *("verdict", "verdict_text", "serious_warnings", "state"),
            *(*FILE_FIELDS, "origin", "uploaded_by", "created_at"),
        ]
        read_only_fields = ["serious_warnings"]

    def to_representation(self, revision: Revision) -> dict[str, Any]:
        return super().to_representation(revision) | {"state": revision.shown_state.value}

    def get_verdict_text(self, revision: Revision) -> str | None:
        return revision.verdict_text or None


class RevisionSerializer(RevisionSummarySerializer):
    error = serializers.SerializerMethodField(help_text="Why the run ended in an error.")
    materials = serializers.DictField(
        help_text="The material values that the checks use, by the material's key."
    )
    sources = SourceFileSerializer(many=True)
    submission = SubmissionSerializer(allow_null=True)
    ships = ShipSerializer(many=True)
    documents = DocumentSerializer(many=True)
    missing_documents = serializers.SerializerMethodField(help_text="Required categories with no document.")
    accepted_checks = serializers.SerializerMethodField()
    adverse_evidence = serializers.SerializerMethodField(
        help_text="Measured loads above the rule's and, for a surveyor, the findings of re-screenings."
    )
    accepted_warnings = AcceptedWarningSerializer(many=True)
    warnings_to_accept = serializers.SerializerMethodField(help_text="The warnings that block an approval.")
    decision = serializers.SerializerMethodField(
        help_text="A manufacturer sees the decision only after it is verified."
    )

    decisive_inputs = serializers.SerializerMethodField(
        help_text="Ranked. Null until the analysis `decisive-inputs` is done, which follows the verdict."
    )

    class Meta(RevisionSummarySerializer.Meta):
        fields = [
            *RevisionSummarySerializer.Meta.fields,
            *("error", "materials", "sources", "submission", "ships", "documents", "missing_documents"),
            *("accepted_checks", "decision", "decisive_inputs"),
            *("accepted_warnings", "warnings_to_accept", "adverse_evidence"),
        ]

    def get_error(self, revision: Revision) -> str | None:
        return revision.job.error if revision.job and revision.run_status == "error" else None

    @extend_schema_field(DecisiveInputSerializer(many=True, allow_null=True))
    def get_decisive_inputs(self, revision: Revision) -> Any:
        found = decisive_inputs_of(revision)
        return found and found["inputs"]

    def get_missing_documents(self, revision: Revision) -> list[str]:
        return [item.category for item in checklist(revision) if item.missing]

    @extend_schema_field(AcceptedCheckSerializer(many=True))
    def get_accepted_checks(self, revision: Revision) -> Any:
        return AcceptedCheckSerializer(revision.accepted_checks.select_related("surveyor"), many=True).data

    @extend_schema_field(EvidenceSerializer(many=True))
    def get_adverse_evidence(self, revision: Revision) -> Any:
        return [
            each._asdict() for each in evidence_against(access.user_of(self.context["request"]), revision)
        ]

    @extend_schema_field(OpenWarningSerializer(many=True))
    def get_warnings_to_accept(self, revision: Revision) -> Any:
        return [{"warning": each.code, "texts": each.texts} for each in open_warnings(revision)]

    @extend_schema_field(DecisionSerializer(allow_null=True))
    def get_decision(self, revision: Revision) -> Any:
        user = access.user_of(self.context["request"])
        decision = access.decisions(user, revision).filter(sent_back_at=None).first()
        return decision and DecisionSerializer(decision).data


class DesignSerializer(serializers.ModelSerializer[Design]):
    name = serializers.SerializerMethodField()
    company = name_of()
    assignee = name_of(allow_null=True)
    turn = ChoiceOrNull(Turn.choices, help_text="Null unless a revision is under review.")
    current = serializers.SerializerMethodField(help_text="The newest revision that this user may see.")

    class Meta:
        model = Design
        fields = ["id", "name", "company", "assignee", "turn", "turn_since", "submitted_at", "current"]

    def _current(self, design: Design) -> Revision:
        return access.current_revision(access.user_of(self.context["request"]), design)

    def get_name(self, design: Design) -> str:
        return self._current(design).name

    @extend_schema_field(RevisionSummarySerializer)
    def get_current(self, design: Design) -> Any:
        return self._summary.to_representation(self._current(design))

    @cached_property
    def _summary(self) -> RevisionSummarySerializer:
        return RevisionSummarySerializer()  # Making one for each row would cost more than the query.
