"""Every way to change an account leaves a record, and colleagues hear of a new member."""

import json
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.hashers import make_password
from django.core import serializers
from django.core.management import call_command
from django.db import IntegrityError, transaction

from approval.accounts import console
from approval.backup.integrity import find_faults
from approval.demo import accounts as demo
from approval.models import AccountEvent, User
from tests.approval.accounts.test_administration import ACCEPTANCE
from tests.approval.accounts.test_signing_in import NEW_PASSWORD, sign_in
from tests.conftest import PASSWORD


@pytest.fixture
def news(db):
    """Gives the action, the actor and the channel of each entry since it was last called."""
    seen = set()

    def since():
        events = list(AccountEvent.objects.exclude(pk__in=seen).order_by("pk"))
        seen.update(event.pk for event in events)
        return [(event.action, event.actor, event.channel) for event in events]

    return since


def test_an_administrator_who_invites_themselves_is_seen_by_the_company(
    web, api, administrator, manufacturer, outsider, news, run_jobs, mailoutbox
):
    news()
    form = {"email": "mole@example.com", "role": "manufacturer", "company": manufacturer.company_id}
    link = web(administrator).post("/users/invite/", form).context["link"]
    web().post(urlsplit(link).path, ACCEPTANCE)
    assert news() == [(action, administrator, "pages") for action in ("invited", "user_added", "joined")]

    run_jobs()
    assert [mail.to for mail in mailoutbox] == [["mole@example.com"], [manufacturer.email]]
    assert "mole@example.com" in mailoutbox[1].body
    assert administrator.email in mailoutbox[1].body
    for reader, sees in ((manufacturer, True), (administrator, True), (outsider, False)):
        assert ("mole@example.com" in web(reader).get("/accounts/log/").text) is sees
        assert ("mole@example.com" in api(reader).get("/api/v1/account-events/").text) is sees
    assert link.split("/")[-2] not in str(list(AccountEvent.objects.values()))


def test_surveyors_hear_of_a_new_surveyor(web, surveyor, manufacturer, run_jobs, mailoutbox):
    console.add_user("second@example.com", "surveyor", "", "")
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [[surveyor.email]]
    page = web(surveyor).get("/accounts/log/").text
    assert ("second@example.com joined as surveyor" in page, manufacturer.email in page) == (True, False)


def test_a_user_who_is_moved_or_let_back_is_a_new_member(
    api, web, administrator, manufacturer, outsider, make_user, news, run_jobs, mailoutbox
):
    left_behind = make_user("behind@example.com", "manufacturer", outsider.company)
    admin, path = api(administrator), f"/api/v1/users/{outsider.pk}/"
    news()
    admin.patch(path, {"company": manufacturer.company_id}, format="json")
    assert news() == [(action, administrator, "api") for action in ("user_changed", "left", "joined")]
    for change in ({"is_active": False}, {"is_active": True}, {"name": "Renamed"}):
        admin.patch(path, change, format="json")
    run_jobs()
    recipients = [mail.to[0] for mail in mailoutbox]
    assert (recipients.count(manufacturer.email), recipients.count(outsider.email)) == (2, 3)
    assert outsider.company.name not in web(manufacturer).get("/accounts/log/").text
    assert manufacturer.company.name not in web(left_behind).get("/accounts/log/").text
    assert list(find_faults()) == []


def test_a_refused_change_leaves_no_entry(api, administrator, manufacturer, news):
    admin, _ = api(administrator), api(manufacturer)
    news()
    assert admin.patch(f"/api/v1/users/{manufacturer.pk}/", {"role": "admin"}).status_code == 400
    assert news() == []


def test_what_users_do_to_their_own_accounts_is_logged_without_secrets(web, surveyor, news):
    client = web()
    news()
    sign_in(client, surveyor.email)
    secret = client.post("/accounts/tokens/", {"name": "Office", "days": 1}).context["secret"]
    client.post(f"/accounts/tokens/{surveyor.auth_token_set.get().pk}/revoke/")
    form = {"oldpassword": PASSWORD, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    client.post("/accounts/password/change/", form)
    assert news() == [
        (action, surveyor, "pages") for action in ("token_added", "token_removed", "password_set")
    ]
    assert secret[4:20] not in str(list(AccountEvent.objects.values()))


def test_a_stronger_hash_is_no_new_password(web, surveyor, settings, news):
    User.objects.update(password=make_password(PASSWORD, salt="short"))
    news()
    sign_in(web(), surveyor.email)
    assert ("short" in User.objects.get().password, news()) == (False, [])


def test_djangos_commands_and_the_demo_are_logged(surveyor, news, monkeypatch, tmp_path):
    news()
    monkeypatch.setattr("getpass.getpass", lambda **_: NEW_PASSWORD)
    call_command("changepassword", surveyor.email)
    assert news() == [("password_set", None, "server")]

    [row] = json.loads(serializers.serialize("json", User.objects.all()))
    row["fields"] |= {"role": "admin", "email": demo.EMAILS["admin"]}
    (tmp_path / "users.json").write_text(json.dumps([row]))
    call_command("loaddata", tmp_path / "users.json")
    demo.close_accounts()
    assert [action for action, *_ in news()] == ["user_changed", "left", "joined", "user_changed", "left"]
    assert list(find_faults()) == []


def test_the_log_is_permanent_and_verify_finds_a_change_that_went_past_it(surveyor):
    for tamper in (AccountEvent.objects.all().delete, lambda: AccountEvent.objects.update(text="")):
        with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
            tamper()
    User.objects.update(role="admin")
    User.objects.bulk_create([User(email="unlogged@example.com", role="surveyor")])
    assert [fault.split(":")[0] for fault in find_faults()] == [
        "User surveyor@example.com",
        "User unlogged@example.com",
    ]
