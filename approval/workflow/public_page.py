"""What anyone who holds an issued report may learn of it. Nothing here describes the design or its maker."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.files import File
from django.http import Http404
from django.utils import timezone

from approval import access
from approval.models import Approval
from approval.models.base import sha256_of
from approval.workflow import letters, numbering
from calcs.errors import InputError


class UnknownAddress(Http404):
    pass


@dataclass(frozen=True)
class PublicReport:
    number: str
    sha256: str
    signed: bool
    title: str


@dataclass(frozen=True)
class PublicStatus:
    number: str
    society: str
    standing: str
    outcome: str
    conditions: int
    issued_on: date
    revoked_on: date | None
    revocation_may_be_missing: bool
    reports: list[PublicReport]

    def report_with(self, sha256: str) -> PublicReport | None:
        return next((report for report in self.reports if report.sha256 == sha256), None)


def public_status(token: str) -> PublicStatus:
    approval = access.approvals_by_token(token).select_related("revision", "decision").first()
    if approval is None:
        raise UnknownAddress
    revocation = getattr(approval, "revocation", None)
    return PublicStatus(
        number=approval.number,
        society=approval.statement["society"],
        standing=approval.standing,
        outcome=approval.decision.outcome,
        conditions=len(approval.decision.conditions),
        issued_on=timezone.localdate(approval.issued_at),
        revoked_on=revocation and timezone.localdate(revocation.revoked_at),
        revocation_may_be_missing=approval.stands and numbering.hold() is not None,
        reports=_issued_files(approval),
    )


def _issued_files(approval: Approval) -> list[PublicReport]:
    """The approval's report comes first, as it did before there were letters."""
    titles = {part.name: part.title for part in letters.issued_parts(approval)}
    reports = approval.reports.select_related("extension").order_by("pk")
    parts = {row.part: row for row in approval.parts.all()}
    return [
        *(
            PublicReport(
                str(report.extension or approval),
                report.sha256,
                report.signed,
                "Certificate for a sister ship" if report.extension else titles[letters.REPORT],
            )
            for report in reports
        ),
        *(
            PublicReport(approval.number, row.sha256, row.signed, title + " (stamp sheet)" * bool(row.fault))
            for name, title in titles.items()
            if (row := parts.get(name))
        ),
    ]


def hash_to_compare(file: "File[Any] | None", sha256: str) -> str:
    """The file is read and not kept."""
    if file is not None:
        return sha256_of(file)
    if not sha256.strip():
        raise InputError.at("file", "choose the PDF, or give its SHA-256")
    if not re.fullmatch(r"[0-9a-f]{64}", given := sha256.strip().lower()):
        raise InputError.at("sha256", "a SHA-256 has 64 hexadecimal digits")
    return given
