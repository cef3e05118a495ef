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
from datetime import datetime
from pathlib import Path
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from approval.backup import tables
from approval.operations.checklist import note_backup
from calcs.errors import InputError
from calcs.version import VERSION

FORMAT = 1
MANIFEST = "manifest.json"
ATTEMPTS = 3


@dataclass
class Backup:
    made_at: datetime = field(default_factory=timezone.now)  # Just before the snapshot.
    members: dict[str, str] = field(default_factory=dict)  # Name: SHA-256.
    file_count: int = 0
    missing: list[str] = field(default_factory=list)  # Files that a row names and the store lacks.
    damaged: dict[str, str] = field(default_factory=dict)  # Name: what is wrong with it.
    outdated: bool = False  # A row and its file went between the snapshot and the copy.

    @property
    def faults(self) -> list[str]:
        found = dict.fromkeys(self.missing, "is missing, and so is not in the backup") | self.damaged
        return [f"The stored file {name} {fault}." for name, fault in found.items()]


class Owner(NamedTuple):
    """The row's side of a stored file."""

    table: tables.Table
    column: str
    sha256: str | None


class Unreadable(Exception):
    """The store failed, which must not be taken for a failure to write the archive."""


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


def _owners(table: tables.Table) -> Iterator[tuple[str, Owner]]:
    hashed = any(column.name == "sha256" for column in table._meta.concrete_fields)
    for column in tables.file_fields(table):
        beside = ["sha256"] if hashed and column == "file" else []
        for row in table._base_manager.values(column, *beside):
            if row[column]:
                yield row[column], Owner(table, column, row.get("sha256"))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise
    except Exception as error:  # Each store has errors of its own.
        raise Unreadable(getattr(error, "strerror", None) or error) from error


def _pieces(stored: File) -> Iterator[bytes]:
    with _reading():
        yield from stored.chunks()


def _add_file(archive: ZipFile, backup: Backup, name: str, owner: Owner) -> None:
    member = f"files/{name}"
    try:
        with _reading():
            stored = default_storage.open(name)
        with stored:
            backup.members[member] = _add(archive, member, _pieces(stored))
    except FileNotFoundError:
        backup.missing.append(name)
        backup.outdated |= not owner.table._base_manager.filter(**{owner.column: name}).exists()
    except Unreadable as error:
        backup.damaged[name] = f"cannot be read ({error}), and so is not in the backup"
    else:
        backup.file_count += 1
        if owner.sha256 not in (None, backup.members[member]):
            backup.damaged[name] = "does not match its hash, and is in the backup as it was found"


def _write(target: IO[bytes]) -> Backup:
    backup = Backup()
    owners: dict[str, Owner] = {}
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
                owners.update(_owners(table))
        for name in sorted(owners):
            _add_file(archive, backup, name, owners[name])
        manifest = {
            "format": FORMAT,
            "version": VERSION,
            "made_at": backup.made_at.isoformat(),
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
    note_backup(backup.made_at, len(backup.faults))
    return backup
