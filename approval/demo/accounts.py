"""The demo's accounts. They can sign in only while the service runs with --demo."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.auth.hashers import make_password
from django.db import transaction

from approval.accounts.console import generate_password
from approval.demo.state import remembered
from approval.models import Company, Role, User


class Account(NamedTuple):
    title: str
    role: Role
    company: str = ""


ACCOUNTS = {
    "manufacturer": Account("Demo manufacturer", Role.MANUFACTURER, "Demo Propellers"),
    "outsider": Account("Other manufacturer", Role.MANUFACTURER, "Other Demo Works"),
    "surveyor": Account("Demo surveyor", Role.SURVEYOR),
    "verifier": Account("Second demo surveyor", Role.SURVEYOR),
    "admin": Account("Demo administrator", Role.ADMIN),
}
EMAILS = {key: f"{key}@demo.example" for key in ACCOUNTS}


class Login(NamedTuple):
    title: str
    email: str
    password: str


@dataclass(frozen=True)
class Demo:
    """The people who act in the demo's steps."""

    manufacturer: User
    outsider: User  # A manufacturer of another company.
    surveyor: User
    verifier: User
    admin: User

    @classmethod
    def find(cls) -> "Demo":
        return cls(**{key: User.objects.get(email=email) for key, email in EMAILS.items()})


def _new_secret(_key: str) -> dict[str, str]:
    password = generate_password()
    return {"password": password, "hash": make_password(password)}


def open_accounts() -> list[Login]:
    """Make the accounts, or open them again with the passwords of the first start."""
    with remembered() as state:
        secrets = state["logins"]
        new = [key for key in ACCOUNTS if key not in secrets]
        with ThreadPoolExecutor() as pool:  # A hash is slow on purpose.
            secrets.update(zip(new, pool.map(_new_secret, new), strict=True))
        if not User.objects.filter(email__in=EMAILS.values()).exists():
            state["done"] = []
        with transaction.atomic():
            for key, (title, role, company_name) in ACCOUNTS.items():
                company = Company.objects.get_or_create(name=company_name)[0] if company_name else None
                fields = {"name": title, "role": role, "company": company, "is_active": True}
                User.objects.update_or_create(fields | {"password": secrets[key]["hash"]}, email=EMAILS[key])
    return [Login(account.title, EMAILS[key], secrets[key]["password"]) for key, account in ACCOUNTS.items()]


def close_accounts() -> None:
    with transaction.atomic():
        for user in User.objects.filter(email__in=EMAILS.values(), is_active=True):
            user.is_active = False
            user.save(update_fields=["is_active"])  # One by one, so that the log of accounts hears of it.
