"""`iceprop serve`: the whole service on one machine."""

import ipaddress
import os
import socket
import warnings
from functools import partial
from typing import Annotated
from urllib.parse import urlsplit

import typer

from approval.liveness import reachable, web_answers
from approval.operations.startup import prepare_database, start_django
from calcs.errors import InputError

app = typer.Typer(add_completion=False)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _reserve(host: str, port: int) -> socket.socket:
    """Bound at once, so that a port in use is refused before anything is started."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        message = f"cannot listen on {host} port {port}: {error.strerror}. Choose another with --port."
        raise InputError.at("address", message) from error
    return listener


@app.command()
def serve(
    demo: Annotated[bool, typer.Option("--demo", help="Add demo accounts and example designs.")] = False,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port to listen on. With 0, any free port is used.")
    ] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    workers: Annotated[
        int, typer.Option(min=1, max=256, help="How many assessments one company may run at once.")
    ] = 2,
) -> None:
    """Run the web server, the Celery workers and the sweeper until Ctrl-C.

    Data is kept in ICEPROP_DATA_DIR, or else in the user's data folder.
    """
    public_host = urlsplit(os.environ.get("ICEPROP_URL", "")).hostname or host
    if demo and not (_is_loopback(host) and _is_loopback(public_host)):
        raise InputError.at("--demo", "is for this machine only: leave out --host and ICEPROP_URL")
    listener = _reserve(host, port)
    port = listener.getsockname()[1]
    local = reachable(host)
    start_django(ICEPROP_URL=f"http://[{local}]:{port}" if ":" in local else f"http://{local}:{port}")

    from django.conf import settings

    from approval.demo import accounts, loading
    from approval.jobs.kind import LONG, QUICK
    from approval.models import User
    from approval.operations import processes
    from approval.operations.checklist import start_up_warnings
    from approval.operations.supervisor import Supervisor
    from approval.workflow import numbering

    for warning in start_up_warnings():
        typer.echo(f"Warning: {warning}", err=True)
    prepare_database(always=True)
    if demo:
        logins = accounts.open_accounts()
        loading.load_first()
        advice = [f"  {login.title:<21} {login.email:<30} {login.password}" for login in logins]
        advice = ["", "Demo logins (role, e-mail address, password):", *advice, ""]
    else:
        accounts.close_accounts()
        nobody = not User.objects.filter(is_active=True).exists()
        advice = ["Nobody can sign in yet. Run: iceprop user add EMAIL --role admin"] if nobody else []
    if numbering.hold():
        advice.append(numbering.ON_HOLD)
    if os.geteuid() == 0:
        # In place of the paragraph that Celery would print for each worker.
        warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
        advice.append("Iceprop is running as root. For real use, start it as an ordinary user.")
    processes.preload()

    with Supervisor() as supervisor:
        supervisor.start("web server", partial(processes.run_web, f"fd://{listener.fileno()}"))
        processes.start_pools(supervisor, processes.pools_of(QUICK, workers) | processes.pools_of(LONG, 1))
        supervisor.start("sweeper", processes.run_sweeper)
        if supervisor.watch(until=partial(web_answers, local, port), every=0.05):
            lines = [f"Iceprop is ready at {settings.SITE_URL}/", f"Its data is in {settings.DATA_DIR}"]
            typer.echo("\n".join([*lines, *advice, "Ctrl-C stops it."]))
            if demo:
                supervisor.start("demo", loading.load_rest, restart=False)
            supervisor.watch()
