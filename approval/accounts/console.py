"""What the operator may do to accounts from the command line, where nobody is signed in."""

import secrets

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import transaction

from approval.models import Company, Invitation, Role, User
from approval.workflow import webhooks
from approval.workflow.accounts import announce_member, end_invitation, save_checked
from calcs.errors import InputError

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def generate_password() -> str:
    """99 bits, in signs that cannot be taken for each other."""
    return "".join(secrets.choice(_UNMISTAKABLE) for _ in range(20))


def same_user(email: str, role: str, company_name: str) -> User | None:
    users = User.objects.filter(email=email.strip().lower(), role=role, is_active=True)
    if role == Role.MANUFACTURER:
        users = users.filter(company__name__iexact=company_name.strip())
    return users.first()


def _company_named(name: str) -> Company:
    if not name:
        raise InputError.at("--company", "a manufacturer needs a company")
    company = Company.objects.filter(name__iexact=name).first() or Company(name=name)
    try:
        save_checked(company)
    except InputError as error:
        raise InputError.at("--company", error.faults[0].message) from error
    return company


def add_user(email: str, role: str, company_name: str, name: str) -> tuple[User, str]:
    """The new user and their password."""
    user = User(email=email.strip().lower(), role=role, name=name.strip())
    password = generate_password()
    user.set_password(password)
    with transaction.atomic():
        if role == Role.MANUFACTURER:
            user.company = _company_named(company_name.strip())
        save_checked(user)
        announce_member(user, None)
    return user, password


def reset_login(user: User) -> str:
    """Ends all that somebody who held the account could have left. Sessions end with the old password."""
    password = generate_password()
    user.set_password(password)
    with transaction.atomic():
        user.save(update_fields=["password"])
        Authenticator.objects.filter(user=user).delete()
        SocialAccount.objects.filter(user=user).delete()
        user.auth_token_set.all().delete()
        webhooks.after_a_reset(user)
        for invitation in Invitation.objects.filter(invited_by=user):
            end_invitation(invitation)
    return password
