"""Locks for work that has no row to lock."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from django.db import connection, transaction


class Lock(IntEnum):
    """Any numbers that nothing else locks in this database."""

    TURNS = 1_601_001
    FEED = 1_601_002


@contextmanager
def one_at_a_time(lock: Lock) -> Iterator[None]:
    with transaction.atomic():  # On SQLite, that alone keeps others out.
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [lock.value])
        yield
