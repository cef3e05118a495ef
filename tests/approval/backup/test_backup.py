"""Backups, in this process. Moving between databases and backing up under load are among the fault tests."""

import json
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from approval.backup import tables
from approval.backup.integrity import find_faults
from approval.backup.restoring import restore_backup
from approval.backup.writing import write_backup
from approval.models import ApiToken, AuditEvent, Revision, Run
from approval.models.triggers import install_triggers, remove_triggers
from calcs.errors import InputError
from tests.designs import draft, submitted


def rows():
    everything = tables.tables_at(MigrationLoader(None).graph.leaf_nodes())
    return {tables.member_of(table): list(tables.dump(table)) for table in everything}


def rewritten(archive, target, change):
    with ZipFile(archive) as source, ZipFile(target, "w") as copy:
        for name in source.namelist():
            if (content := change(name, source.read(name))) is not None:
                copy.writestr(name, content)
    return target


def in_manifest(**changes):
    def change(name, content):
        if name != "manifest.json":
            return content
        manifest = json.loads(content)
        return json.dumps(manifest | {key: alter(manifest[key]) for key, alter in changes.items()})

    return change


@pytest.mark.django_db(transaction=True)
def test_only_a_whole_backup_is_restored_only_into_nothing_and_exactly(manufacturer, tmp_path):
    revision = submitted(manufacturer)
    ApiToken.issue(manufacturer, "its date must not become that of the restore")
    before, archive = rows(), tmp_path / "backup.zip"
    assert write_backup(archive).missing == []
    assert archive.stat().st_mode & 0o077 == 0
    with pytest.raises(InputError, match="exists already"):
        write_backup(archive)
    with pytest.raises(InputError, match="already contains data"):
        restore_backup(archive)

    call_command("flush", interactive=False)
    default_storage.delete(revision.file.name)
    for complaint, change in {
        "does not match its hash": lambda name, content: content + b" " * name.startswith("files/"),
        "is damaged": lambda name, content: None if name.endswith("user.jsonl") else content,
        "later release": in_manifest(migrations=lambda known: [*known, ["approval", "9999_future"]]),
        "outside the file store": in_manifest(members=lambda known: known | {"files/../x": ""}),
    }.items():
        with pytest.raises(InputError, match=complaint):
            restore_backup(rewritten(archive, tmp_path / "bad.zip", change))
    assert not any(rows().values())

    restore_backup(archive)
    after, restorations = rows(), "tables/approval.restoration.jsonl"
    assert (len(before.pop(restorations)), len(after.pop(restorations))) == (0, 1)
    assert after == before
    assert list(find_faults()) == []
    assert draft(manufacturer).pk > revision.pk

    default_storage.delete(revision.file.name)
    assert write_backup(tmp_path / "second.zip").missing == [revision.file.name]


def behind_the_triggers(change):
    connection.check_constraints()  # PostgreSQL alters no table that has checks pending.
    remove_triggers()
    change()
    connection.check_constraints()
    install_triggers()


def replace_file(revision):
    default_storage.delete(revision.file.name)
    default_storage.save(revision.file.name, ContentFile(b"{}"))


@pytest.mark.parametrize(
    ("tamper", "finding"),
    [
        (replace_file, "does not match its hash"),
        (lambda revision: default_storage.delete(revision.file.name), "is missing"),
        (lambda revision: Revision.objects.update(sha256="0" * 64), "its hash is not the one"),
        (lambda revision: Run.objects.update(result={"verdict": "pass"}), "its result is not the one"),
        (lambda revision: AuditEvent.objects.update(text="Nothing happened"), "has been altered"),
    ],
)
def test_verifying_finds_what_was_changed(manufacturer, tamper, finding):
    revision = draft(manufacturer)
    assert list(find_faults()) == []
    behind_the_triggers(lambda: tamper(revision))
    assert finding in " ".join(find_faults())
