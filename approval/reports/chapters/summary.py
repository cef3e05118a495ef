"""Every check on a page or two, with the warnings."""

from approval.reports import wording
from approval.reports.blocks import Block, Chapter, Figure, Heading, Notice, PageOf, Symbols, Table, Tone
from approval.reports.plots import overview
from approval.reports.source import ReportSource
from calcs.result.stored import StoredResult

LEVELS = {"serious": "Serious warning"}
TONES: dict[str, Tone] = {"serious": "bad", "warning": "warn"}


def warning_notices(result: StoredResult) -> list[Block]:
    return [
        Notice(
            Symbols(f"{LEVELS.get(w['level']) or wording.words(w['level'])}: {w['text']}"),
            TONES.get(w["level"], "plain"),
        )
        for w in result["warnings"]
    ]


def chapter(source: ReportSource) -> Chapter:
    warnings = warning_notices(source.result)
    blocks: list[Block] = [Heading("Warnings"), *warnings] if warnings else []
    rows = [
        (
            check["title"],
            wording.factor(check),
            "–" if check["required"] is None else f"{check['required']:g}",
            wording.status(check["status"]),
            PageOf(check["id"]),
        )
        for check in source.result["checks"]
        if check["status"] != "not_applicable"
    ]
    blocks += [
        Heading("Checks"),
        Table(("Check", "Safety factor", "Required", "Status", "Page"), rows, "lrrrr", (52, 14, 12, 14, 8)),
        Figure("pyramid"),
        *(Figure(plot.name) for plot in overview.utilisation(source)),
    ]
    return Chapter("Summary", blocks)
