"""From a change in a scratch copy to its new safety factors, through the API of a real service."""

import time
from collections.abc import Callable
from functools import partial
from itertools import count
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.timing import median_seconds, report
from calcs import assess, parse_design
from tests.service import Api, Service
from tests.support import example

DESIGNS = ("ferry-cp-ia-2017", "ducted-cp-ia-super")
POLL_SECONDS = 0.02
REPEATS = 7
# What a person takes for no delay.
AT_ONCE_SECONDS = 0.2


def _until_done(api: Api, url: str, answer: dict[str, Any]) -> None:
    while answer["run"] != "done":
        assert answer["run"] != "error", answer
        time.sleep(POLL_SECONDS)
        answer = api.get(url).json()


def _seconds_for_a_change(api: Api, url: str, change: Callable[[int], dict[str, Any]]) -> float:
    steps = count(1)
    return median_seconds(
        lambda: _until_done(api, url, api.patch(url, json=change(next(steps))).json()), REPEATS
    )


def _measure(api: Api, name: str) -> None:
    data = example(name)
    bare = median_seconds(partial(assess, parse_design(data)), REPEATS)
    revision = f"/api/v1/designs/{api.post('/api/v1/designs/', json=data).json()['id']}/revisions/1/"
    _until_done(api, revision, {"run": "queued"})
    url = f"{revision}scratch/{api.post(f'{revision}scratch/', json={}).json()['id']}/"
    old = [section["thickness_mm"] for section in data["blade"]["sections"]]
    blade = _seconds_for_a_change(
        api, url, lambda step: {"thicknesses_mm": [(1 + step / 500) * t for t in old]}
    )
    pin = data["pins"]["diameter_mm"]
    other = _seconds_for_a_change(api, url, lambda step: {"changes": {"pins.diameter_mm": pin + step}})
    print(f"{name}: a bare assessment takes {bare:.2f} s")
    report("  a changed blade, in bare assessments", blade / bare, at_most=1.5)
    report(f"  a changed pin ({other / bare:.2f} bare assessments), s", other, at_most=AT_ONCE_SECONDS)


def main() -> None:
    with TemporaryDirectory() as folder, Service(folder, ICEPROP_FIND_DECISIVE_INPUTS="0") as service:
        api = service.api(service.add_user("manufacturer@example.com", "manufacturer", "Test Propellers"))
        for name in DESIGNS:
            _measure(api, name)


if __name__ == "__main__":
    main()
