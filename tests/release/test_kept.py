"""Every release's data must open whole in this one, and its API clients must keep working."""

from datetime import timedelta
from unittest.mock import patch

import pytest
from django.db import connection
from django.utils import timezone

from approval.backup.integrity import find_faults
from approval.backup.restoring import restore_backup
from approval.jobs import run_pending
from approval.jobs.sweeper import sweep
from approval.models import Approval, Extension, Job, Revision, State, User
from approval.workflow import decisions, numbering, rescreening
from approval.workflow.assessment import retry_assessment
from calcs.version import VERSION
from tests.crawling import crawl
from tests.designs import assess_queued
from tests.release import kept
from tests.release.compatibility import breaking_changes

each_release = pytest.mark.parametrize("release", sorted(kept.KEPT.iterdir()), ids=lambda path: path.name)


@each_release
def test_the_api_has_no_breaking_change(release):
    assert breaking_changes(kept.read(release / kept.SCHEMA), kept.schema()) == []


def check_replies(release):
    for email, replies in kept.read(release / kept.REPLIES).items():
        client = kept.client_of(email)
        now = {path: kept.summary_of(client, path) for path in replies}
        assert list(kept.losses(replies, now, email)) == []


def check_pages(client):
    """Each revision's own page, and every other kind of page and plot for one of them."""
    met = set()

    def wanted(match):
        if match.route.endswith(".png") and connection.vendor != "sqlite":
            return False  # Drawing is slow, and the same on any database.
        kind = (match.url_name, match.kwargs.get("name"))
        new = kind not in met or match.url_name in ("revision", "revision-approval", "extension")
        met.add(kind)
        return new

    start = [revision.get_absolute_url() for revision in Revision.objects.order_by("design", "-number")]
    visits = list(crawl(client, [*start, "/"], wanted))
    assert [found.url for found in visits if found.status not in (200, 202, 302)] == []
    assert len(visits) > 2 * len(start)


def check_that_no_warned_pass_looks_clean(client):
    warned = 0
    for revision in Revision.objects.filter(verdict="pass").select_related("run"):
        serious = [w for w in revision.run.result["warnings"] if w["level"] == "serious"]
        assert revision.serious_warnings == len(serious)
        if serious and (reply := client.get(revision.get_absolute_url())).status_code == 200:
            assert '<span id="verdict">Pass with ' in reply.text
            warned += 1
    assert warned


def check_that_work_goes_on(manufacturer):
    retry_assessment(manufacturer, Revision.objects.get(name="Error"))
    Job.objects.update(lease_ends_at=timezone.now() - timedelta(seconds=1))
    sweep()
    assess_queued()
    run_pending("recheck-extension")
    assert not Revision.objects.filter(verdict="").exists()
    assert not Extension.objects.filter(status="checking").exists()
    waiting = Revision.objects.get(state=State.AWAITING_VERIFICATION)
    decisions.verify(User.objects.get(email="verifier@example.com"), waiting)
    assert waiting.state == State.APPROVED


def check_that_it_can_be_rescreened(surveyor):
    standing = [approval for approval in Approval.objects.all() if approval.stands]
    earlier = {approval for approval in standing if approval.revision.run.engine_version != VERSION}
    assert earlier <= set(rescreening.outstanding(surveyor))
    started = rescreening.start(surveyor, "own")
    run_pending("rescreen")
    progress = rescreening.progress_of(started)
    assert (progress.status, progress.counts["unchecked"]) == ("done", 0)
    assert progress.total >= len(standing) > 0
    assert rescreening.outstanding(surveyor) == []


@each_release
@pytest.mark.django_db(transaction=True)
def test_the_data_opens_whole_and_shows_as_stored(release, web):
    restore_backup(release / kept.BACKUP)
    assert numbering.hold()
    numbering.resume()
    manufacturer = User.objects.get(email="manufacturer@example.com")
    with patch(
        "calcs.study.Study.assessment", side_effect=AssertionError("A stored result was recalculated")
    ):
        check_replies(release)
        check_pages(web(manufacturer))
        check_that_no_warned_pass_looks_clean(web(manufacturer))
    check_that_work_goes_on(manufacturer)
    check_that_it_can_be_rescreened(User.objects.get(email="verifier@example.com"))
    assert list(find_faults()) == []


def test_a_loss_is_told_from_an_addition():
    before = {"ships": [{"name": "A"}], "state": "draft"}
    assert list(kept.losses(before, {"ships": [{"name": "A", "flag": "FI"}], "state": "draft"}, "")) == []
    assert len(list(kept.losses(before, {"ships": [{"name": "B"}]}, ""))) == 2
