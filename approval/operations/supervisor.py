"""Keeps the processes of a command running, and makes sure that none outlives it."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess

from django.db import connections

logger = logging.getLogger(__name__)

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
GRACE_SECONDS = 4
RESTART_PAUSE_SECONDS = 1


def _kill_group(process: BaseProcess) -> None:
    assert process.pid
    process.kill()
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.join()


class Supervisor:
    """Each child leads a process group, so that its own children can be stopped with it."""

    def __init__(self, grace_seconds: float = GRACE_SECONDS) -> None:
        self.grace_seconds = grace_seconds
        self.stopping = False
        self._children: dict[str, BaseProcess] = {}
        self._restarted: dict[str, Callable[[], None]] = {}
        # Only this process holds the writing end, so the pipe closes however it dies.
        self._lifeline, self._lifeline_held = os.pipe()

    def __enter__(self) -> "Supervisor":
        for number in STOP_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
                signal.signal(number, self._ask_to_stop)
        return self

    def __exit__(self, *_: object) -> None:
        for child in self._children.values():
            child.terminate()
        deadline = time.monotonic() + self.grace_seconds
        for child in self._children.values():
            child.join(max(0, deadline - time.monotonic()))
            _kill_group(child)

    def start(self, name: str, target: Callable[[], None], *, restart: bool = True) -> None:
        connections.close_all()  # A connection must not be shared across a fork.
        child = multiprocessing.get_context("fork").Process(target=self._be_child, args=(name, target))
        child.start()
        self._children[name] = child
        if restart:
            self._restarted[name] = target

    def watch(self, until: Callable[[], bool] = lambda: False, every: float = 0.2) -> bool:
        """Restart whatever dies. True when `until` holds; false when asked to stop."""
        while not self.stopping:
            if until():
                return True
            time.sleep(every)
            for name, child in list(self._children.items()):
                if not child.is_alive() and not self.stopping:
                    _kill_group(self._children.pop(name))
                    if name in self._restarted:
                        logger.warning("The %s ended with status %s; starting it again", name, child.exitcode)
                        time.sleep(RESTART_PAUSE_SECONDS)
                        self.start(name, self._restarted[name])
        return False

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True

    def _be_child(self, name: str, target: Callable[[], None]) -> None:
        os.setpgid(0, 0)
        os.close(self._lifeline_held)
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        threading.Thread(target=self._die_with_supervisor, daemon=True).start()
        if sys.platform == "linux":
            from setproctitle import setproctitle

            setproctitle(f"iceprop {name}")
        target()

    def _die_with_supervisor(self) -> None:
        os.read(self._lifeline, 1)
        os.killpg(0, signal.SIGKILL)
