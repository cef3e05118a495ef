"""Background work of every kind.

A `Job` row is the truth, and the broker's message only wakes a worker, so a lost or doubled message does
no harm. An action calls `enqueue` in its own transaction. A worker claims the row with a lease and calls
the handler that `kinds.py` names:

    def assess(work: Work) -> None:
        result = calculate(work.subject)  # outside any transaction; may happen more than once
        with work.finish():  # happens exactly once, or not at all
            store(result)

Companies take turns at the workers, as `sharing.py` decides.
The sweeper takes back jobs whose lease has run out, and sends again what the broker lost.
"""

from approval.jobs.queueing import enqueue, jobs_of, postpone, retry
from approval.jobs.running import JobFailed, Work, run_pending

__all__ = ["JobFailed", "Work", "enqueue", "jobs_of", "postpone", "retry", "run_pending"]
