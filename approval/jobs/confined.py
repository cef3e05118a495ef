"""Runs a function in a child process, under limits of time and memory.

It is for libraries that read users' files in compiled code, where a bad file can crash, hang or eat all
memory. The child is a fresh interpreter that runs this file: it has no database, and none of the settings.
So the function's module must import without Django, and arguments and result must pickle.
"""

import math
import os
import resource
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

PASSED_ON = ("PATH", "HOME", "LANG", "LC_ALL", "TMPDIR", "LD_LIBRARY_PATH", "PYTHONDONTWRITEBYTECODE")
# Each thread reserves address space, which is what the limit counts.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}


class Stopped(Exception):
    """The child met a limit, or crashed. The message continues a sentence, such as "Reading the file ..."."""


def run_confined(
    function: Callable[..., Result],
    *arguments: Any,
    seconds: float,
    megabytes: int,
    progress: Callable[..., None] | None = None,
) -> Result:
    """Gives `function(*arguments)`, or raises what it raised, or `Stopped`.

    With `progress`, the function gets a keyword `progress`, whose calls are repeated here on that one.
    """
    ours, theirs = Pipe()
    environment = {name: os.environ[name] for name in PASSED_ON if name in os.environ} | ONE_THREAD
    environment["PYTHONPATH"] = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
    command = [sys.executable, "-P", __file__, str(theirs.fileno()), str(math.ceil(seconds)), str(megabytes)]
    deadline = time.monotonic() + seconds
    with theirs:
        child = subprocess.Popen(
            command,
            pass_fds=[theirs.fileno()],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )
    try:
        with suppress(ConnectionError):  # A child that died at its start is noticed below.
            ours.send((function, arguments, progress is not None))
        while True:
            kind, content = _next_message(ours, deadline)
            if kind == "progress" and progress:
                progress(*content)
            elif kind == "result":
                return content
            elif kind == "late":
                raise Stopped(f"took longer than {seconds:g} seconds")
            elif kind == "gone":
                raise Stopped(f"crashed, or needed more than {megabytes} MB of memory")
            elif isinstance(content, MemoryError):
                raise Stopped(f"needed more than {megabytes} MB of memory")
            else:
                raise content
    finally:
        child.kill()
        child.wait()
        ours.close()


def _next_message(pipe: Connection, deadline: float) -> tuple[str, Any]:
    left = deadline - time.monotonic()
    try:
        return pipe.recv() if left > 0 and pipe.poll(left) else ("late", None)
    except (EOFError, OSError):
        return "gone", None


def _serve(pipe: Connection, seconds: int, megabytes: int) -> None:
    signal.alarm(seconds + 2)  # Ends a child whose parent was killed.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError):  # The service's own limit is lower, or the system has none.
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
    try:
        function, arguments, reports = pipe.recv()
        options = {"progress": lambda *state: pipe.send(("progress", state))} if reports else {}
        pipe.send(("result", function(*arguments, **options)))
    except Exception as error:
        error.add_note(f"In the child process:\n{traceback.format_exc()}")
        pipe.send(("error", error))


if __name__ == "__main__":
    _serve(Connection(int(sys.argv[1])), int(sys.argv[2]), int(sys.argv[3]))
