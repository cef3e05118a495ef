"""Sister ships and re-screening."""

from approval.models import Extension, Job
from approval.workflow import audit, extensions, rescreening
from tests.approval.routes.table import Row, both_sides, on, roles, surveyor_only
from tests.approval.routes.world import COMPANY_SECRET

SHIP = {"name": "Second ship", "ice_class": "IA", "rules": "fsicr-2021"}
REASON = {"reason": "The shaft line differs."}


def fail_jobs(kind):
    Job.objects.filter(kind=kind).update(status=Job.Status.ERROR, error="The worker stopped.")


def extension(status, failed=""):
    def arguments(world):
        made = extensions.request_extension(world.manufacturer, world.approved, {"name": COMPANY_SECRET})
        if status != "checking":
            Extension.objects.update(status="ready", result=world.approved.run.result)
            audit.record(world.approved, None, "extension_rechecked", f"Extension {made} passed its recheck")
        if status == "granted":
            extensions.grant(world.surveyor, made)
        fail_jobs(failed)
        return on("approved", made.number)(world)

    return arguments


def stopped_rescreening(world):
    started = rescreening.start(world.surveyor, "fsicr-2021")
    fail_jobs("rescreen")
    return [started.pk]


ROWS = [
    Row("extensions", "GET", both_sides(), on("approved")),
    Row("extensions", "POST", both_sides(302), on("approved"), SHIP),
    Row("extension", "GET", both_sides(), extension("ready")),
    Row("extension", "POST", both_sides(302), extension("checking", "recheck-extension")),
    Row("grant-extension", "GET", surveyor_only(), extension("ready")),
    Row("grant-extension", "POST", surveyor_only(302), extension("ready")),
    Row("decline-extension", "GET", surveyor_only(), extension("ready")),
    Row("decline-extension", "POST", surveyor_only(302), extension("ready"), REASON),
    Row("extension-certificate", "GET", both_sides(202), extension("granted")),
    Row("extension-certificate", "POST", both_sides(302), extension("granted", "issue-extension")),
    Row("api-extensions", "GET", both_sides(), on("approved")),
    Row("api-extensions", "POST", both_sides(201), on("approved"), SHIP),
    Row("api-extension", "GET", both_sides(), extension("ready")),
    Row("api-extension-result", "GET", both_sides(), extension("ready")),
    Row("api-extension-retry", "POST", both_sides(), extension("checking", "recheck-extension")),
    Row("api-extension-grant", "POST", surveyor_only(), extension("ready")),
    Row("api-extension-decline", "POST", surveyor_only(), extension("ready"), REASON),
    Row("api-extension-certificate", "GET", both_sides(202), extension("granted")),
    Row("rescreenings", "GET", roles(surveyor=200)),
    Row("rescreenings", "POST", roles(surveyor=302), data={"edition": "fsicr-2021"}),
    Row("rescreening", "GET", roles(surveyor=200), stopped_rescreening),
    Row("rescreening", "POST", roles(surveyor=302), stopped_rescreening),
    Row("rescreening-workbook", "GET", roles(surveyor=200), stopped_rescreening),
    Row("api-rescreenings", "GET", roles(surveyor=200)),
    Row("api-rescreenings", "POST", roles(surveyor=201), data={"edition": "fsicr-2021"}),
    Row("api-rescreenings", "POST", roles(surveyor=201), data={"edition": "own"}),
    Row("api-rescreenings-outstanding", "GET", roles(surveyor=200)),
    Row("api-rescreening", "GET", roles(surveyor=200), stopped_rescreening),
    Row("api-rescreening-retry", "POST", roles(surveyor=200), stopped_rescreening),
    Row("api-rescreening-findings", "GET", roles(surveyor=200), stopped_rescreening),
    Row("api-rescreening-workbook", "GET", roles(surveyor=200), stopped_rescreening),
]
