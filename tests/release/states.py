"""An installation with something in every workflow state, and in every table."""

from unittest.mock import patch

from django.apps import apps
from django.utils import timezone

from approval.jobs import run_pending
from approval.jobs.running import claim, held, record_failure
from approval.models import Restoration
from approval.workflow import deliveries
from tests.designs import PASSING, api_url
from tests.story import Story
from tests.support import example


def fill():
    story = Story(lambda label: f"{label.capitalize()} 冰 얼음 лёд", lambda label: label)
    story.tell()
    # The story's report has every kind of plot. Those of the others would only triple the size.
    with patch("approval.reports.body.plots_of", return_value={}):
        _add_other_states(story)
    _add_deliveries(story.maker)
    Restoration.objects.create(backup_made_at=timezone.now(), resumed_at=timezone.now())


def _add_other_states(story):
    maker, surveyor = story.maker, story.surveyor

    def submitted(name, to=None):
        revision = story.upload(example(PASSING, {"name": name}), to)
        maker.send(api_url(revision, "submit/"), ships=[{"name": f"Ship of {name}"}])
        return revision

    def decided(name, outcome, *, verified=True):
        revision = submitted(name)
        surveyor.send(api_url(revision, "decision/"), outcome=outcome, remarks="As calculated.")
        if verified:
            story.verifier.send(api_url(revision, "verify/"))
        return revision

    decided("Rejected", "rejected")
    story.revoke(decided("Revoked", "approved"))
    story.verifier.send(
        api_url(decided("Awaiting verification", "approved", verified=False), "preview/"), "get"
    )
    sisters = api_url(decided("Approved", "approved"), "extensions/")
    maker.send(sisters, name="Ready")
    maker.send(sisters, name="Unfit", speed_rpm=400)

    discussed = submitted("Submitted", submitted("Superseded"))
    comments = f"designs/{discussed.design_id}/comments/"
    surveyor.send(comments, kind="action", text="Answered", anchor="check:blade.root")
    surveyor.send(comments, kind="information", text="Open")
    maker.send(f"{comments}1/replies/", text="The answer")
    surveyor.web.get(discussed.get_absolute_url())

    draft = story.upload(example(PASSING, {"name": "Draft"}))
    maker.send(api_url(draft, "report.pdf"), "get")
    run_pending()

    # What the workers have not finished.
    maker.send(sisters, name="Checking")
    failed = claim(story.upload(example(PASSING, {"name": "Error"}), assessed=False).job_id)
    record_failure(held(failed), failed, "Its worker stopped without an answer.", final=True)
    claim(story.upload(example(PASSING, {"name": "Running"}), assessed=False).job_id)
    queued = example(PASSING, {"name": "Queued"})
    maker.api.post("/api/v1/designs/", queued, format="json", headers={"Idempotency-Key": "kept"})


def _add_deliveries(maker):
    """Nothing is sent, and the webhook is switched off before its last message is due."""
    made = maker.send("webhooks/", url="https://receiver.invalid/kept", name="Kept")
    path = f"webhooks/{made['id']}/"
    for status, error in (204, ""), (500, "The receiver answered 500."):
        answer = deliveries.sending.not_sent(error) | {"status": status}
        maker.send(f"{path}test/")
        with patch.object(deliveries.sending, "post", return_value=answer):
            run_pending(deliveries.KIND)
    maker.send(f"{path}test/")
    maker.send(path, "patch", active=False)


def gaps():
    """The tables without a row, and the states that no row is in."""
    for model in apps.get_app_config("approval").get_models():
        if not model.objects.exists():
            yield model.__name__
        for field in model._meta.concrete_fields:
            if field.name in ("state", "status", "outcome") and field.choices:
                present = set(model.objects.values_list(field.name, flat=True))
                yield from (f"{model.__name__} {value}" for value, _ in field.choices if value not in present)
