"""Gives documents a number and a revision letter, and lets one replace another."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("approval", "0002_serious_warnings"),
    ]

    operations = [
        migrations.AddField(
            model_name="document",
            name="number",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AddField(
            model_name="document",
            name="replaced_in",
            field=models.ManyToManyField(related_name="replaced_documents", to="approval.revision"),
        ),
        migrations.AddField(
            model_name="document",
            name="replaces",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="approval.document",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="revision_letter",
            field=models.CharField(blank=True, default="", max_length=10),
        ),
    ]
