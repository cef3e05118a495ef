"""Draws a report's plots in other processes, while a command assesses the design and lays out the pages."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from multiprocessing.connection import Connection

from approval.reports.plots import draw_plot, plots_of
from approval.reports.plots.plot import Drawing, Plot
from approval.reports.source import ReportSource

MOST_PROCESSES = 4
NICENESS = 3  # The layout cannot be shared out, so it should have a core to itself.
_plots: dict[str, Plot] = {}  # Only in the drawing processes, which inherit them.


@contextmanager
def drawing_aside() -> Iterator[Callable[[ReportSource], ReportSource]]:
    """Gives a function that has a source's plots begun, and returns the source that will collect them.

    A plot that is not delivered is drawn by the caller, which also shows its error.
    """
    if not _can_fork():
        yield lambda source: source
        return
    context = multiprocessing.get_context("fork")
    own_end, other_end = context.Pipe()
    drawn: dict[str, Drawing] = {}

    def begin(source: ReportSource) -> ReportSource:
        with suppress(OSError):
            own_end.send(source)
        return replace(source, draw=collect)

    def collect(plot: Plot) -> Drawing:
        if not own_end.closed:
            with own_end, suppress(EOFError, OSError):
                drawn.update(own_end.recv())
        return drawn.get(plot.name) or draw_plot(plot)

    process = context.Process(target=_serve, args=(other_end, own_end))
    with other_end, suppress(OSError):
        process.start()
    try:
        yield begin
    finally:
        own_end.close()
        if process.pid:
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)  # its own group, with its pool
            process.kill()
            process.join()


def _can_fork() -> bool:
    """Safely, and with something to gain."""
    if sys.platform != "linux" or threading.active_count() > 1 or multiprocessing.current_process().daemon:
        return False
    return _cores() > 1


def _cores() -> int:
    return len(os.sched_getaffinity(0))


def _serve(pipe: Connection, commands_end: Connection) -> None:
    os.setpgid(0, 0)  # Ctrl-C is for the command, which then ends this group.
    commands_end.close()  # The pipe then breaks if the command dies.
    gc.disable()  # These processes end before their garbage matters.
    with suppress(Exception):
        for module in ("render", "catalogue"):
            import_module(f"approval.reports.plots.{module}")
        _plots.update(plots_of(pipe.recv()))
        os.nice(NICENESS)
        count, context = min(_cores(), MOST_PROCESSES), multiprocessing.get_context("fork")
        with ProcessPoolExecutor(count, context) as pool:
            drawn = dict(zip(_plots, pool.map(_draw, _plots), strict=True))
        pipe.send(drawn)


def _draw(name: str) -> Drawing:
    return draw_plot(_plots[name])
