"""Plots that have been drawn, kept in the data folder for pages and reports alike."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.cache.backends.filebased import FileBasedCache

from approval.models import Revision
from approval.reports.plots import draw_plot, plots_of
from approval.reports.plots.plot import Drawing, Plot
from approval.reports.source import ReportSource
from calcs.version import VERSION

MOST_KEPT = 1000  # at about 100 kB each


@cache
def _store(folder: Path) -> FileBasedCache:
    return FileBasedCache(str(folder / "plots"), {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": MOST_KEPT}})


def plot_tag(revision: Revision, name: str, extras: Mapping[str, Any]) -> str:
    """Changes whenever the image would."""
    facts = [VERSION, revision.pk, revision.sha256, revision.run.created_at.isoformat(), name, extras]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()


def report_drawing(revision: Revision, source: ReportSource, plot: Plot) -> Drawing:
    """The pages' image, for a plot that needs no more of the source than the pages have."""
    extras = {"load_records": source.extras.get("load_records", [])}
    shared = plot.name in plots_of(replace(source, extras=extras))
    return kept_drawing(plot_tag(revision, plot.name, extras if shared else source.extras), plot)


def kept_drawing(tag: str, plot: Plot) -> Drawing:
    """A folder that cannot be used only costs time. A plot is not kept while it lacks a font."""
    with suppress(OSError):
        if png := _store(settings.DATA_DIR).get(tag):
            return png, set()
    png, missing = draw_plot(plot)
    if not missing:
        with suppress(OSError):
            _store(settings.DATA_DIR).set(tag, png)
    return png, missing
