"""What an installation needs before it can be relied on, and whether it has it."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone

from approval.jobs import JobFailed
from approval.models import Role, User
from approval.operations.health import store_fault
from approval.reports.typesetting import system_warnings
from approval.workflow import numbering, society

LAST_BACKUP = "last-backup"
OLDEST_BACKUP = timedelta(days=7)
RENEWAL_NOTICE = timedelta(days=30)
UNSENT = ("console", "dummy", "filebased", "locmem")

Finding = tuple[bool, str]


@dataclass(frozen=True)
class Item:
    name: str
    title: str
    settled: bool
    detail: str


def mail_is_sent() -> bool:
    return settings.EMAIL_BACKEND not in [f"django.core.mail.backends.{name}.EmailBackend" for name in UNSENT]


def note_backup(made_at: datetime, faults: int) -> None:
    """In the cache's table, which no backup holds: a restored installation has yet to be backed up."""
    cache.set(LAST_BACKUP, (made_at, faults), timeout=None)


def _mail() -> Finding:
    if not mail_is_sent():
        return False, "There is no mail server, so no mail is sent. Set ICEPROP_SMTP_HOST."
    return True, f"Mail goes out from {settings.DEFAULT_FROM_EMAIL}. One that fails is among the failed jobs."


def _society() -> Finding:
    try:
        society.logo()
    except JobFailed as error:
        return False, f"{error} No report can be issued."
    if settings.SOCIETY_NAME == "Iceprop":
        return False, "Reports are issued in the name of “Iceprop”. Set ICEPROP_SOCIETY_NAME."
    return True, f"Reports are issued in the name of {settings.SOCIETY_NAME}."


def _renewal_notice(valid_until: datetime) -> str:
    soon = valid_until - timezone.now() < RENEWAL_NOTICE
    return f"The signing certificate expires on {valid_until:%F}. Issuing stops then." if soon else ""


def _certificate() -> Finding:
    try:
        signer = society.signer()
    except JobFailed as error:
        return False, f"{error} No report can be issued."
    if signer is None:
        return False, "Issued reports are not signed. Set ICEPROP_SIGNING_CERTIFICATE."
    if notice := _renewal_notice(signer.valid_until):
        return False, notice
    stamp = "with" if signer.authority else "without"
    return True, f"It is valid until {signer.valid_until:%F}. Reports are signed {stamp} a time stamp."


def _surveyors() -> Finding:
    count = User.objects.filter(role=Role.SURVEYOR, is_active=True).count()
    if count < 2:
        return False, f"A decision needs two surveyors, and there is {'one' if count else 'none'}."
    return True, f"{count} surveyors are active."


def _files() -> Finding:
    fault = store_fault()
    return not fault, f"Files cannot be stored. {fault}" if fault else "Files can be stored."


def _backup() -> Finding:
    made_at, faults = cache.get(LAST_BACKUP, (None, 0))
    if made_at is None:
        return False, "No backup has been made here with “iceprop backup”."
    made = f"It was made on {timezone.localtime(made_at):%F at %H:%M %Z}"
    if faults:
        return False, f"{made}, and found missing or damaged files ({faults}). Run “iceprop verify”."
    if timezone.now() - made_at > OLDEST_BACKUP:
        return False, f"{made}, which is more than {OLDEST_BACKUP.days} days ago."
    return True, f"{made}."


def _numbers() -> Finding:
    if numbering.hold():
        return False, numbering.ON_HOLD
    return True, f"The next approval number is {numbering.upcoming()}."


ITEMS = (
    ("mail", "Mail", _mail),
    ("society", "Society's name and logo", _society),
    ("certificate", "Signing certificate", _certificate),
    ("surveyors", "Surveyors", _surveyors),
    ("files", "File store", _files),
    ("backup", "Last backup", _backup),
    ("numbering", "Numbering", _numbers),
)


def checklist() -> list[Item]:
    return [Item(name, title, *look()) for name, title, look in ITEMS]


def start_up_warnings() -> list[str]:
    """What stops issuing, or soon will. It needs no database, which may not be up yet."""
    warnings = [*system_warnings(), *(f"{found.msg} {found.hint}" for found in society.check_settings())]
    with suppress(JobFailed):
        signer = society.signer()
        if signer and (notice := _renewal_notice(signer.valid_until)):
            warnings.append(notice)
    return warnings
