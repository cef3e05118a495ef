"""The state of the queues, and failed jobs, for administrators and their monitoring."""

from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import jobs
from approval.api.accounts import ForAdministrators
from approval.models import Job
from approval.operations.checklist import Item
from approval.operations.status import QueueStatus, ServiceStatus, failed_jobs, service_status
from approval.workflow.states import Conflict


class QueueStatusSerializer(serializers.Serializer[QueueStatus]):
    name = serializers.CharField()
    queued = serializers.IntegerField()
    running = serializers.IntegerField()
    failed = serializers.IntegerField()
    waiting_since = serializers.DateTimeField(allow_null=True)


class ChecklistItemSerializer(serializers.Serializer[Item]):
    name = serializers.CharField()
    title = serializers.CharField()
    settled = serializers.BooleanField(help_text="False if the operator has something to do.")
    detail = serializers.CharField()


class ServiceStatusSerializer(serializers.Serializer[ServiceStatus]):
    version = serializers.CharField()
    database = serializers.CharField()
    broker = serializers.CharField()
    broker_answers = serializers.BooleanField()
    last_sweep = serializers.DateTimeField(allow_null=True)
    sweeper_runs = serializers.BooleanField()
    queues = QueueStatusSerializer(many=True)
    checklist = ChecklistItemSerializer(many=True)


class FailedJobSerializer(serializers.ModelSerializer[Job]):
    status = serializers.CharField()

    class Meta:
        model = Job
        fields = ["id", "kind", "queue", "status", "attempts", "error", "request_id", "finished_at"]


class Status(ForAdministrators):
    @extend_schema(responses=ServiceStatusSerializer)
    def get(self, request: Request) -> Response:
        """The set-up checklist, the queues, and whether the broker and the sweeper are at work."""
        return self.answer(ServiceStatusSerializer, service_status())


class FailedJobs(ForAdministrators):
    filter_backends = []

    @extend_schema(responses=FailedJobSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the jobs that have used up their attempts."""
        return self.page(FailedJobSerializer, failed_jobs())


class RetryJob(ForAdministrators):
    @extend_schema(request=None, responses=FailedJobSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Retry a failed job."""
        job = get_object_or_404(Job, pk=pk)
        if not jobs.retry(job):
            raise Conflict(f"Job {pk} is {job.status}; only one that has failed can be retried.")
        return self.answer(FailedJobSerializer, job)


urlpatterns = [
    path("status/", Status.as_view(), name="api-status"),
    path("status/failed-jobs/", FailedJobs.as_view(), name="api-failed-jobs"),
    path("status/failed-jobs/<int:pk>/retry/", RetryJob.as_view(), name="api-failed-job-retry"),
]
