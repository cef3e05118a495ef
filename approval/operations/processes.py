"""The processes of the service. `iceprop serve` forks them; a deployment runs each by itself."""

import os
from importlib import import_module
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from approval.jobs.kind import LONG
from approval.liveness import show_alive

WEB_THREADS = 8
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
        return get_wsgi_application()


def run_web(bind: str, processes: int = 1) -> None:
    preload()
    gunicorn_loggers = {"gunicorn.error": {"level": "WARNING"}, "gunicorn.access": {"level": "ERROR"}}
    options = {
        "bind": bind,
        "workers": processes,
        "worker_class": "gthread",
        "threads": WEB_THREADS,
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


def run_worker(queue: str, processes: int = 1) -> None:
    from celery.signals import setup_logging, worker_ready

    from approval.jobs.broker import app
    from approval.jobs.pool import TaskPool

    preload()
    if queue == LONG:
        os.nice(10)  # A fresh upload gets the processor first.
    # With a receiver here Celery leaves our logging alone.
    setup_logging.connect(lambda **_: None, weak=False)
    worker_ready.connect(_keep_showing_alive)
    worker = app.Worker(
        hostname=f"iceprop-{queue}@{os.uname().nodename}",
        queues=[queue],
        pool_cls=TaskPool,  # Only a prefork pool enforces time limits.
        concurrency=processes,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    raise SystemExit(worker.exitcode)


def run_sweeper() -> None:
    from approval.jobs.sweeper import sweep_for_ever

    sweep_for_ever()
