"""Loaded into the service under test. A design named "hold 3" is held while the file `hold 3` exists."""

import os
import signal
import time
from functools import cache
from unittest.mock import patch

from django.apps import AppConfig
from django.conf import settings

import calcs
from approval.paths import EXAMPLES


def _hold(switch):
    switch.with_suffix(".new").write_text(str(os.getpid()))
    switch.with_suffix(".new").rename(switch.with_suffix(".pid"))
    while switch.exists():
        time.sleep(0.05)


def hold_long_job(work):
    _hold(settings.DATA_DIR / "long job")


@cache
def _any_assessment(calculate=calcs.assess):
    """These tests send one design under many names. Calculating each would only make them slower."""
    return calculate(EXAMPLES / "ducted-cp-ia-super.json", fe=False)


def assess(work):
    from approval.workflow import assessment

    switch = settings.DATA_DIR / work.subject.name
    if switch.exists():
        match switch.name.split()[0]:
            case "raise":
                raise ZeroDivisionError
            case "die":
                os.kill(os.getpid(), signal.SIGKILL)
            case "deaf":  # As inside a library call that never returns to Python.
                signal.signal(signal.SIGUSR1, signal.SIG_IGN)
        _hold(switch)
    with patch("calcs.assess", lambda _design, **_: _any_assessment()):
        assessment.assess(work)


class Mischief(AppConfig):
    name = "tests.faults"

    def ready(self):
        from approval.demo import steps
        from approval.jobs.kind import LONG, QUICK, Kind
        from approval.jobs.kinds import KINDS

        class Adjustable(Kind):
            @property
            def time_limit(self):
                return 2 if (settings.DATA_DIR / "impatient").exists() else 600

        steps.REST.clear()  # The demo has a test of its own.
        KINDS["assess"] = Adjustable(f"{__name__}.assess", "Assessment", QUICK, pause_seconds=0.1)
        KINDS["long"] = Kind(f"{__name__}.hold_long_job", "Long job", queue=LONG)
        for name in ("mail", "report"):
            KINDS[f"stuck {name}"] = Kind(f"{__name__}.hold_long_job", "Stuck", KINDS[name].queue)
