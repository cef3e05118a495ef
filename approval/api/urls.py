"""The routes under /api/v1/, by subject."""

from django.urls import include, path

from approval.api import (
    accounts,
    analyses,
    approvals,
    blade,
    comments,
    decisions,
    designs,
    docs,
    extensions,
    formulas,
    gathering,
    letters,
    load_records,
    materials,
    pages,
    reports,
    rescreening,
    review_record,
    revisions,
    rules,
    ships,
    status,
    submissions,
    uploads,
)

SUBJECTS = [
    designs,
    revisions,
    uploads,
    submissions,
    pages,
    review_record,
    comments,
    gathering,
    decisions,
    reports,
    letters,
    blade,
    approvals,
    extensions,
    formulas,
    ships,
    rescreening,
    rules,
    materials,
    analyses,
    load_records,
    accounts,
    status,
    docs,
]

urlpatterns = [path("", include(subject)) for subject in SUBJECTS]
