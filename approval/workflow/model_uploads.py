"""A held upload with a 3D model, which a worker measures before its sender can accept it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.db import transaction

from approval import access, jobs
from approval.jobs.confined import Stopped, run_confined
from approval.models import Document, HeldUpload, Job, Revision, User
from approval.workflow import held_uploads
from approval.workflow.documents import NewDocument
from approval.workflow.states import Conflict
from approval.workflow.uploads import UNMEASURED, VIEW, read_files
from calcs.cad.measured import Measured
from calcs.cad.settings import SETTING_KEYS, ModelSettings, QuestionFault
from calcs.errors import InputError

SECONDS, MEGABYTES = 480, 4096


def has_model(held: HeldUpload) -> bool:
    return UNMEASURED in held.reading or VIEW in held.reading


def job_of(held: HeldUpload) -> Job | None:
    return jobs.jobs_of(held, held_uploads.MEASURING).first()


def hold_document(user: User, revision: Revision, new: NewDocument) -> HeldUpload:
    """A result never changes, and a model bears on it. So the model becomes part of the next revision."""
    access.require_owner(user, revision.design)
    if revision.design.latest_id != revision.pk:
        raise Conflict("A 3D model makes the next revision, so attach it to the newest one.")
    given = {
        "model": new.file,
        "model_document": {key: getattr(new, key) for key in ("title", "number", "revision_letter")},
    }
    return held_uploads.hold(user, revision.design, read_files(user, given, revision), given)


def is_model(new: NewDocument) -> bool:
    return new.category == Document.Category.BLADE_MODEL


def correct(held: HeldUpload, given: Mapping[str, Any]) -> None:
    """Measures the model again. A setting that is given as empty is found from the model."""
    if not has_model(held):
        raise Conflict("This upload has no 3D model.")
    options = held.options | {key: str(given[key]) for key in SETTING_KEYS if key in given}
    ModelSettings.read(options)
    reading = held.reading | {UNMEASURED: {}}
    with transaction.atomic():
        if not HeldUpload.objects.filter(pk=held.pk, taken=False).update(options=options, reading=reading):
            raise Conflict("This upload has already been accepted. Look for it among your designs.")
        jobs.enqueue(held_uploads.MEASURING, held)
    held.options, held.reading = options, reading


class _Measuring:
    """Measures in a child process, and keeps what the page shows beside the outcome."""

    def __init__(self, work: jobs.Work, options: Mapping[str, Any]) -> None:
        self._work, self._settings = work, ModelSettings.read(options)
        self.view: dict[str, Any] = {}

    def __call__(self, data: bytes, filename: str, diameter_m: float | None) -> Measured:
        from calcs.cad.viewing import measure_and_view

        try:
            outcome, surface = run_confined(
                measure_and_view,
                *(data, filename, self._settings, diameter_m),
                seconds=SECONDS * settings.JOB_TIME_FACTOR,
                megabytes=MEGABYTES,
                progress=self._work.progress,
            )
        except Stopped as stop:
            advice = "Export one blade with the hub, or a coarser mesh."
            raise InputError.at(filename, f"Reading the model {stop}. {advice}") from None
        self.view = {"name": filename, "findings": [], "lines": {}, **surface}
        if isinstance(outcome, InputError):
            raise outcome
        self.view |= {"findings": [asdict(each) for each in outcome.findings], "lines": outcome.lines}
        return outcome


def measure(work: jobs.Work) -> None:
    with suppress(HeldUpload.DoesNotExist):  # Its sender has discarded it.
        _measure(work, work.subject)


def _measure(work: jobs.Work, held: HeldUpload) -> None:
    measuring = _Measuring(work, held.options)
    try:
        with held_uploads.given_again(held) as given:
            upload = read_files(held.user, given, measure=measuring)
        data, reading = upload.design.to_dict(), upload.reading
        if "model" in reading:
            reading["model"]["lines"] = {}  # The view has them.
    except InputError as error:
        asked = next((fault for fault in error.faults if isinstance(fault, QuestionFault)), None)
        faults = [asdict(fault) for fault in error.faults if not isinstance(fault, QuestionFault)]
        question = asked and {"setting": f"model_{asked.about}", "text": asked.question}
        data, reading = held.data, held.reading | {UNMEASURED: {"question": question, "faults": faults}}
    with work.finish():
        row = HeldUpload.objects.select_for_update().filter(pk=held.pk)
        # After a correction, only the newest job has the sender's settings.
        if row.first() and job_of(held) == work.job:
            row.update(data=data, reading=reading | {VIEW: measuring.view})
