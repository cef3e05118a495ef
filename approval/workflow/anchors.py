"""What a comment can hang on: a check, a document or a load record. Its anchor is "kind:key"."""

from approval.models import Revision
from approval.workflow import load_records
from approval.workflow.anchor_subject import Subject


def checks(revision: Revision) -> dict[str, Subject]:
    page = revision.get_absolute_url()
    found = revision.run.result["checks"] if revision.verdict else []
    return {check["id"]: Subject(check["title"], f"{page}#check-{check['id']}") for check in found}


def documents(revision: Revision) -> dict[str, Subject]:
    return {str(row.pk): Subject(str(row), row.get_absolute_url()) for row in revision.documents.all()}


def subjects(revision: Revision) -> dict[str, Subject]:
    """Everything in this revision that can be commented on, by anchor."""
    kinds = {
        "check": checks(revision),
        "document": documents(revision),
        "record": load_records.anchors(revision),
    }
    return {f"{kind}:{key}": subject for kind, found in kinds.items() for key, subject in found.items()}
