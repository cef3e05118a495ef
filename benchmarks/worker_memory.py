"""The resident memory of one worker's processes over 500 assessments, with a report after every 25th.

Usage: python -m benchmarks.worker_memory [sqlite|postgresql]
"""

import sys
from statistics import median

import psutil

from benchmarks.installation import (
    PROPELLERS,
    fetch_when_ready,
    installation,
    manufacturer,
    start_web,
    unseen,
    upload,
)
from benchmarks.timing import report

RUNS, BATCH = 500, 25


def main(set_up: str = "sqlite") -> None:
    megabytes = []
    with installation(set_up) as service:
        client = manufacturer(service)
        start_web(service)
        worker = psutil.Process(service.spawn("service", "worker").pid)
        family: list[psutil.Process] = []
        for _ in range(RUNS // BATCH):
            revisions = [upload(client, unseen(PROPELLERS[run % len(PROPELLERS)])) for run in range(BATCH)]
            for revision in revisions:
                fetch_when_ready(client, f"{revision}result/", pause=1)
            fetch_when_ready(client, f"{revisions[0]}report.pdf", pause=1)
            # They must last: a process that was replaced would look flat whatever it leaked.
            family = family or worker.children(recursive=True)
            megabytes.append(sum(process.memory_full_info().pss for process in family) / 2**20)
    hundreds = [median(megabytes[start : start + 4]) for start in range(0, len(megabytes), 4)]
    print("Median MB in each hundred runs:", ", ".join(f"{value:.0f}" for value in hundreds))
    report("the last hundred over the second", hundreds[-1] / hundreds[1], at_most=1.05)


if __name__ == "__main__":
    main(*sys.argv[1:])
