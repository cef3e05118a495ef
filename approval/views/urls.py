"""The pages, by subject."""

from django.urls import include, path

from approval.views import (
    account_urls,
    advice,
    analyses,
    approvals,
    blade,
    clauses,
    comments,
    decisions,
    design_form,
    designs,
    extensions,
    formulas,
    hydrodynamics,
    load_records,
    materials,
    public_page,
    reports,
    rescreening,
    results,
    shaft_line,
    ships,
    status,
    submissions,
    uploads,
)

SUBJECTS = [
    account_urls,
    status,
    designs,
    uploads,
    design_form,
    results,
    clauses,
    blade,
    shaft_line,
    submissions,
    comments,
    decisions,
    analyses,
    load_records,
    advice,
    hydrodynamics,
    reports,
    approvals,
    public_page,
    extensions,
    formulas,
    ships,
    rescreening,
    materials,
]

urlpatterns = [path("", include(subject)) for subject in SUBJECTS]
