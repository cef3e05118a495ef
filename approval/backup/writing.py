"""Making a backup while the service runs.

The tables are read in one snapshot. A file is stored before its row and never altered, so the files that
the snapshot names can be copied afterwards.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from approval.backup import tables
from calcs.errors import InputError
from calcs.version import VERSION

FORMAT = 1
MANIFEST = "manifest.json"
ATTEMPTS = 3


@dataclass
class Backup:
    members: dict[str, str] = field(default_factory=dict)  # Name: SHA-256.
    file_count: int = 0
    missing: list[str] = field(default_factory=list)  # Files that a row names and the store lacks.
    outdated: bool = False  # A row and its file went between the snapshot and the copy.


@contextmanager
def _snapshot() -> Iterator[None]:
    """Not `atomic`, which on SQLite would keep every writer waiting."""
    sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _add(archive: ZipFile, name: str, pieces: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for piece in pieces:
            digest.update(piece)
            member.write(piece)
    return digest.hexdigest()


def _write(target: IO[bytes]) -> Backup:
    backup = Backup()
    owners: dict[str, tuple[tables.Table, str]] = {}
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        with _snapshot():
            loader = MigrationLoader(connection)
            migrations = sorted(loader.applied_migrations.keys() & loader.graph.nodes.keys())
            if not migrations:
                raise InputError.at("database", "is empty. Are ICEPROP_DATA_DIR and DATABASE_URL right?")
            if loader.applied_migrations.keys() - loader.disk_migrations.keys():
                raise InputError.at("database", "belongs to a later release; back it up with that release")
            for table in tables.tables_at(migrations):
                member = tables.member_of(table)
                backup.members[member] = _add(archive, member, tables.dump(table))
                for column in tables.file_fields(table):
                    names = table._base_manager.values_list(column, flat=True)
                    owners |= {name: (table, column) for name in names if name}
        for name, (table, column) in sorted(owners.items()):
            try:
                stored = default_storage.open(name)
            except FileNotFoundError:
                backup.missing.append(name)
                backup.outdated |= not table._base_manager.filter(**{column: name}).exists()
                continue
            with stored:
                backup.members[f"files/{name}"] = _add(archive, f"files/{name}", stored.chunks())
            backup.file_count += 1
        manifest = {
            "format": FORMAT,
            "version": VERSION,
            "made_at": timezone.now().isoformat(),
            "migrations": migrations,
            "members": backup.members,
        }
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return backup


def write_backup(path: Path) -> Backup:
    """The archive appears whole or not at all, readable only by its owner."""
    if path.exists():
        raise InputError.at(str(path), "exists already; a backup never overwrites a file")
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".iceprop-backup-") as folder:
            draft = Path(folder, "draft")
            draft.touch(mode=0o600)
            for _ in range(ATTEMPTS):
                with draft.open("wb") as target:
                    backup = _write(target)
                    target.flush()
                    os.fsync(target.fileno())
                if not backup.outdated:
                    break
            draft.rename(path)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror or error}") from error
    return backup
