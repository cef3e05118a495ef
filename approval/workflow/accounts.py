"""What administrators do to companies, users and invitations, and what users do to their tokens."""

import secrets
from typing import Any

from django.conf import settings
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, models, transaction
from django.urls import reverse
from knox.crypto import hash_token

from approval import access
from approval.jobs.mail import send_later
from approval.models import ApiToken, Company, Invitation, Role, Scope, User
from approval.workflow import webhooks
from approval.workflow.account_log import acting, membership, record, title_of
from approval.workflow.states import Conflict
from calcs.errors import Fault, InputError


def save_checked(row: models.Model) -> None:
    try:
        row.full_clean()
        with transaction.atomic():
            row.save()
    except ValidationError as error:
        faults = error.message_dict.items()
        raise InputError(
            Fault("" if place == NON_FIELD_ERRORS else place, " ".join(texts)) for place, texts in faults
        ) from error
    except IntegrityError as error:
        raise Conflict("Someone else has just added the same entry.") from error


def _require_fitting(role: str, company: Company | None) -> None:
    if role == Role.MANUFACTURER and company is None:
        raise InputError.at("company", "A manufacturer needs a company.")
    if role != Role.MANUFACTURER and company is not None:
        raise InputError.at(
            "company", "Surveyors and administrators belong to the society, not to a company."
        )


def save_company(admin: User, company: Company, **fields: str) -> Company:
    access.require(admin, Role.ADMIN)
    company.name = " ".join(fields.get("name", company.name).split())
    company.address = fields.get("address", company.address)
    if Company.objects.filter(name__iexact=company.name).exclude(pk=company.pk).exists():
        raise InputError.at("name", "A company of this name exists already.")
    with acting(admin):
        save_checked(company)
    return company


def _tell(to: Any, subject: str, news: str, by: User | None) -> None:
    body = (
        f"{news}\n\nThis was done by {f'the administrator {title_of(by)}' if by else 'the operator'}. "
        f"If you did not expect it, tell {settings.SOCIETY_NAME} at once.\n\n"
        f"The log of accounts: {settings.SITE_URL}{reverse('account-log')}\n"
    )
    send_later(to, f"{settings.SOCIETY_NAME}: {subject}", body)


def announce_member(user: User, by: User | None) -> None:
    """To the user's company. The society's side hears of each new surveyor and administrator."""
    colleagues = User.objects.filter(company=user.company_id, is_active=True).exclude(pk=user.pk)
    if by:
        colleagues = colleagues.exclude(pk=by.pk)
    side = user.company or settings.SOCIETY_NAME
    news = f"{title_of(user)} has joined {side} as {user.get_role_display().lower()}"
    news += ", and can see all its designs." if user.company else "."
    _tell(colleagues.values_list("email", flat=True), f"a new member of {side}", news, by)


def change_user(admin: User, user: User, **fields: Any) -> User:
    """Changes `name`, `role`, `company` or `is_active`. The address stays, so nobody can take an account."""
    access.require(admin, Role.ADMIN)
    with acting(admin):
        user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
        rights, was = (user.role, user.company_id, user.is_active), membership(user)
        for name in fields.keys() & {"name", "role", "company", "is_active"}:
            setattr(user, name, fields[name])
        if (user.role, user.company_id, user.is_active) != rights:
            if user == admin:
                raise Conflict("Only another administrator can change your role or deactivate your account.")
            user.auth_token_set.all().delete()  # They were made for other rights.
        _require_fitting(user.role, user.company)
        save_checked(user)
        if membership(user) != was:
            if was:
                webhooks.after_leaving(user, was[1])
            role = user.get_role_display().lower() + (f" at {user.company}" if user.company else "")
            news = f"Your role is {role}." if user.is_active else "Your account has been deactivated."
            # Otherwise a company could be emptied first, so that nobody hears of the newcomer.
            _tell(user.email, "your account has changed", news, admin)
            if user.is_active:
                announce_member(user, admin)
    return user


def invite(
    admin: User, email: str, role: str, company: Company | None = None, name: str = ""
) -> tuple[Invitation, str]:
    """The invitation and its link, which is also mailed. It replaces any earlier one to the same address."""
    access.require(admin, Role.ADMIN)
    _require_fitting(role, company)
    email, secret = email.strip().lower(), secrets.token_urlsafe(32)
    if User.objects.filter(email=email).exists():
        raise InputError.at("email", "A user with this address exists already.")
    invitation = Invitation(
        email=email, name=name, role=role, company=company, invited_by=admin, digest=hash_token(secret)
    )
    link = settings.SITE_URL + reverse("invitation-accept", args=[secret])
    body = (
        f"{admin} invites you to {settings.SOCIETY_NAME}'s approval of ice-class propellers.\n\n"
        f"Role: {Role(role).label}{f' at {company}' if company else ''}\n\n"
        f"Choose your password within {Invitation.VALID_FOR.days} days:\n{link}\n"
    )
    with acting(admin):
        Invitation.objects.filter(email=email).delete()
        save_checked(invitation)
        text = f"{email} invited as {Role(role).label.lower()}{f' at {company}' if company else ''}"
        record("invited", text, company=company)
        send_later(email, f"Your invitation to {settings.SOCIETY_NAME}", body)
    return invitation, link


def end_invitation(invitation: Invitation) -> None:
    invitation.delete()
    record("invitation_withdrawn", f"Invitation of {invitation.email} withdrawn", company=invitation.company)


def withdraw_invitation(admin: User, invitation: Invitation) -> None:
    access.require(admin, Role.ADMIN)
    with acting(admin):
        end_invitation(invitation)


def open_invitation(secret: str) -> Invitation | None:
    """It lasts only while its sender may invite."""
    backed = Invitation.objects.filter(invited_by__is_active=True, invited_by__role=Role.ADMIN)
    found = backed.filter(digest=hash_token(secret)).first()
    usable = found and not found.expired and not User.objects.filter(email=found.email).exists()
    return found if usable else None


def accept_invitation(invitation: Invitation, name: str, password: str) -> User:
    user = User(email=invitation.email, name=name, role=invitation.role, company=invitation.company)
    user.set_password(password)
    with acting(invitation.invited_by):  # The rights are theirs to answer for.
        if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
            raise Conflict("This invitation has just been used or withdrawn.")
        save_checked(user)
        announce_member(user, invitation.invited_by)
    return user


def make_token(user: User, name: str, days: int, scope: str = Scope.DECIDE) -> str:
    with acting(user):
        return ApiToken.issue(user, name, days, scope)[1]


def revoke_token(token: ApiToken) -> None:
    with acting(token.user):
        token.delete()
