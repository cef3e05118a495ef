"""Filling an empty installation from a backup."""

import hashlib
import json
import zlib
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from approval.backup import tables
from approval.backup.writing import FORMAT, MANIFEST
from approval.models import Restoration
from approval.operations.startup import database_is_current
from approval.workflow import webhooks
from calcs.errors import InputError

UNREADABLE = (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError)


@dataclass(frozen=True)
class Manifest:
    migrations: set[tables.Migration]
    members: dict[str, str]
    made_at: datetime

    @property
    def files(self) -> list[str]:
        return [name.removeprefix("files/") for name in self.members if name.startswith("files/")]


def _sha256(source: Any) -> str:
    digest = hashlib.sha256()
    with source:
        while piece := source.read(2**20):
            digest.update(piece)
    return digest.hexdigest()


def _checked_manifest(archive: ZipFile) -> Manifest:
    """Reads the whole archive once, so that a damaged one changes nothing."""
    given = json.loads(archive.read(MANIFEST))
    migrations = {(app, name) for app, name in given["migrations"]}
    manifest = Manifest(migrations, dict(given["members"]), datetime.fromisoformat(given["made_at"]))
    if given["format"] != FORMAT or manifest.migrations - MigrationLoader(None).graph.nodes.keys():
        raise InputError.at("backup", f"needs a later release: it was made by Iceprop {given['version']}")
    absent = {tables.member_of(table) for table in tables.tables_at(manifest.migrations)} - {
        *manifest.members
    }
    if absent:
        raise BadZipFile(f"{min(absent)} is missing")
    for name, expected in manifest.members.items():
        if ".." in PurePosixPath(name).parts or "//" in name:
            raise BadZipFile(f"{name!r} lies outside the file store")
        if _sha256(archive.open(name)) != expected:
            raise BadZipFile(f"{name} does not match its hash")
    return manifest


def _make_tables(migrations: set[tables.Migration]) -> None:
    """Brings an empty database to exactly those migrations."""
    loader = MigrationLoader(connection)
    applied = loader.applied_migrations.keys() & loader.graph.nodes.keys()
    if applied and any(table._base_manager.exists() for table in tables.tables_at(applied)):
        raise InputError.at(
            "database", "already contains data. Restore into an empty data folder or database."
        )
    if applied - migrations:
        # Not every migration can be reversed, but empty tables can be made again.
        models = loader.project_state(sorted(applied)).apps.get_models(include_auto_created=True)
        with connection.schema_editor() as editor:
            for name in {model._meta.db_table for model in models} | {"django_migrations"}:
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})
    executor = MigrationExecutor(connection)
    earlier = {parent.key for key in migrations for parent in executor.loader.graph.node_map[key].parents}
    # Only the last ones are named: Django would go back to any other that is applied already.
    last = migrations - earlier - executor.loader.applied_migrations.keys()
    executor.migrate(sorted(last))


def _restore_file(archive: ZipFile, name: str, expected: str) -> None:
    with suppress(FileNotFoundError):  # The store may be the same bucket, or hold an earlier attempt.
        if _sha256(default_storage.open(name)) == expected:
            return
        default_storage.delete(name)
    with archive.open(f"files/{name}") as member:
        default_storage.save(name, File(member))


@transaction.atomic
def _note(restoration: Restoration) -> None:
    restoration.save()
    webhooks.after_a_restore()


def _restore(source: IO[bytes]) -> Manifest:
    try:
        archive = ZipFile(source)
        manifest = _checked_manifest(archive)
    except InputError:
        raise
    except UNREADABLE as error:
        raise InputError.at("backup", f"is damaged, or is not a backup of Iceprop ({error})") from error
    _make_tables(manifest.migrations)
    for name in manifest.files:
        _restore_file(archive, name, manifest.members[f"files/{name}"])
    # The rows come last and together, so that a restore that is cut short can simply be repeated.
    all_tables = tables.tables_at(manifest.migrations)
    restoration = Restoration(backup_made_at=manifest.made_at)
    with transaction.atomic(), connection.cursor() as cursor:
        for table in all_tables:
            with archive.open(tables.member_of(table)) as lines:
                tables.load(table, lines)
        for statement in connection.ops.sequence_reset_sql(no_style(), all_tables):
            cursor.execute(statement)
        if database_is_current():
            _note(restoration)
    call_command("migrate", interactive=False, verbosity=0)
    if restoration.pk is None:  # The tables of an earlier release had no place for it.
        _note(restoration)
    return manifest


def restore_backup(path: Path) -> Manifest:
    try:
        with path.open("rb") as source:
            return _restore(source)
    except OSError as error:
        raise InputError.at(str(error.filename or path), error.strerror or str(error)) from error
