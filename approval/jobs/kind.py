"""What the machinery knows of a kind of job."""

from dataclasses import dataclass

from django.conf import settings

# Each queue has processes of its own, so that none holds up another.
QUICK = "quick"  # Somebody waits for a verdict.
LONG = "long"  # Calculations that may take minutes.
DOCUMENT = "document"  # Reports, letters and images.
OUTGOING = "outgoing"  # Whatever waits for somebody else's server.
QUEUES = (QUICK, LONG, DOCUMENT, OUTGOING)


@dataclass(frozen=True)
class Kind:
    handler: str  # The dotted path of a function that takes a `Work`.
    title: str
    queue: str = DOCUMENT
    seconds: float = 55
    attempts: int = 3
    pause_seconds: float = 1  # Before the second attempt; doubled for each later one.
    gives_way: bool = False  # It takes only a free process, and never the one that is kept spare.

    @property
    def time_limit(self) -> float:
        return self.seconds * settings.JOB_TIME_FACTOR
