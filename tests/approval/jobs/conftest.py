import pytest

from approval.jobs import broker


@pytest.fixture
def sent(monkeypatch):
    """The ids in the broker."""
    ids = []
    monkeypatch.setattr(broker, "send", lambda batch: ids.extend(job.pk for job in batch))
    monkeypatch.setattr(broker, "depth", lambda queue: len(ids))
    return ids
