"""Load records, their analyses and the Unified Load Model as the API takes and shows them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from approval.api.base import Input
from approval.api.shapes import FILE_FIELDS, name_of
from approval.models import Job, LoadRecord, RecordAnalysis
from approval.workflow import load_record_results as results
from calcs.measured.comparison import LOADS, side_by_side
from calcs.measured.settings import IceConditions, RecordSettings, Setting, settings_of

LIMITS = {"minimum": "min_value", "maximum": "max_value", "maxLength": "max_length"}


def _field(setting: Setting) -> serializers.Field[Any, Any, Any, Any]:
    default = "" if setting.default is None else f"By default {setting.default}."
    options: dict[str, Any] = {LIMITS[word]: limit for word, limit in setting.limits.items()}
    options |= {"required": False, "help_text": f"{setting.title}. {setting.description} {default}".strip()}
    if setting.choices:
        return serializers.ChoiceField(setting.choices, **options)
    return (serializers.FloatField if setting.is_number else serializers.CharField)(**options)


class Conditions(Input):
    block: type[IceConditions] = IceConditions

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {setting.key: _field(setting) for setting in settings_of(self.block)}


class AnalysisSettings(Conditions):
    """How to read and analyse a load record. Most records need none of these."""

    block = RecordSettings


class NewLoadRecord(AnalysisSettings):
    """The file, with the settings of its first analysis."""

    file = serializers.FileField(help_text="A time series or a list of peaks, as CSV, text, xlsx or TDMS.")
    title = serializers.CharField(max_length=200, required=False, allow_blank=True)
    simulated = serializers.BooleanField(
        required=False, help_text="True if the record is simulated, and was not measured."
    )


class RecordFaultSerializer(serializers.Serializer[None]):
    place = serializers.CharField(help_text="A setting, or a place in the file.")
    message = serializers.CharField()


class LifeLoadSerializer(serializers.Serializer[None]):
    hours = serializers.FloatField()
    load = serializers.FloatField()
    lower = serializers.FloatField(help_text="The lower end of the 90 % band.")
    upper = serializers.FloatField()


class LoadComparisonSerializer(serializers.Serializer[None]):
    id = serializers.ChoiceField(list(LOADS))
    title = serializers.CharField()
    unit = serializers.CharField()
    rule = serializers.FloatField(allow_null=True)
    unified = serializers.FloatField(allow_null=True, help_text="The load that the Unified Load Model gives.")
    unified_over_rule = serializers.FloatField(allow_null=True)
    greatest = serializers.FloatField(allow_null=True, help_text="The record's greatest event.")
    life = LifeLoadSerializer(
        allow_null=True,
        help_text="The load that is exceeded once in the ship's life, estimated from the record.",
    )
    life_over_rule = serializers.FloatField(allow_null=True)


class UnifiedModelSerializer(serializers.Serializer[None]):
    conditions = serializers.DictField(help_text="The conditions that were used, including the defaults.")
    ducted = serializers.BooleanField()
    diameter_m = serializers.FloatField()
    values = serializers.DictField(help_text="Each load with its working, like a result's values.")
    over_diameter = serializers.DictField(help_text="The thrusts of similar propellers.")
    trials = serializers.ListField(child=serializers.DictField(), help_text="Thrusts in kN.")
    comparison = LoadComparisonSerializer(many=True)


class RecordAnalysisSummarySerializer(serializers.ModelSerializer[RecordAnalysis]):
    settings = serializers.DictField(help_text="The settings that differ from the defaults.")
    run = serializers.ChoiceField(Job.Status.choices, source="status")
    percent = serializers.IntegerField(help_text="The progress of the job, in percent.")
    error = serializers.CharField(allow_null=True)
    faults = RecordFaultSerializer(many=True, help_text="What is wrong with the file or the settings.")
    requested_by = name_of()

    class Meta:
        model = RecordAnalysis
        fields = ["number", "settings", "run", "percent", "error", "faults", "requested_by", "created_at"]


class RecordAnalysisSerializer(RecordAnalysisSummarySerializer):
    simulated = serializers.BooleanField(source="record.simulated")
    comparison = serializers.SerializerMethodField(
        help_text="The comparison with the rule loads. It is empty until the analysis is done."
    )
    plots = serializers.SerializerMethodField(help_text="The names of its plots.")
    result = serializers.DictField(allow_null=True, help_text="Null until the run is done.")

    class Meta(RecordAnalysisSummarySerializer.Meta):
        fields = [*RecordAnalysisSummarySerializer.Meta.fields, "simulated", "comparison", "plots", "result"]

    @extend_schema_field(LoadComparisonSerializer(many=True))
    def get_comparison(self, analysis: RecordAnalysis) -> list[dict[str, Any]]:
        result, rule_values = analysis.result, results.rule_values(analysis.record.revision)
        return side_by_side(rule_values, result["unified_model"], result) if result else []

    def get_plots(self, analysis: RecordAnalysis) -> list[str]:
        return list(results.plots_of_analysis(analysis))


class LoadRecordSerializer(serializers.ModelSerializer[LoadRecord]):
    anchor = serializers.CharField(help_text="Give this as a comment's anchor to comment on this record.")
    uploaded_by = name_of()
    analyses = RecordAnalysisSummarySerializer(many=True, help_text="Newest first.")

    class Meta:
        model = LoadRecord
        fields = ["id", "title", "simulated", *FILE_FIELDS, "anchor", "uploaded_by", "created_at", "analyses"]
