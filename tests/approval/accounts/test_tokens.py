from uuid import UUID

import pytest
from django.urls import get_resolver, reverse
from django.utils import timezone

from approval.models import ApiToken
from tests.approval.routes.test_routes import methods_of, routes


def me(api, token):
    return api().get("/api/v1/me/", HTTP_AUTHORIZATION=f"Bearer {token}")


def test_a_token_is_shown_once_stored_hashed_and_revoked(web, api, manufacturer, outsider):
    client = web(manufacturer)
    token = client.post("/accounts/tokens/", {"name": "Design office", "days": 30}).context["secret"]
    assert me(api, token).json()["email"] == manufacturer.email
    assert token not in client.get("/accounts/tokens/").text
    assert token not in str(ApiToken.objects.values().get())
    stored = ApiToken.objects.get()
    assert round((stored.expiry - stored.last_used_at).total_seconds() / 86400) == 30

    assert web(outsider).post(f"/accounts/tokens/{stored.pk}/revoke/").status_code == 404
    client.post(f"/accounts/tokens/{stored.pk}/revoke/")
    assert me(api, token).status_code == 401


def test_an_expired_token_is_refused_with_the_reason(api, manufacturer):
    _, token = ApiToken.issue(manufacturer, "old")
    ApiToken.objects.update(expiry=timezone.now())
    refused = me(api, token)
    assert (refused.status_code, "expired" in refused.json()["detail"]) == (401, True)


@pytest.mark.parametrize("days", [0, 366, ""])
def test_no_token_lasts_for_ever(web, manufacturer, days):
    assert (
        "days"
        in web(manufacturer).post("/accounts/tokens/", {"name": "x", "days": days}).context["form"].errors
    )
    assert not ApiToken.objects.exists()


@pytest.mark.parametrize("token", ["", "ice_0", "two words", "\xff\xfe"])
def test_a_malformed_token_is_refused(api, token):
    assert me(api, token).status_code == 401


def test_a_program_lists_and_revokes_only_its_own_users_tokens(api, manufacturer, outsider):
    client, others = api(manufacturer), ApiToken.issue(outsider, "theirs")[0]
    [own] = client.get("/api/v1/tokens/").json()["results"]
    assert client.delete(f"/api/v1/tokens/{others.pk}/").status_code == 404
    assert client.delete(f"/api/v1/tokens/{own['id']}/").status_code == 204
    assert client.get("/api/v1/tokens/").status_code == 401


def program_with(scope, user, web, api):
    token = web(user).post("/accounts/tokens/", {"name": scope, "days": 1, "scope": scope}).context["secret"]
    program = api()
    program.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
    return program


def changes_allowed(program):
    """The routes of the whole API at which the token's scope is no obstacle to a change."""
    allowed = set()
    for route in routes(get_resolver().url_patterns):
        for method in set(methods_of(route)) - {"GET"} if (route.name or "").startswith("api-") else ():
            unknown = {key: UUID(int=1) if key == "copy_id" else 999_999 for key in route.pattern.converters}
            path = reverse(route.name, kwargs=unknown)
            reply = program.generic(method, path)
            if not (reply.status_code == 403 and "scope" in reply.json()["detail"]):
                allowed.add(route.name)
    return allowed


@pytest.mark.parametrize("role", ["manufacturer", "surveyor", "administrator"])
def test_a_token_for_reading_changes_nothing(request, web, api, role):
    program = program_with("read", request.getfixturevalue(role), web, api)
    assert program.get("/api/v1/tokens/").json()["results"][0]["scope"] == "read"
    assert changes_allowed(program) == set()


def test_a_token_for_uploads_does_all_that_a_manufacturer_does(web, api, manufacturer):
    uploading = changes_allowed(program_with("upload", manufacturer, web, api))
    assert "api-designs" in uploading
    assert uploading == changes_allowed(api(manufacturer))


def test_a_surveyors_token_for_uploads_decides_nothing(web, api, surveyor):
    uploading = changes_allowed(program_with("upload", surveyor, web, api))
    scratch = {"api-scratch-copies", "api-scratch"}
    assert uploading == {"api-analyses", "api-load-records", "api-load-record-analyses", *scratch}
    assert {"api-decision", "api-verify"} <= changes_allowed(program_with("decide", surveyor, web, api))
