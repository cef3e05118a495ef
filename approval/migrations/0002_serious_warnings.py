"""Keeps the number of serious warnings beside each verdict that a list shows."""

from typing import Any

from django.db import migrations, models


def _serious(result: dict[str, Any]) -> int:
    return sum(warning["level"] == "serious" for warning in result["warnings"])


def count_serious_warnings(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    runs, revisions, extensions, findings = (
        apps.get_model("approval", name).objects.using(using)
        for name in ("Run", "Revision", "Extension", "Finding")
    )
    # Nothing is written while results are read: SQLite does not keep a cursor apart from other statements.
    of_revision = {pk: _serious(result) for pk, result in runs.values_list("revision", "result").iterator(20)}
    rechecks = extensions.exclude(result=None).values_list("pk", "result")
    of_extension = {pk: _serious(result) for pk, result in rechecks.iterator(20)}
    for pk, count in of_revision.items():
        if count:
            revisions.filter(pk=pk).update(serious_warnings=count)
    for pk, revision, extension, verdict_after, note in list(
        findings.values_list("pk", "revision", "extension", "verdict_after", "note")
    ):
        before = of_extension.get(extension, 0) if extension else of_revision.get(revision, 0)
        # A finding does not keep its result, so the warnings of the approval are taken to stand.
        after = before + note.count("New serious warning: ") if verdict_after else 0
        if before or after:
            findings.filter(pk=pk).update(serious_before=before, serious_after=after)


class Migration(migrations.Migration):
    dependencies = [("approval", "0001_initial")]

    operations = [
        migrations.AddField("revision", "serious_warnings", models.PositiveIntegerField(default=0)),
        migrations.AddField("finding", "serious_before", models.PositiveIntegerField(default=0)),
        migrations.AddField("finding", "serious_after", models.PositiveIntegerField(default=0)),
        migrations.RunPython(count_serious_warnings, migrations.RunPython.noop),
    ]
