"""Extending an approval to a sister ship: the request, the recheck, and a surveyor's answer."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from approval import access, jobs
from approval.models import Approval, Extension, Revision, Revocation, Role, Ship, Turn, User
from approval.reports import ReportUnavailable
from approval.reports.source import ReportSource, Society
from approval.workflow import audit, conditions, numbering, reports, society
from approval.workflow.approvals import get_approval, sign_and_store
from approval.workflow.compared_model import model_of
from approval.workflow.contract_dates import undated_note
from approval.workflow.earlier_results import require_still_valid
from approval.workflow.extension_terms import LABELS, date_obstacles, obstacles, particulars_of, read_request
from approval.workflow.formulas import unverified_in
from approval.workflow.logged_states import logged_status
from approval.workflow.material_use import accepted_materials
from approval.workflow.recheck import changed_checks, recheck
from approval.workflow.report_sources import case_of, issue_of, stored_design
from approval.workflow.ships import FIELDS
from approval.workflow.states import Conflict, locked, require_valid_approval
from approval.workflow.turns import tell
from calcs.assessment.declared_stresses import carried_over
from calcs.design import parse_stored
from calcs.errors import InputError

Status = Extension.Status


def extensions_of(revision: Revision) -> QuerySet[Extension]:
    found = get_approval(revision).extensions.select_related("job", "requested_by", "decided_by", "report")
    return found.defer("result")


def get_extension(revision: Revision, number: int) -> Extension:
    return get_object_or_404(extensions_of(revision), number=number)


def awaiting_a_surveyor() -> QuerySet[Extension]:
    # Only an approval is ever extended. Joined to all valid ones, the query would grow with their number.
    revoked = Revocation.objects.filter(approval=OuterRef("approval"))
    ready = Extension.objects.filter(~Exists(revoked), status=Status.READY)
    return ready.select_related("approval__revision").defer("result", "data").order_by("pk")


def compared_particulars(extension: Extension) -> list[tuple[str, Any, Any]]:
    """Each particular's label, with its value as approved and for the sister ship."""
    approved, own = particulars_of(extension.approval.revision.data), particulars_of(extension.data)
    return [(label, approved[name], own[name]) for name, label in LABELS.items()]


def changes_of(extension: Extension) -> list[dict[str, Any]]:
    approved = extension.approval.revision.run.result
    return changed_checks(approved, extension.result) if extension.result else []


def request_extension(user: User, revision: Revision, given: Mapping[str, Any]) -> Extension:
    """`given` holds the ship's fields and particulars. Class, edition and rating default to the approved."""
    access.require(user, Role.MANUFACTURER, Role.SURVEYOR)
    access.require_party(user, revision.design)
    action = "extend it to a sister ship"
    require_valid_approval(revision, action)
    ship, data = read_request(revision, given)
    with locked(revision):
        require_valid_approval(revision, action)
        approval = get_approval(revision)
        _refuse_covered(approval, ship, data)
        extension = approval.extensions.create(
            number=numbering.next_extension_number(approval),
            ship={name: getattr(ship, name) for name in FIELDS},
            ship_label=str(ship),
            data=data,
            requested_by=user,
        )
        extension.job = jobs.enqueue("recheck-extension", extension)
        extension.save(update_fields=["job"])
        audit.record(revision, user, "extension_requested", f"Extension {extension} requested for {ship}")
    return extension


def _refuse_covered(approval: Approval, ship: Ship, data: dict[str, Any]) -> None:
    """A ship may be asked for again with other particulars, as after a change of its ice class."""

    def is_it(other: Ship) -> bool:
        return str(other) == str(ship) or bool(ship.imo_number and other.imo_number == ship.imo_number)

    revision, terms = approval.revision, particulars_of(data) | {"contract_date": None}
    covered = [(other, revision.data) for other in revision.ships.all()] + [
        (Ship(**extension.ship), extension.data)
        for extension in approval.extensions.exclude(status__in=(Status.UNFIT, Status.DECLINED))
    ]
    if any(is_it(other) and particulars_of(own) | {"contract_date": None} == terms for other, own in covered):
        raise Conflict(
            f"Approval {approval} already covers this ship, or an extension to this ship has already been "
            "requested."
        )


def _obstacles(extension: Extension) -> list[str]:
    if extension.result is None:
        return ["The recheck has no result."]
    return obstacles(extension.approval.revision, extension.data, extension.result) + date_obstacles(
        extension
    )


def recheck_extension(work: jobs.Work) -> None:
    extension: Extension = work.subject
    revision = extension.approval.revision
    try:
        extension.result = recheck(
            parse_stored(revision.data),
            parse_stored(extension.data),
            accepted_materials(revision),
            model_of(revision),
        )
        extension.obstacles = _obstacles(extension)
    except InputError as error:
        extension.obstacles = [str(fault) for fault in error.faults]
    extension.status = Status.UNFIT if extension.obstacles else Status.READY
    with work.finish(), locked(revision) as design:
        fields = {name: getattr(extension, name) for name in ("result", "obstacles", "status")}
        if not Extension.objects.filter(pk=extension.pk, status=Status.CHECKING).update(**fields):
            return
        news = f"Extension {extension} {'failed' if extension.obstacles else 'passed'} its recheck"
        audit.record(revision, None, "extension_rechecked", news, obstacles=extension.obstacles)
        if extension.obstacles:
            tell(design, Turn.MANUFACTURER, None, f"{news}.")
        else:
            tell(design, Turn.SURVEYOR, None, f"{news}, and awaits a surveyor.")


def retry(extension: Extension) -> None:
    """Whichever ended in an error: the recheck, or the certificate."""
    if extension.status == Status.GRANTED:
        reports.retry(reports.order_extension_report(extension))
    elif not (extension.error and extension.job and jobs.retry(extension.job)):
        raise Conflict("Only a recheck that ended in an error can be run again.")


def require_may_grant(user: User, extension: Extension) -> None:
    access.require_impartial(user, extension.approval.revision)
    if extension.requested_by_id == user.pk:
        raise PermissionDenied("You asked for this extension, so another surveyor must grant it.")


def grant(user: User, extension: Extension, remarks: str = "") -> None:
    require_may_grant(user, extension)
    numbering.require_no_hold()
    if ready := Extension.objects.filter(pk=extension.pk, status=Status.READY).first():
        remedy = "Decline the extension, and ask for it again."
        if ready.result:
            require_still_valid(ready.result, extension.approval.revision, ready.data, remedy)
        # The recheck may be from an earlier release, or older than a date that was given for the ship.
        if reasons := _obstacles(ready):
            raise Conflict(f"Extension {extension} cannot be granted. {remedy}", reasons)
    _answer(user, extension, Status.GRANTED, remarks, Status.READY)


def decline(user: User, extension: Extension, reason: str) -> None:
    _answer(user, extension, Status.DECLINED, reason, Status.READY, Status.CHECKING)


def _answer(user: User, extension: Extension, answer: Status, remarks: str, *sources: Status) -> None:
    access.require(user, Role.SURVEYOR)
    revision = extension.approval.revision
    with locked(revision) as design:
        extension.refresh_from_db(fields=["status"])
        if answer == Status.GRANTED:
            require_valid_approval(revision, "extend it to a sister ship")
        if extension.status not in sources:
            state = extension.get_status_display().lower()
            raise Conflict(f"Extension {extension} cannot be {answer}: its status is “{state}”.")
        if logged_status(extension) != extension.status:
            raise Conflict(f"The status of extension {extension} is not the one that the audit log records.")
        extension.status, extension.remarks = answer, remarks
        extension.decided_by, extension.decided_at = user, timezone.now()
        extension.save(update_fields=["status", "remarks", "decided_by", "decided_at"])
        news = f"Extension {extension} {answer}"
        audit.record(
            revision, user, f"extension_{answer}", f"{news} for {extension.ship_label}", remarks=remarks
        )
        tell(design, Turn.MANUFACTURER, user, f"{news}.")
        if answer == Status.GRANTED:
            conditions.cover_sister_ship(extension)
            jobs.enqueue("issue-extension", extension)


def make_certificate(work: jobs.Work) -> None:
    from approval.reports.certificate import Grant, certificate_pdf  # Only a worker needs the PDF code.

    extension: Extension = work.subject
    approval, revision = extension.approval, extension.approval.revision
    assert extension.result is not None, "an extension is granted only after its recheck"
    source = ReportSource(
        carried_over(stored_design(revision.data), stored_design(extension.data)),
        extension.result,
        file_name=revision.filename,
        sha256=revision.sha256,
        society=Society(approval.statement["society"], society.logo()),
        case=replace(
            case_of(revision, approval.statement),
            undated_note=undated_note(extension.data),
            compared=unverified_in(extension.result).compared,
        ),
        issue=issue_of(approval),
        made_at=society.now(),
    )
    granted = Grant(
        number=str(extension),
        ship=extension.ship_label,
        granted_by=str(extension.decided_by),
        granted_at=timezone.localtime(extension.decided_at),
        remarks=extension.remarks,
        particulars=compared_particulars(extension),
        changes=changes_of(extension),
    )
    try:
        pdf = certificate_pdf(source, granted)
    except ReportUnavailable as error:
        raise jobs.JobFailed(str(error)) from error
    sign_and_store(work, pdf, approval, extension)
