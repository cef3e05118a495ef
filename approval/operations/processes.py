"""The processes of the service. `iceprop serve` forks them; a deployment runs each by itself."""

import logging
import os
import threading
import time
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.urls import get_resolver
from django.utils.module_loading import import_string
from gunicorn.app.base import BaseApplication

from approval.jobs import sharing
from approval.jobs.kind import DOCUMENT, LONG, OUTGOING, QUICK
from approval.jobs.queueing import send_next
from approval.liveness import show_alive
from approval.operations.supervisor import Supervisor
from approval.paths import EXAMPLES

logger = logging.getLogger(__name__)

NICENESS = {DOCUMENT: 5, LONG: 10}  # A fresh upload gets the processor first.
WORKER_GRACE_SECONDS = 55  # For the jobs in hand. The compose file allows a stop 60.
WEB_CONNECTIONS = 300  # At work at once, in each process. Each may have a temporary file open.
# Named, so that only a process that needs them imports them. `calcs` alone would not import the engine.
# WeasyPrint is left out: Pango does not survive a fork.
SLOW_IMPORTS = (
    "approval.jobs.broker",
    "calcs.assess",
    "scipy.linalg",
    "scipy.sparse.linalg",
    "scipy.interpolate",
)


def preload() -> None:
    """Import before forking, so that no user's first request or job waits for it."""
    for module in SLOW_IMPORTS:
        import_module(module)
    _ = get_resolver().url_patterns


class _WebServer(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Any:
        return import_string(settings.WSGI_APPLICATION)


def run_web(bind: str, processes: int = 1) -> None:
    preload()
    gunicorn_loggers = {"gunicorn.error": {"level": "WARNING"}, "gunicorn.access": {"level": "ERROR"}}
    options = {
        "bind": bind,
        "workers": processes,
        "worker_class": "approval.operations.web_worker.BufferingWorker",
        "threads": WEB_CONNECTIONS,
        "worker_connections": 2 * WEB_CONNECTIONS,
        # gunicorn's 2 s would close a connection just as a client that polls sends its next request.
        "keepalive": 75,
        "preload_app": True,
        "proc_name": "iceprop",
        "timeout": 120,
        "control_socket_disable": True,
        "logconfig_dict": settings.LOGGING | {"loggers": settings.LOGGING["loggers"] | gunicorn_loggers},
    }
    _WebServer(options).run()


def _keep_showing_alive(sender: Any, **_: object) -> None:
    """On the consumer's timer, which stands still while Redis is away."""
    show_alive()
    sender.timer.call_repeatedly(10, show_alive)


def _warm_engine() -> None:
    """A process's first assessment is its slowest, and a spare process makes its first one under load."""
    from calcs import assess

    assess(EXAMPLES / "ferry-cp-ia-2017.json")


def _run_pool(queue: str, processes: int) -> None:
    from celery.signals import setup_logging, worker_ready

    from approval.jobs.broker import app
    from approval.jobs.pool import TaskPool

    os.nice(NICENESS.get(queue, 0))
    if queue == QUICK:
        _warm_engine()
    # With a receiver here Celery leaves our logging alone.
    setup_logging.connect(lambda **_: None, weak=False)
    if queue in (QUICK, LONG):
        worker_ready.connect(_keep_showing_alive)
    worker = app.Worker(
        hostname=f"iceprop-{queue}@{os.uname().nodename}",
        queues=[queue],
        pool_cls=TaskPool,  # Only a prefork pool enforces time limits.
        concurrency=processes + sharing.SPARE_PROCESSES,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    raise SystemExit(worker.exitcode)


def _keep_reporting(worker: str, pools: dict[str, int]) -> None:
    """In a process of its own, since Celery's forks must not inherit a connection to the database."""
    while True:
        try:
            sharing.report_processes(worker, pools)
            for queue in pools:
                send_next(queue)
        except DatabaseError as error:
            logger.warning("The worker could not report its processes: %s", error)
            connection.close()
        time.sleep(sharing.REPORT_EVERY_SECONDS)


def pools_of(queue: str, processes: int) -> dict[str, int]:
    """The processes for each queue. A worker for quick jobs also sees to documents and mail."""
    if queue == LONG:
        return {LONG: processes}
    return {QUICK: processes, DOCUMENT: max(1, processes // 2), OUTGOING: 1}


def start_pools(supervisor: Supervisor, pools: dict[str, int]) -> None:
    supervisor.start("roll call", partial(_keep_reporting, f"{os.uname().nodename}:{os.getpid()}", pools))
    for queue, processes in pools.items():
        supervisor.start(f"worker for {queue} jobs", partial(_run_pool, queue, processes))


def _lower_own_session(niceness: int) -> None:
    """Linux shares the processor between sessions first, and heeds a process's niceness only within each."""
    if os.getsid(0) == os.getpid():  # Any other session also holds programs that are not ours.
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(niceness))


def run_worker(queue: str, processes: int = 1) -> None:
    if queue == LONG:
        _lower_own_session(NICENESS[LONG])
    preload()
    with Supervisor(WORKER_GRACE_SECONDS) as supervisor:
        start_pools(supervisor, pools_of(queue, processes))
        supervisor.watch()


def run_sweeper() -> None:
    from approval.jobs.sweeper import sweep_for_ever
    from approval.operations.pruning import prune_for_ever

    threading.Thread(target=prune_for_ever, name="pruning", daemon=True).start()
    sweep_for_ever()
