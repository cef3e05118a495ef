"""What a comment can hang on: a check, a load, an input, a document or a load record.

Its anchor is "kind:key".
"""

from approval.models import Revision
from approval.workflow import load_records
from approval.workflow.anchor_subject import Subject
from approval.workflow.review_record import inputs_alone


def checks(revision: Revision) -> dict[str, Subject]:
    page = revision.get_absolute_url()
    found = revision.run.result["checks"] if revision.verdict else []
    return {check["id"]: Subject(check["title"], f"{page}#check-{check['id']}") for check in found}


def values(revision: Revision) -> dict[str, Subject]:
    page = revision.get_absolute_url()
    found = revision.run.result["values"] if revision.verdict else {}
    return {key: Subject(value["title"], f"{page}#value-{key}") for key, value in found.items()}


def inputs(revision: Revision) -> dict[str, Subject]:
    page = revision.url("review")
    return {row.key: Subject(row.label, f"{page}#input-{row.key}") for row in inputs_alone(revision).inputs}


def documents(revision: Revision) -> dict[str, Subject]:
    page = revision.url("review")
    return {str(row.pk): Subject(str(row), f"{page}?document={row.pk}") for row in revision.documents.all()}


def subjects(revision: Revision) -> dict[str, Subject]:
    """Everything in this revision that can be commented on, by anchor."""
    kinds = {
        "check": checks(revision),
        "document": documents(revision),
        "record": load_records.anchors(revision),
        "value": values(revision),
        "input": inputs(revision),
    }
    return {f"{kind}:{key}": subject for kind, found in kinds.items() for key, subject in found.items()}
