"""Two people act at the same moment, each in a thread with a connection of their own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from approval.models import Approval, Revision
from approval.workflow import comments, decisions, submissions
from approval.workflow.audit import verify_log
from approval.workflow.states import Conflict
from tests.designs import PASSING, draft, submitted, upload
from tests.support import example

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(revision, *actions):
    """What each action returns, or its `Conflict`. All have read the revision before any of them acts."""
    barrier = Barrier(len(actions))

    def run(action):
        try:
            as_read = Revision.objects.select_related("design").get(pk=revision.pk)
            barrier.wait(60)
            return action(as_read)
        except Conflict as conflict:
            return conflict
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as pool:
        outcomes = list(pool.map(run, actions))
    revision.refresh_from_db()
    assert list(verify_log()) == []
    return outcomes


def winners(outcomes):
    return [index for index, outcome in enumerate(outcomes) if not isinstance(outcome, Conflict)]


def test_of_two_decisions_one_stands(passing, surveyor, verifier):
    outcomes = at_once(
        passing,
        lambda read: decisions.decide(surveyor, read, "approved"),
        lambda read: decisions.decide(verifier, read, "rejected"),
    )
    [winner] = winners(outcomes)
    assert passing.decisions.get() == outcomes[winner]


def test_a_verification_and_its_rivals_never_both_win(manufacturer, surveyor, verifier, make_user):
    third = make_user("third@example.com", "surveyor")
    rivals = {
        "approved": lambda read: decisions.verify(third, read),
        "submitted": lambda read: decisions.send_back(third, read, "Look again."),
        "withdrawn": lambda read: submissions.withdraw(manufacturer, read),
    }
    for rivals_state, rival in rivals.items():
        revision = submitted(manufacturer)
        decisions.decide(surveyor, revision, "approved")
        [winner] = winners(at_once(revision, lambda read: decisions.verify(verifier, read), rival))
        assert revision.state == ["approved", rivals_state][winner]
        assert Approval.objects.filter(revision=revision).count() == (revision.state == "approved")


def test_a_revision_is_approved_or_superseded_but_not_both(passing, manufacturer, surveyor, verifier):
    newer = draft(manufacturer, design=passing.design)
    decisions.decide(surveyor, passing, "approved")
    outcomes = at_once(
        passing,
        lambda read: decisions.verify(verifier, read),
        lambda _: submissions.submit(manufacturer, newer),
    )
    found = (winners(outcomes), passing.state, Approval.objects.count())
    assert found in [([0, 1], "approved", 1), ([1], "superseded", 0)]


def test_an_approval_and_an_action_comment_never_both_win(passing, surveyor, verifier):
    decisions.decide(surveyor, passing, "approved")
    outcomes = at_once(
        passing,
        lambda read: decisions.verify(verifier, read),
        lambda read: comments.raise_comment(surveyor, read.design, "action", "Wait."),
    )
    assert len(winners(outcomes)) == 1


def test_comments_and_revisions_made_at_once_get_numbers_of_their_own(passing, manufacturer, surveyor):
    raised = at_once(
        passing, *[lambda read: comments.raise_comment(surveyor, read.design, "action", "Why?")] * 3
    )
    assert sorted(comment.number for comment in raised) == [1, 2, 3]
    made = at_once(passing, *[lambda read: upload(manufacturer, design=read.design)] * 3)
    assert sorted(revision.number for revision in made) == [2, 3, 4]


def test_an_upload_sent_twice_at_once_with_one_key_is_stored_once(passing, api, manufacturer):
    def sender(client):
        url, key = f"/api/v1/designs/{passing.design_id}/revisions/", {"Idempotency-Key": "one"}
        return lambda _: client.post(url, example(PASSING), format="json", headers=key).json()

    answers = at_once(passing, sender(api(manufacturer)), sender(api(manufacturer)))
    assert answers == [{"id": passing.design_id, "revision": 2}] * 2
    assert Revision.objects.count() == 2
