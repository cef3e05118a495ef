"""`iceprop user`: accounts, for whoever has a shell on the server."""

from typing import Annotated, Literal

import typer

from approval.operations.startup import prepare_database, start_django
from calcs.errors import InputError

app = typer.Typer(add_completion=False, no_args_is_help=True)


@app.callback()
def user() -> None:
    """Add a user, or let one in again."""


def _show_password(email: str, password: str, *, aside: bool = False) -> None:
    typer.echo(f"{email} can sign in with the password {password}", err=aside)


@app.command()
def add(
    email: str,
    role: Annotated[Literal["manufacturer", "surveyor", "admin"], typer.Option()],
    company: Annotated[
        str, typer.Option(help="A manufacturer's company. It is created if it does not exist.")
    ] = "",
    name: Annotated[str, typer.Option(help="The name that reports and comments show.")] = "",
    token: Annotated[bool, typer.Option("--token", help="Print an API token, and nothing else.")] = False,
    scope: Annotated[
        Literal["read", "upload", "decide"], typer.Option(help="How much the token may do.")
    ] = "decide",
) -> None:
    """Add a user, with a generated password.

    With --token, standard output holds only the token; a user who exists already gets a further one.
    """
    start_django()
    from approval.accounts import console, second_factor
    from approval.models import ApiToken

    prepare_database()
    if company and role != "manufacturer":
        typer.echo(
            "--company is ignored, because surveyors and administrators belong to the society.", err=True
        )
    added = console.same_user(email, role, company) if token else None
    if added is None:
        added, password = console.add_user(email, role, company, name)
        _show_password(added.email, password, aside=token)
    if token:
        issued, secret = ApiToken.issue(added, "Command line", scope=scope)
        if refusal := second_factor.token_refusal(issued):
            typer.echo(f"Warning: this token will be refused. {refusal}", err=True)
        typer.echo(secret)


@app.command()
def reset(email: str) -> None:
    """Give a user a new password, and end every other way into their account.

    That ends their sessions, second factor, API tokens, webhooks, links for single sign-on and invitations.
    """
    start_django()
    from approval.accounts import console
    from approval.models import User

    prepare_database()
    found = User.objects.filter(email=email.strip().lower()).first()
    if found is None:
        raise InputError.at("email", f"there is no user {email!r}")
    _show_password(found.email, console.reset_login(found))
