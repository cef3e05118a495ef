"""Keeps what this version promises: `python -m tests.release.keep [data|schema|surface]`.

Run it just before a release. What is kept of a version that has been released is never made again.
"""

import os
import sys

import django
from django.core.management import call_command
from django.test.utils import setup_test_environment

from calcs.version import VERSION

PARTS = ("data", "schema", "surface")
LISTS = ("designs", "queue", "approvals", "materials", "rescreenings", "ships", "webhooks")
OF_A_DESIGN = ("", "timeline/", "comments/", "comments/gathered/", "notes/", "revisions/")
OF_A_REVISION = ("", "result/", "inputs/", "file/", "reading/", "documents/", "approval/", "extensions/")
OF_A_REVIEW = ("review/", "letter.pdf", "approval/files/")


def _paths():
    from approval.models import IssuedReport, Revision, Webhook
    from tests.designs import api_url

    yield from (f"/api/v1/{name}/" for name in LISTS)
    for revision in Revision.objects.order_by("pk"):
        yield from (f"/api/v1/designs/{revision.design_id}/{tail}" for tail in OF_A_DESIGN)
        yield from (api_url(revision, tail) for tail in (*OF_A_REVISION, *OF_A_REVIEW))
        yield from (api_url(revision, f"documents/{document.pk}/") for document in revision.documents.all())
        yield from (api_url(revision, f"analyses/{analysis.pk}/") for analysis in revision.analyses.all())
        for record in revision.load_records.all():
            yield from (api_url(revision, f"load-records/{record.pk}/{tail}") for tail in ("", "analyses/1/"))
    yield from (f"/api/v1/webhooks/{webhook.pk}/deliveries/" for webhook in Webhook.objects.order_by("pk"))
    for report in IssuedReport.objects.order_by("pk"):
        tail = f"extensions/{report.extension.number}/certificate.pdf" if report.extension else "report.pdf"
        yield api_url(report.approval.revision, tail)


def _keep_data(folder):
    from approval.backup.writing import write_backup
    from tests.release import kept, states

    call_command("migrate", verbosity=0)
    states.fill()
    if gaps := list(states.gaps()):
        sys.exit(f"Add these in tests/release/states.py: {', '.join(gaps)}")
    (folder / kept.BACKUP).unlink(missing_ok=True)
    write_backup(folder / kept.BACKUP)
    replies, paths = {}, dict.fromkeys(_paths())
    for email in ("surveyor@example.com", "manufacturer@example.com"):
        client = kept.client_of(email)
        replies[email] = {path: reply for path in paths if (reply := kept.summary_of(client, path))}
        paths = [path for path in paths if path not in replies[email]]
    kept.write(folder / kept.REPLIES, replies)


def main(parts):
    if not parts <= set(PARTS):
        sys.exit(__doc__)
    os.environ |= {"DJANGO_SETTINGS_MODULE": "tests.settings", "DATABASE_URL": "", "REDIS_URL": ""}
    django.setup()
    setup_test_environment()
    from tests.release import kept, surface

    folder = kept.KEPT / VERSION
    folder.mkdir(parents=True, exist_ok=True)
    if "schema" in parts:
        kept.write(folder / kept.SCHEMA, kept.schema())
    if "surface" in parts:
        kept.write(folder / kept.SURFACE, surface.surface())
    if "data" in parts:
        _keep_data(folder)
    print(f"Kept in {folder}")


if __name__ == "__main__":
    main(set(sys.argv[1:] or PARTS))
