"""The links at the top of every page."""

from typing import NamedTuple

EVERYONE = ("manufacturer", "surveyor", "admin")


class Link(NamedTuple):
    label: str
    url_name: str
    roles: tuple[str, ...] = EVERYONE


# The first link that a role has is its start page.
MAIN: list[Link] = [
    Link("Work queue", "queue", ("surveyor",)),
    Link("Designs", "designs", ("manufacturer", "surveyor")),
    Link("Approvals", "approvals", ("manufacturer", "surveyor")),
    Link("Ships", "ships", ("manufacturer", "surveyor")),
    Link("Materials", "materials", ("manufacturer", "surveyor")),
    Link("Re-screening", "rescreenings", ("surveyor",)),
    Link("Users", "users", ("admin",)),
    Link("Companies", "companies", ("admin",)),
    Link("Log of accounts", "account-log", ("admin",)),
    Link("Status", "status", ("admin",)),
]

ACCOUNT: list[Link] = [
    Link("API", "api-docs"),
    Link("API tokens", "tokens"),
    Link("Webhooks", "webhooks", ("manufacturer",)),
    Link("Account", "account"),
]
