"""How many assessments a second one worker and two workers take from a full queue.

It needs two idle cores. Usage: python -m benchmarks.throughput [sqlite|postgresql]
"""

import json
import os
import signal
import sys
from datetime import datetime

from benchmarks.installation import fetch_when_ready, installation, manufacturer, start_web, unseen, upload
from benchmarks.timing import report
from tests.service import Api, Service, wait_until

ROUNDS = 3
# For each worker. The first pay for imports, and beside the last the other worker may stand idle.
WARMING, TIMED, SPARE = 3, 12, 1
# Those of the round before would still count, and the spare processes would be used in their place.
FORGET_WORKERS = "from approval.jobs.sharing import WORKERS, cache; cache.delete(WORKERS)"


def _endings(service: Service) -> list[datetime]:
    lines = [line for line in service.output.splitlines() if '"Attempt ended"' in line and line[-1] == "}"]
    return sorted(datetime.fromisoformat(json.loads(line)["time"]) for line in lines)


def _per_second(service: Service, client: Api, workers: int) -> float:
    earlier = len(_endings(service))
    count = workers * (WARMING + TIMED + SPARE)
    revisions = [upload(client, unseen("ferry-cp-ia-2017")) for _ in range(count)]
    service.run("manage", "shell", "-c", FORGET_WORKERS)
    started = [service.spawn("service", "worker") for _ in range(workers)]
    wait_until(lambda: len(_endings(service)) == earlier + count, 600)
    for revision in revisions:
        fetch_when_ready(client, f"{revision}result/")
    for worker in started:
        os.killpg(worker.pid, signal.SIGKILL)
        worker.wait()
        service.processes.remove(worker)
    times = _endings(service)[earlier + workers * WARMING - 1 :]
    return workers * TIMED / (times[workers * TIMED] - times[0]).total_seconds()


def main(set_up: str = "postgresql") -> None:
    with installation(set_up) as service:
        client = manufacturer(service)
        start_web(service)
        rounds = [[_per_second(service, client, workers) for workers in (1, 2)] for _ in range(ROUNDS)]
    one, two = map(max, zip(*rounds, strict=True))
    print(f"Best of {ROUNDS}: one worker {one:.2f} a second, two workers {two:.2f}")
    report("two workers over one", two / one, at_least=1.7)


if __name__ == "__main__":
    main(*sys.argv[1:])
