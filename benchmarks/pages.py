"""Lists, the queue and detail pages at 100,000 revisions against the same at 1,000.

Two services hold copies of the kept data set, and are asked in turn over loopback. The least time of
each counts, since other work on a machine can only add time.
Usage: python -m benchmarks.pages [sqlite|postgresql]
"""

import json
import sys
import time
from contextlib import ExitStack

from benchmarks.installation import installation, start_web
from benchmarks.timing import report
from tests.service import Api, Service
from tests.support import ROOT

SIZES, ROUNDS = (1000, 100_000), 25
REVISION = "designs/1/revisions/2/"
PAGES = [
    ("manufacturer", "/designs/"),
    ("surveyor", "/designs/"),
    ("surveyor", "/designs/?state=rejected"),
    ("surveyor", "/queue/"),
    ("surveyor", "/queue/?turn=mine"),
    ("surveyor", "/queue/?assignee=me"),
    ("manufacturer", "/approvals/"),
    ("surveyor", "/approvals/"),
    ("surveyor", f"/{REVISION}"),
    ("surveyor", f"/{REVISION}submission/"),
    ("surveyor", "/designs/1/comments/"),
    ("surveyor", "/designs/1/timeline/"),
    ("manufacturer", "/api/v1/designs/"),
    ("surveyor", "/api/v1/queue/"),
    ("surveyor", f"/api/v1/{REVISION}"),
    ("surveyor", "/designs/?search=rejected"),
    ("surveyor", "/designs/?search=nowhere"),
    ("surveyor", "/designs/?ice_class=PC1"),
    ("manufacturer", "/designs/?search=nowhere"),
    ("surveyor", "/designs/?search=hull+nowhere"),
    ("surveyor", "/designs/?state=superseded"),
    ("surveyor", "/designs/?ice_class=IA+Super&rules=ur-i3-2023"),
    ("surveyor", "/queue/?search=nowhere"),
    ("surveyor", "/approvals/?search=nowhere"),
    ("surveyor", "/ships/"),
    ("surveyor", "/ships/?search=nowhere"),
]


def _fill(service: Service, size: int) -> list[tuple[dict[str, str], int]]:
    service.run("restore", max(ROOT.glob("tests/release/versions/*/backup.zip")))
    service.run("numbering", "--nothing-lost")
    code = f"from benchmarks.crowding import prepare; prepare({size}, {PAGES})"
    return json.loads(service.run("manage", "shell", "--no-imports", "-c", code).stdout)


def _seconds(client: Api, path: str, headers: dict[str, str]) -> float:
    start = time.perf_counter()
    reply = client.get(path, headers=headers, allow_redirects=False)
    if reply.status_code != 200:
        raise RuntimeError(f"{path} gave {reply.status_code}")
    return time.perf_counter() - start


def main(set_up: str = "sqlite") -> None:
    with ExitStack() as stack:
        services = [stack.enter_context(installation(set_up)) for _ in SIZES]
        prepared = list(map(_fill, services, SIZES))
        for service in services:
            start_web(service)
        for (role, path), *sides in zip(PAGES, *prepared, strict=True):
            asked = [(service.api(), path, side[0]) for service, side in zip(services, sides, strict=True)]
            rounds = [[_seconds(*request) for request in asked] for _ in range(ROUNDS)]
            small, large = (1000 * min(times) for times in zip(*rounds, strict=True))
            few, many = (queries for _, queries in sides)
            counts = f"{few} and {many} queries" + (": MISSED" if many > few else "")
            report(f"{role} {path}, {small:.0f} and {large:.0f} ms, {counts}", large / small, at_most=1.5)


if __name__ == "__main__":
    main(*sys.argv[1:])
