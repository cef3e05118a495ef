"""The Celery application and its one task, which takes a job's id."""

from collections.abc import Iterable
from typing import Any

from celery import Celery
from django.conf import settings
from django.db import close_old_connections

from approval.jobs import running
from approval.jobs.kind import QUICK
from approval.jobs.queueing import send_next
from approval.models import Job


def _transport() -> dict[str, Any]:
    if settings.REDIS_URL:
        return {
            "broker_url": settings.REDIS_URL,
            "broker_transport_options": {
                "global_keyprefix": settings.REDIS_PREFIX,
                "socket_connect_timeout": 2,
                "socket_timeout": 5,
                "socket_keepalive": True,
            },
            "worker_prefetch_multiplier": 1,
            # A full worker would otherwise keep a message that another one has a free process for.
            "worker_disable_prefetch": True,
        }
    folder = settings.DATA_DIR / "broker"
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "approval.jobs.folder_transport:Transport",
        "broker_transport_options": {
            "data_folder_in": str(folder),
            "data_folder_out": str(folder),
            "control_folder": str(folder),
            "polling_interval": 0.025,
        },
        # With a limit, Celery's polling loop idles for two seconds whenever it is reached. Without one,
        # it still takes only one message more than it has free processes.
        "worker_prefetch_multiplier": 0,
    }


# Celery's Django fix-up would import from the current folder, and reconnect to the database for each task.
app = Celery("iceprop", fixups=[])
app.conf.update(
    task_default_queue=QUICK,
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_channel_error_retry=True,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_max_tasks_per_child=1000,
    worker_max_memory_per_child=1_500_000,  # KiB
    worker_proc_alive_timeout=60,
    **_transport(),
)


@app.task(name="iceprop.run")
def run_job(job_id: int) -> None:
    close_old_connections()
    if job := running.run(job_id):
        send_next(job.queue)


def send(jobs: Iterable[Job]) -> None:
    """On a connection of its own, which no restart of Redis and no fork can have spoilt."""
    with app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
        for job in jobs:
            limit = running.kind_of(job).time_limit
            options: dict[str, Any] = {
                "connection": connection,
                "soft_time_limit": limit,
                "time_limit": limit + settings.JOB_LEASE_SECONDS / 2,
            }
            run_job.apply_async((job.pk,), queue=job.queue, **options)


def depth(queue: str) -> int:
    """The number of messages that wait in the broker."""
    with app.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
        channel: Any = connection.default_channel
        return channel.queue_declare(queue).message_count
