"""The administrator's view of the queues and of failed jobs, and the route of the health check."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from approval import jobs
from approval.jobs.running import kind_of
from approval.models import Job
from approval.operations.health import healthz
from approval.operations.status import failed_jobs, service_status
from approval.views.administration import administrator
from approval.views.paging import page_of


@require_safe
def status(request: HttpRequest) -> HttpResponse:
    administrator(request)
    page = page_of(request, failed_jobs())
    failures = [(kind_of(job).title, job) for job in page.rows]
    context = {"status": service_status(), "page": page, "failures": failures}
    return render(request, "operations/status.html", context)


@require_POST
def retry_job(request: HttpRequest, pk: int) -> HttpResponse:
    administrator(request)
    if jobs.retry(get_object_or_404(Job, pk=pk)):
        messages.success(request, f"Job {pk} is queued again.")
    else:
        messages.info(request, f"Job {pk} no longer needs a retry.")
    return redirect("status")


urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("status/", status, name="status"),
    path("status/jobs/<int:pk>/retry/", retry_job, name="status-retry"),
]
