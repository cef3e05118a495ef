"""Fixtures for every part. Only a test that asks for one of them gets a database."""

import gc

import pytest

PASSWORD = "a password for tests"
# The folders with the longest files go first, so that no process is left with one at the end.
FOLDER_ORDER = ("faults", "browser", "release", "approval/routes", "approval/workflow", "approval")


def pytest_addoption(parser):
    parser.addoption(
        "--second-database",
        action="store_true",
        help="only the tests that another database could change, for a run that follows the one on SQLite",
    )


def pytest_sessionstart():
    # At its usual pace, the garbage collector takes a tenth of the run.
    gc.set_threshold(50_000)


def _depends_on_the_database(item):
    uses_it = {"db", "transactional_db"} & {*item.fixturenames} or item.get_closest_marker("django_db")
    return uses_it and not item.get_closest_marker("one_database")


def _rank(item):
    ranks = (rank for rank, name in enumerate(FOLDER_ORDER) if item.nodeid.startswith(f"tests/{name}/"))
    return next(ranks, len(FOLDER_ORDER))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("second_database"):
        config.hook.pytest_deselected(items=[item for item in items if not _depends_on_the_database(item)])
        items[:] = filter(_depends_on_the_database, items)
    else:
        items.sort(key=_rank)


@pytest.fixture(autouse=True)
def no_webhook_leaves(monkeypatch):
    """Every delivery begins with this look-up. Only the tests with a receiver of their own replace it."""
    monkeypatch.setattr(
        "approval.webhooks.guard.resolve", lambda host, _: pytest.fail(f"A webhook to {host}")
    )


@pytest.fixture
def make_user(db):
    from approval.models import User

    def make(email, role, company=None, **fields):
        return User.objects.create_user(email, PASSWORD, role=role, company=company, **fields)

    return make


@pytest.fixture
def company(db):
    from approval.models import Company

    return Company.objects.create(name="Test Propellers")


@pytest.fixture
def other_company(db):
    from approval.models import Company

    return Company.objects.create(name="Rival Propellers")


@pytest.fixture
def manufacturer(make_user, company):
    return make_user("manufacturer@example.com", "manufacturer", company, name="Test manufacturer")


@pytest.fixture
def outsider(make_user, other_company):
    """A manufacturer of another company."""
    return make_user("outsider@example.com", "manufacturer", other_company, name="Rival manufacturer")


@pytest.fixture
def surveyor(make_user):
    return make_user("surveyor@example.com", "surveyor", name="Test surveyor")


@pytest.fixture
def verifier(make_user):
    """A second surveyor."""
    return make_user("verifier@example.com", "surveyor", name="Second surveyor")


@pytest.fixture
def administrator(make_user):
    return make_user("admin@example.com", "admin", name="Test administrator")


@pytest.fixture
def api(db):
    """`api(user)` is an API client with that user's real token; `api()` has none."""
    from rest_framework.test import APIClient

    from approval.models import ApiToken

    def client_of(user=None):
        client = APIClient()
        if user:
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {ApiToken.issue(user, 'test')[1]}")
        return client

    return client_of


@pytest.fixture
def web(db):
    """`web(user)` is a client for pages, logged in as that user; `web()` is not logged in."""
    from django.test import Client

    def client_of(user=None):
        client = Client()
        if user:
            client.force_login(user)
        return client

    return client_of


@pytest.fixture
def run_jobs(db):
    """`run_jobs()` runs every queued job in this process; `run_jobs("mail")` only those of a kind.

    A handler's crash reaches the test, unless `raise_errors=False`.
    """
    from approval.jobs import run_pending

    return run_pending
