"""How a design's files were understood, as the API gives it."""

from typing import Any

from rest_framework import serializers


def _texts(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text)


class BladeColumnSerializer(serializers.Serializer[Any]):
    column = serializers.CharField(help_text="The column's heading in the file.")
    meaning = serializers.CharField()
    key = serializers.CharField(
        allow_null=True, help_text="The key of a section that this column fills, if any."
    )


class FileReadingSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    format = serializers.CharField()
    summary = serializers.CharField()
    notes = _texts("What was assumed, converted or left out.")
    warnings = _texts("What should be checked.")


class BladeReadingSerializer(FileReadingSerializer):
    columns = BladeColumnSerializer(many=True)
    diameter_m = serializers.FloatField(help_text="The diameter to which the blade was scaled.")
    file_diameter_m = serializers.FloatField()
    blades = serializers.IntegerField(allow_null=True)
    expanded_area_ratio = serializers.FloatField(
        allow_null=True, help_text="The ratio as calculated from the chords."
    )
    skew_span_deg = serializers.FloatField()
    model = serializers.DictField(
        required=False,
        allow_null=True,
        help_text="Of a 3D model: its `hand`, `triangles` and proposed `root`.",
    )


class StressReadingSerializer(FileReadingSerializer):
    peak_mpa = serializers.FloatField(help_text="The greatest von Mises stress from 0.5R outward.")
    nodes = serializers.IntegerField()
    node = serializers.IntegerField(allow_null=True, help_text="The node that has the greatest stress.")
    relative_radius = serializers.FloatField(allow_null=True)


class ReadingSerializer(serializers.Serializer[Any]):
    blade = BladeReadingSerializer(allow_null=True)
    model = serializers.DictField(
        required=False, help_text="What was measured on the 3D model that the sections are compared with."
    )
    stresses = serializers.DictField(
        child=StressReadingSerializer(), help_text="The stress exports, by load case."
    )
    notes = _texts("Notes on the design file and the mass-elastic model.")
    warnings = _texts("The warnings about all the files.")
