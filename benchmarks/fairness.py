"""One company's ordinary verdict, on an idle service and under two loads that others cause.

The loads are large designs of another company, and mail to a server that accepts a connection and says
nothing. "sqlite" is `iceprop serve`; "postgresql" runs the commands of the compose file.
It needs two idle cores. Usage: python -m benchmarks.fairness [sqlite|postgresql]
"""

import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.installation import fetch_when_ready, manufacturer, unseen, upload
from benchmarks.timing import report
from calcs.design.shaft_line import MOST_MASSES
from tests.deployment import Deployment
from tests.servers import Postgres, Redis
from tests.service import Api, Service, wait_until

WARMING, ROUNDS = 3, 3
LARGE_DESIGNS, MAILS = 4, 6  # Enough to outlast the rounds.


@contextmanager
def _service(set_up: str, mail_port: int) -> Iterator[Service]:
    mail = {"ICEPROP_SMTP_HOST": "127.0.0.1", "ICEPROP_SMTP_PORT": str(mail_port)}
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory())
        if set_up == "sqlite":
            yield stack.enter_context(Service(folder, **mail))
        else:
            database = stack.enter_context(Postgres(durable=True)).create("iceprop")
            yield stack.enter_context(Deployment(folder, database, stack.enter_context(Redis()).url, **mail))


def large_design() -> dict[str, Any]:
    """An example with as many masses in its crankshaft, and as many engine orders, as a file may hold."""
    design = unseen("shaft-line-cp-ia")
    line = design["shaft_line"]
    line["harmonics"] = [{"order": n / 2, "torque_knm": 12 / n, "phase_deg": 0} for n in range(1, 49)]
    last, crankshaft = line["masses"][-1], line["shafts"][-1]
    added = [
        last | {"name": f"crank {n}", "inertia_kgm2": 5} for n in range(len(line["masses"]), MOST_MASSES)
    ]
    line["masses"] += added
    for aft, forward in pairwise([last, *added]):
        line["shafts"].append(
            crankshaft | {"name": forward["name"], "between": [aft["name"], forward["name"]]}
        )
    return design


def _verdicts(client: Api, rounds: int) -> list[float]:
    times = []
    for _ in range(rounds):
        design, start = unseen("ferry-cp-ia-2017"), time.perf_counter()
        fetch_when_ready(client, f"{upload(client, design)}result/", pause=0.05)
        times.append(time.perf_counter() - start)
    return times


def main(set_up: str = "sqlite") -> None:
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        _service(set_up, silent.getsockname()[1]) as service,
    ):
        client = manufacturer(service)
        other = service.api(service.add_user("other@example.com", "manufacturer", "Busy Propellers"))
        admin = service.api(service.add_user("admin@example.com", "admin"))

        def running(queue: str) -> int:
            queues = admin.get("/api/v1/status/").json()["queues"]
            return next(row["running"] for row in queues if row["name"] == queue)

        _verdicts(client, WARMING)
        idle = median(_verdicts(client, ROUNDS))

        for number in range(MAILS):
            invitation = {"email": f"surveyor{number}@example.com", "role": "surveyor"}
            admin.post("/api/v1/invitations/", json=invitation).raise_for_status()
        with silent.accept()[0]:
            beside_mail = max(_verdicts(client, ROUNDS))
            wait_until(lambda: running("outgoing"), 10, "mail that still waits for its server")

        for _ in range(LARGE_DESIGNS):
            upload(other, large_design())
        wait_until(lambda: running("quick") == 2)
        beside_designs = max(_verdicts(client, ROUNDS))
        wait_until(lambda: running("quick") == 2, 10, "two large designs that still run")

    print(f"Idle, median of {ROUNDS}: {idle:.2f} s")
    print(
        f"Longest of {ROUNDS}: {beside_mail:.2f} s beside mail, {beside_designs:.2f} s beside large designs"
    )
    report("with a silent mail server, over idle", beside_mail / idle, at_most=3)
    report("with two large designs running, over idle", beside_designs / idle, at_most=3)


if __name__ == "__main__":
    main(*sys.argv[1:])
