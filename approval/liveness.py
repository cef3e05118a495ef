"""Whether a process is at work, asked from outside it and without loading Django."""

import os
import time
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

SILENCE_SECONDS = 60


def reachable(host: str) -> str:
    """Where to find a server on this machine that listens on `host`."""
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)


def web_answers(host: str, port: int) -> bool:
    connection = HTTPConnection(host, port, timeout=5)
    try:
        connection.request("GET", "/healthz", headers={"Host": "localhost"})
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def show_alive() -> None:
    if path := os.environ.get("ICEPROP_ALIVE_FILE"):
        with suppress(OSError):
            Path(path).touch()


def seen_alive() -> bool:
    try:
        return time.time() - Path(os.environ["ICEPROP_ALIVE_FILE"]).stat().st_mtime < SILENCE_SECONDS
    except (KeyError, OSError):
        return False
