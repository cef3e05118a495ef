"""`iceprop service`: one process of the service, for a deployment that supervises them itself."""

import logging
from typing import Annotated, Literal
from urllib.parse import urlsplit

import typer

from approval import liveness
from approval.operations.startup import prepare_database, start_django

app = typer.Typer(add_completion=False, no_args_is_help=True)

DEFAULT_BIND = "127.0.0.1:8000"
Bind = Annotated[str, typer.Option(envvar="ICEPROP_BIND", help="The web server's HOST:PORT.")]
Processes = Annotated[int, typer.Option(min=1, max=256, help="How many processes to run.")]


@app.callback()
def service() -> None:
    """Run one part of the service. `iceprop serve` runs them all."""


def _start() -> None:
    start_django(ICEPROP_LOG_LEVEL="INFO")


def _warn() -> None:
    from approval.operations.checklist import start_up_warnings

    for warning in start_up_warnings():
        logging.getLogger(__name__).warning(warning)


@app.command()
def prepare() -> None:
    """Make or update the database's tables. Run it before the other parts, and after each upgrade."""
    _start()
    from approval.demo.accounts import close_accounts

    _warn()
    prepare_database(always=True)
    close_accounts()


@app.command()
def web(
    bind: Bind = DEFAULT_BIND,
    processes: Processes = 2,
) -> None:
    """Serve the pages and the API."""
    _start()
    from approval.operations.processes import run_web

    run_web(bind, processes)


@app.command()
def worker(
    queue: Annotated[
        Literal["quick", "long"], typer.Option(help="The worker's jobs. Quick includes documents and mail.")
    ] = "quick",
    processes: Processes = 1,
) -> None:
    """Run a Celery worker."""
    _start()
    from approval.operations.processes import run_worker

    _warn()
    run_worker(queue, processes)


@app.command()
def sweeper() -> None:
    """Take back the jobs of dead workers, send again those that the broker lost, and prune."""
    _start()
    from approval.operations.processes import run_sweeper

    run_sweeper()


@app.command()
def health(part: Literal["web", "background"], bind: Bind = DEFAULT_BIND) -> None:
    """Exit with 0 if the web server answers, or a background process keeps touching ICEPROP_ALIVE_FILE."""
    address = urlsplit(f"//{bind}")
    if part == "web":
        well = liveness.web_answers(liveness.reachable(address.hostname or "0.0.0.0"), address.port or 8000)
    else:
        well = liveness.seen_alive()
    raise typer.Exit(0 if well else 1)
