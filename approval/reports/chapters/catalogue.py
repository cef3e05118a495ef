"""Every chapter and annex, in order. An entry returns None where its subject does not apply."""

from collections.abc import Callable

from approval.reports.blocks import Chapter
from approval.reports.chapters import (
    basis,
    blade,
    checks,
    clauses,
    collapse,
    decision,
    driveline,
    inputs,
    load_records,
    loads,
    review_record,
    summary,
)
from approval.reports.source import ReportSource

CHAPTERS: list[Callable[[ReportSource], Chapter | None]] = [
    decision.chapter,
    summary.chapter,
    clauses.chapter,
    review_record.chapter,
    inputs.chapter,
    loads.chapter,
    blade.chapter,
    collapse.chapter,
    driveline.chapter,
    checks.chapter,
    # Further analyses go here.
    basis.chapter,
    load_records.chapter,
]
