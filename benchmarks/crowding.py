"""Runs inside an installation: copies its designs until the tables are large, and counts queries."""

import json
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.models import Model
from django.test import Client
from django.test.utils import CaptureQueriesContext

from approval.models import ApiToken, CoveredShip, Design, Job, Mention, Revision, User

STRIDE = 1000  # More than any id among the originals.
ENDINGS = """
    WITH RECURSIVE starts(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM starts WHERE n < 30)
    INSERT INTO approval_wordending (ending, word) SELECT substr(word, n, 30), word
    FROM (SELECT word FROM approval_mention EXCEPT SELECT word FROM approval_wordending) AS new
    CROSS JOIN starts WHERE n <= length(word)
"""


def _belongs_to_a_design(model: type[Model]) -> bool:
    owners = [field.related_model for field in model._meta.concrete_fields if not field.null]
    return model is Design or any(_belongs_to_a_design(owner) for owner in owners if isinstance(owner, type))


def _in_copy(field: Any, copied: list[type[Model]]) -> str:
    """The SQL for a column of copy number n."""
    column = connection.ops.quote_name(field.column)
    if field.primary_key or field.related_model in copied:
        return f"{column} + n * {STRIDE}"
    if field.name == "result":
        return "'{}'"  # No list reads one, and 100,000 of them would take 20 GB.
    if field.unique and not field.is_relation:
        return f"{column} || n"
    if field.model is CoveredShip and field.name in ("key", "building"):
        return f"substr({column}, 1, 50) || n"
    if field.model is Mention and field.name == "word":  # Each copy has hull and approval numbers of its own.
        return "CASE WHEN rtrim(word, '0123456789') = word THEN word ELSE word || '/' || n END"
    if field.get_internal_type() != "DateTimeField":
        return column
    if connection.vendor == "sqlite":
        return f"datetime({column}, -n || ' minutes')"
    return f"{column} - n * interval '1 minute'"


def multiply(revisions: int) -> None:
    """Every state keeps its share, so the queue grows with the table, and one company owns it all."""
    copies = -(-revisions // Revision.objects.count()) - 1
    models = apps.get_app_config("approval").get_models(include_auto_created=True)
    copied: list[Any] = [Job, *filter(_belongs_to_a_design, models)]
    count = f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {copies})"
    if connection.vendor == "sqlite":
        for pragma in (
            "foreign_keys=OFF",
            "journal_mode=OFF",
            "cache_size=-1000000",
        ):  # For the copying only.
            connection.cursor().execute(f"PRAGMA {pragma}")
    with transaction.atomic(), connection.cursor() as cursor:
        for model in copied:
            fields, table = model._meta.concrete_fields, model._meta.db_table
            names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
            values = ", ".join(_in_copy(field, copied) for field in fields)
            cursor.execute(
                f"{count} INSERT INTO {table} ({names}) SELECT {values} FROM copies CROSS JOIN {table}"
            )
        cursor.execute(ENDINGS)
        if connection.vendor == "postgresql":
            cursor.execute("ANALYZE")  # As its autovacuum would have, while the tables grew.


def _headers(role: str) -> dict[str, str]:
    user, client = User.objects.get(email=f"{role}@example.com"), Client()
    client.force_login(user)
    return {
        "Host": "localhost",
        "Cookie": f"sessionid={client.cookies['sessionid'].value}",
        "Authorization": f"Bearer {ApiToken.issue(user, 'benchmark')[1]}",
    }


def prepare(revisions: int, pages: list[tuple[str, str]]) -> None:
    """Prints, for each role and path, the headers that sign in and the number of queries."""
    multiply(revisions)
    connection.close()
    found = []
    for role, path in pages:
        headers = _headers(role)
        Client().get(path, headers=headers)
        with CaptureQueriesContext(connection) as queries:
            Client().get(path, headers=headers)
        found.append((headers, len(queries)))
    print(json.dumps(found))
