"""Rows as lines of JSON, the same from SQLite and PostgreSQL."""

import base64
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

Table = type[models.Model]
Migration = tuple[str, str]

# Django fills the first two by itself, and nobody stays signed in across a restore.
LEFT_OUT = ("auth", "contenttypes", "sessions")
SCRATCH = ("approval.scratchcopy", "approval.scratchsolution")
KEPT_AS_TEXT = ("DateField", "DateTimeField", "DecimalField", "DurationField", "TimeField", "UUIDField")
BATCH = 100


def tables_at(migrations: Iterable[Migration]) -> list[Table]:
    """The models as those migrations left them, with the tables of their many-to-many fields."""
    state = MigrationLoader(None).project_state(sorted(migrations))
    found = state.apps.get_models(include_auto_created=True)
    kept = (table for table in found if table._meta.app_label not in LEFT_OUT and not table._meta.proxy)
    return sorted((table for table in kept if table._meta.label_lower not in SCRATCH), key=member_of)


def member_of(table: Table) -> str:
    return f"tables/{table._meta.label_lower}.jsonl"


def file_fields(table: Table) -> list[str]:
    return [field.attname for field in table._meta.concrete_fields if isinstance(field, models.FileField)]


def _as_text(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _from_json(field: Any, value: Any) -> Any:
    kind = (field.target_field if field.is_relation else field).get_internal_type()
    if value is not None and kind in (*KEPT_AS_TEXT, "BinaryField"):
        value = field.to_python(value)
    return field.get_db_prep_save(value, connection)


def dump(table: Table) -> Iterator[bytes]:
    rows = table._base_manager.order_by("pk")
    if table._meta.label_lower == "approval.job":
        rows = rows.exclude(subject_type__in=SCRATCH)
    for row in rows.values().iterator(BATCH):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def load(table: Table, lines: Iterable[bytes]) -> None:
    """By plain INSERT: saving through the model would put today's date into `auto_now` fields."""
    fields = table._meta.concrete_fields
    quote = connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    marks = ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(table._meta.db_table)} ({columns}) VALUES ({marks})"
    rows = ([_from_json(field, row[field.attname]) for field in fields] for row in map(json.loads, lines))
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(insert, batch)
