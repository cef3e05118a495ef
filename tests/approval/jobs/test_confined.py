import os
import time

import pytest

from approval.jobs.confined import Stopped, run_confined
from calcs.errors import InputError
from tests.approval.jobs import confined_work

LIMITS = {"seconds": 60, "megabytes": 1000}


def test_progress_and_the_result_come_back():
    heard = []
    result = run_confined(confined_work.count, 2, progress=lambda *state: heard.append(state), **LIMITS)
    assert (len(result), heard) == (1_000_000, [(0, 2), (1, 2)])


def test_a_refusal_keeps_its_place_and_cause():
    with pytest.raises(InputError) as raised:
        run_confined(confined_work.refuse, **LIMITS)
    assert [(fault.place, fault.message) for fault in raised.value.faults] == [("file", "is damaged")]


@pytest.mark.parametrize(
    ("work", "limits", "cause"),
    [
        ((time.sleep, 60), {"seconds": 0.3}, "took longer than 0.3 seconds"),
        ((bytearray, 300 << 20), {"megabytes": 200}, "^needed more than 200 MB"),
        ((os.abort,), {}, "crashed"),
    ],
)
def test_a_child_is_stopped(work, limits, cause):
    with pytest.raises(Stopped, match=cause):
        run_confined(*work, **LIMITS | limits)


def test_the_child_has_no_settings(monkeypatch):
    monkeypatch.setenv("ICEPROP_SIGNING_PASSWORD", "word")
    assert run_confined(os.getenv, "ICEPROP_SIGNING_PASSWORD", **LIMITS) is None
