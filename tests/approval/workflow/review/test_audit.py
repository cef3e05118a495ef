import pytest
from django.db import IntegrityError, connection, transaction

from approval.models import AuditEvent, Design, Revision
from approval.models.triggers import install_triggers, remove_triggers, unguarded_tables
from approval.workflow import audit
from approval.workflow.submissions import submit
from tests.designs import upload


@pytest.fixture
def revision(manufacturer):
    revision = upload(manufacturer)
    submit(manufacturer, revision, "A note")
    audit.record(revision.design, None, "tested", "Пропеллер", figures={1: 0.1 + 0.2})
    return revision


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def unguarded(statement):
    connection.check_constraints()  # PostgreSQL alters no table with checks pending.
    remove_triggers()
    sql(statement)
    connection.check_constraints()
    install_triggers()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE approval_auditevent SET text = 'rewritten'",
        "DELETE FROM approval_auditevent",
        "UPDATE approval_revision SET data = '{}'",
        "UPDATE approval_revision SET sha256 = ''",
        "UPDATE approval_revision SET number = 7",
        "DELETE FROM approval_revision",
        "UPDATE approval_submission SET note = ''",
    ],
)
def test_the_database_refuses_to_change_a_record(revision, statement):
    with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
        sql(statement)


def test_the_database_refuses_to_replace_or_empty_the_log(revision):
    connection.check_constraints()
    statement = {
        "sqlite": "INSERT OR REPLACE INTO approval_auditevent SELECT * FROM approval_auditevent",
        "postgresql": "TRUNCATE approval_auditevent",
    }[connection.vendor]
    with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
        sql(statement)


def test_saving_a_revision_unchanged_is_allowed(revision):
    Revision.objects.get().save()
    assert Revision.objects.get().data == revision.data


def test_an_untouched_log_verifies(revision):
    assert AuditEvent.objects.count() == Design.objects.get().audit_count == 3
    assert list(audit.verify_log()) == []


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE approval_auditevent SET text = 'x' WHERE sequence = 2", "event 2 has been altered"),
        ("UPDATE approval_auditevent SET actor_id = NULL WHERE sequence = 1", "event 1 has been altered"),
        ("DELETE FROM approval_auditevent WHERE sequence = 2", "event 2 is missing"),
        ("DELETE FROM approval_auditevent WHERE sequence = 3", "the end of the audit log"),
    ],
)
def test_a_change_made_past_the_triggers_is_found(revision, statement, fault):
    unguarded(statement)
    [found] = audit.verify_log()
    assert fault in found


def test_a_missing_trigger_is_found(db):
    assert unguarded_tables() == []
    remove_triggers()
    assert any("approval_auditevent" in fault for fault in audit.verify_log())
