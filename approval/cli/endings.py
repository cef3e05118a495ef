"""A command that does not reach its end never exits with a verdict's code, or with that of bad input."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress

EXIT_CRASH = 70  # EX_SOFTWARE of sysexits.h
# As a shell reports a process that SIGINT or SIGPIPE has ended.
EXIT_INTERRUPTED, EXIT_OUTPUT_CLOSED = 130, 141


@contextmanager
def crashes_apart() -> Iterator[None]:
    """Python exits with 1 after a crash, and so do Typer and Rich after an interrupt or a closed pipe."""
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except BaseException as error:
        code = _code(error)
        if code is None:
            raise
        if code == EXIT_CRASH:
            with suppress(Exception):
                traceback.print_exception(error)
                print("Iceprop stopped because of an error. There is no verdict.", file=sys.stderr)
        if code == EXIT_OUTPUT_CLOSED:
            with suppress(OSError, ValueError):  # or Python would fail again as it flushes the rest
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(code)


def _code(error: BaseException) -> int | None:
    """None for an exit that the command chose."""
    if isinstance(error, SystemExit) and error.code != 1:
        return None
    cause: BaseException | None = error
    while cause:
        if isinstance(cause, BrokenPipeError):
            return EXIT_OUTPUT_CLOSED
        if isinstance(cause, KeyboardInterrupt) or type(cause).__name__ == "Abort":
            return EXIT_INTERRUPTED
        cause = cause.__context__
    return None if isinstance(error, SystemExit) else EXIT_CRASH
