"""The numbers of approvals and extensions. None is given twice, even after a restore."""

from django.conf import settings
from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from approval import jobs
from approval.models import Approval, Job, NumberSeries, Restoration
from approval.workflow.states import Conflict
from calcs.errors import InputError

ON_HOLD = (
    "Iceprop was restored from a backup. Nothing is issued until its operator has set the next numbers "
    "with the command “iceprop numbering”."
)


def hold() -> Restoration | None:
    """The restore after which the numbers are still to be set."""
    return Restoration.objects.filter(resumed_at=None).order_by("pk").first()


def require_no_hold(refusal: type[Exception] = Conflict) -> None:
    if hold():
        raise refusal(ON_HOLD)


def _written(year: int, number: int) -> str:
    return f"{settings.APPROVAL_PREFIX}-{year}-{number:04d}"


def take_approval_number() -> str:
    """Call it in the transaction that stores the approval."""
    require_no_hold()
    series, _ = NumberSeries.objects.get_or_create(year=timezone.localdate().year)
    NumberSeries.objects.filter(pk=series.pk).update(last=F("last") + 1)
    series.refresh_from_db()
    return _written(series.year, series.last)


def next_extension_number(approval: Approval) -> int:
    """Call it under the design's lock."""
    require_no_hold()
    last = approval.extensions.aggregate(last=Max("number", default=0))["last"]
    since = Restoration.objects.filter(restored_at__gte=approval.issued_at)
    return max(last + 1, since.aggregate(least=Max("next_extension", default=1))["least"])


def last_issued() -> str | None:
    return Approval.objects.order_by("pk").values_list("number", flat=True).last()


def upcoming() -> str:
    year = timezone.localdate().year
    series = NumberSeries.objects.filter(year=year).first()
    return _written(year, series.last + 1 if series else 1)


@transaction.atomic
def resume(next_approval: int | None = None, next_extension: int | None = None) -> None:
    """Raises the numbers that are given, and ends any hold. A number is never lowered."""
    if next_approval is not None:
        series, _ = NumberSeries.objects.select_for_update().get_or_create(year=timezone.localdate().year)
        if next_approval <= series.last:
            raise InputError.at("--next", f"must be {series.last + 1} or more, because numbers never go back")
        series.last = next_approval - 1
        series.save()
    if next_extension is not None:
        latest = Restoration.objects.order_by("pk").last()
        if latest is None:
            raise InputError.at("--next-extension", "applies only after a restore")
        latest.next_extension = max(latest.next_extension, next_extension)
        latest.save(update_fields=["next_extension"])
    Restoration.objects.filter(resumed_at=None).update(resumed_at=timezone.now())
    for job in Job.objects.filter(status=Job.Status.ERROR, error=ON_HOLD):
        jobs.retry(job)
