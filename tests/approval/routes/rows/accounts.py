from approval.models import ApiToken, Job
from approval.workflow import accounts
from tests.approval.routes.table import SIGN_IN, Row, answers, public, roles, signed_in

INVITATION = {"email": "new@example.com", "role": "surveyor"}


def administrators(ok=200):
    return roles(administrator=ok)


def owner(ok):
    return answers(SIGN_IN, ok, 404, 404, 404)


def strangers(ok=200, others=302):
    return answers(ok, others, others, others, others)


def token(world):
    return [ApiToken.issue(world.manufacturer, "Design office")[0].pk]


def company(world):
    return [world.manufacturer.company_id]


def user(world):
    return [world.outsider.pk]


def invitation(world):
    return [accounts.invite(world.administrator, **INVITATION)[0].pk]


def invitation_secret(world):
    return [accounts.invite(world.administrator, **INVITATION)[1].split("/")[-2]]


def failed_job(_world):
    return [Job.objects.create(kind="mail", queue="quick", status=Job.Status.ERROR).pk]


ROWS = [
    Row("healthz", "GET", public()),
    Row("account_login", "GET", strangers()),
    Row("account_logout", "GET", answers(302, 200, 200, 200, 200)),
    Row("account_inactive", "GET", public()),
    Row("account_reauthenticate", "GET", signed_in()),
    Row("account_change_password", "GET", signed_in()),
    Row("account_set_password", "GET", signed_in(302)),
    Row("account_reset_password", "GET", public()),
    Row("account_reset_password_done", "GET", public()),
    Row("account_reset_password_from_key", "GET", public(), ("1", "unknown")),
    Row("account_reset_password_from_key_done", "GET", public()),
    Row("mfa_index", "GET", signed_in()),
    Row("mfa_authenticate", "GET", public(302)),
    Row("mfa_reauthenticate", "GET", signed_in(302)),
    Row("mfa_activate_totp", "GET", signed_in(302)),
    Row("mfa_deactivate_totp", "GET", signed_in(404)),
    Row("mfa_view_recovery_codes", "GET", signed_in(404)),
    Row("mfa_generate_recovery_codes", "GET", signed_in(302)),
    Row("mfa_download_recovery_codes", "GET", signed_in(404)),
    Row("openid_connect_login", "POST", public(404), ("sso",)),
    Row("openid_connect_callback", "GET", public(404), ("sso",)),
    Row("socialaccount_login_cancelled", "GET", public()),
    Row("invitation-accept", "GET", public(), invitation_secret),
    Row("invitation-accept", "GET", public(404), ("unknown",)),
    Row("account", "GET", signed_in()),
    Row("account-log", "GET", signed_in()),
    Row("tokens", "GET", signed_in()),
    Row("tokens", "POST", signed_in(), data={"name": "Design office", "days": 30}),
    Row("token-revoke", "POST", owner(302), token),
    Row("users", "GET", administrators()),
    Row("user", "GET", administrators(), user),
    Row("user", "POST", administrators(302), user, {"role": "surveyor"}),
    Row("invite", "GET", administrators()),
    Row("invite", "POST", administrators(), data=INVITATION),
    Row("invitation-withdraw", "POST", administrators(302), invitation),
    Row("companies", "GET", administrators()),
    Row("companies", "POST", administrators(302), data={"name": "New Works"}),
    Row("company", "GET", administrators(), company),
    Row("company", "POST", administrators(302), company, {"name": "New Works"}),
    Row("status", "GET", administrators()),
    Row("status-retry", "POST", administrators(302), failed_job),
    Row("api-me", "GET", signed_in()),
    Row("api-account-events", "GET", signed_in()),
    Row("api-tokens", "GET", signed_in()),
    Row("api-token", "DELETE", owner(204), token),
    Row("api-companies", "GET", administrators()),
    Row("api-companies", "POST", administrators(201), data={"name": "New Works"}),
    Row("api-company", "GET", administrators(), company),
    Row("api-company", "PATCH", administrators(), company, {"name": "New Works"}),
    Row("api-users", "GET", administrators()),
    Row("api-user", "GET", administrators(), user),
    Row("api-user", "PATCH", administrators(), user, {"is_active": False}),
    Row("api-invitations", "GET", administrators()),
    Row("api-invitations", "POST", administrators(201), data=INVITATION),
    Row("api-invitation", "DELETE", administrators(204), invitation),
    Row("api-status", "GET", administrators()),
    Row("api-failed-jobs", "GET", administrators()),
    Row("api-failed-job-retry", "POST", administrators(), failed_job),
]
