"""The job that assesses a revision."""

import hashlib
import json

import calcs
from approval import access, jobs
from approval.models import Artifact, Revision, Role, Run, User
from approval.workflow import audit
from approval.workflow.advice import follow_with_advice
from approval.workflow.compared_model import model_of
from approval.workflow.files import staging
from approval.workflow.material_use import accepted_materials
from approval.workflow.states import Conflict, locked
from calcs.design import parse_stored
from calcs.result.verdict import serious_warnings


def assess(work: jobs.Work) -> None:
    revision: Revision = work.subject
    assessment = calcs.assess(
        parse_stored(revision.data), accepted_materials=accepted_materials(revision), model=model_of(revision)
    )
    result = assessment.to_dict()
    with staging() as files:
        artifacts = [
            files.store(Artifact(name=name), name, data) for name, data in assessment.artifacts.items()
        ]
        with work.finish(), locked(revision):
            run = Run.objects.create(
                revision=revision,
                verdict=result["verdict"],
                edition=result["rules"],
                engine_version=result["engine_version"],
                result=result,
            )
            for artifact in artifacts:
                artifact.run = run
                artifact.save()
            revision.verdict, revision.serious_warnings = run.verdict, serious_warnings(result)
            revision.save(update_fields=["verdict", "serious_warnings"])
            audit.record(
                revision,
                None,
                "assessed",
                f"Revision {revision.number} assessed: {revision.verdict_text}",
                verdict=run.verdict,
                serious_warnings=revision.serious_warnings,
                engine_version=run.engine_version,
                result_sha256=hashlib.sha256(json.dumps(result).encode()).hexdigest(),
            )
            follow_with_advice(run)


def retry_assessment(user: User, revision: Revision) -> None:
    access.require(user, Role.MANUFACTURER, Role.SURVEYOR)
    with locked(revision):
        if revision.run_status != "error":
            raise Conflict("Only an assessment that ended in an error can be run again.")
        if revision.job:
            jobs.retry(revision.job)
        else:
            revision.job = jobs.enqueue("assess", revision)
            revision.save(update_fields=["job"])
        audit.record(revision, user, "retried", f"Assessment of revision {revision.number} started again")


def require_result(revision: Revision) -> Run:
    if revision.run_status == "error":
        raise Conflict(f"The assessment of revision {revision.number} ended in an error. Run it again.")
    if not revision.verdict:
        raise Conflict(f"The assessment of revision {revision.number} has not finished.")
    return revision.run
