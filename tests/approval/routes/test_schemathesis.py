"""Generated requests, valid and invalid, to every operation of the API: no 500, and answers as described.

Made-up ids would only ever meet 404. So each operation borrows an address, and a person who may use it, from
its row in `rows/`. For a longer search, set ICEPROP_FUZZ_EXAMPLES.
"""

import os
import pickle
import re
from uuid import UUID

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from django.urls import resolve
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

from approval.models import ApiToken
from tests.approval.routes.table import SUBJECTS, rows_of
from tests.approval.routes.world import World

EXAMPLES = int(os.environ.get("ICEPROP_FUZZ_EXAMPLES", 4))
PARAMETER = r"\{(\w+)\}"
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def schema(db, settings):
    settings.DEBUG_PROPAGATE_EXCEPTIONS = True
    # As Django's own test client does, so that the test's transaction outlives a request.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def row_for(operation):
    """The first row in which someone succeeds, and who that is."""
    name = resolve(re.sub(PARAMETER, "1", operation.path.replace("{copy_id}", str(UUID(int=1))))).url_name
    return next(
        (row, person)
        for subject in SUBJECTS
        for row in rows_of(subject)
        if (row.name, row.method) == (name, operation.method.upper())
        for person, status in row.expected.items()
        if status in range(200, 300)
    )


def fuzz(operation, world):
    row, person = row_for(operation)
    user = getattr(world, person)
    headers = {"Authorization": f"Bearer {ApiToken.issue(user, 'test')[1]}"} if user else {}
    real = dict(
        zip(re.findall(PARAMETER, operation.path), resolve(row.url(world)).kwargs.values(), strict=True)
    )

    def try_case(case):
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        case.validate_response(response, checks=CHECKS)
        return response

    # The row's own request first, since generated ones seldom get as far as a success.
    data = row.data(world) if callable(row.data) else row.data
    if data is None or not any(hasattr(value, "read") for value in data.values()):
        sent = (
            {"query": data} if row.method == "GET" else {"body": data or {}, "media_type": "application/json"}
        )
        assert try_case(operation.Case(path_parameters=real, **sent)).status_code == row.expected[person]

    takes_input = bool(operation.body or operation.query)
    cases = [operation.as_strategy(mode, path_parameters=real) for mode in GenerationMode if takes_input]

    @settings(
        max_examples=EXAMPLES if takes_input else EXAMPLES // 5 + 1,
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of(*cases, operation.as_strategy()))
    def search(case):
        try_case(case)

    search()


@pytest.mark.slow
def test_no_request_gets_a_500_or_an_undescribed_answer(
    schema, subtests, manufacturer, outsider, surveyor, verifier, administrator
):
    snapshot = pickle.dumps(World(manufacturer, outsider, surveyor, verifier, administrator))
    for operation in (found.ok() for found in schema.get_all_operations()):
        with subtests.test(operation.label), transaction.atomic():
            fuzz(operation, pickle.loads(snapshot))
            transaction.set_rollback(True)
