import pytest

from approval.models import Document, Revision
from tests.approval.routes.table import a_file
from tests.designs import FAILING, PASSING, api_url
from tests.support import example

KEY = {"Idempotency-Key": "3f2c"}


def send(client, changes=None, url="/api/v1/designs/", headers=KEY):
    return client.post(url, example(PASSING, changes), format="json", headers=headers)


def test_the_same_upload_with_the_same_key_gets_the_first_answer(api, manufacturer):
    first, again = send(api(manufacturer)), send(api(manufacturer))
    assert (again.status_code, again.json()) == (201, first.json())
    assert again["Idempotent-Replayed"] == "true" and "Idempotent-Replayed" not in first
    assert Revision.objects.count() == 1


def test_a_key_is_refused_for_another_design_or_address(api, manufacturer):
    client = api(manufacturer)
    design = send(client).json()["id"]
    assert send(client, FAILING).status_code == 409
    assert send(client, url=f"/api/v1/designs/{design}/revisions/").status_code == 409
    assert Revision.objects.count() == 1


def test_keys_belong_to_their_user_and_without_one_each_upload_counts(api, manufacturer, outsider):
    answers = [send(api(manufacturer)), send(api(outsider)), send(api(manufacturer), headers={})]
    assert len({answer.json()["id"] for answer in answers}) == 3


def test_a_refused_upload_does_not_use_its_key_up(api, manufacturer):
    assert send(api(manufacturer), {"propeller.blades": "four"}).status_code == 400
    assert send(api(manufacturer)).status_code == 201


@pytest.mark.parametrize("key", ["", "k" * 256], ids=len)
def test_an_unusable_key_is_refused(api, manufacturer, key):
    [fault] = send(api(manufacturer), headers={"Idempotency-Key": key}).json()["faults"]
    assert fault["place"] == "Idempotency-Key"


def test_documents_take_a_key_too(api, manufacturer, passing):
    def attach(content):
        return api(manufacturer).post(api_url(passing, "documents/"), {"file": a_file(content)}, headers=KEY)

    assert attach(b"One").json() == attach(b"One").json()
    assert attach(b"Two").status_code == 409
    assert Document.objects.get().read() == b"One"


def test_comments_take_a_key_too(api, surveyor, passing):
    url, body = f"/api/v1/designs/{passing.design_id}/comments/", {"kind": "action", "text": "Why?"}
    assert [api(surveyor).post(url, body, headers=KEY).json()["number"] for _ in range(2)] == [1, 1]
