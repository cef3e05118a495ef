"""Every check on a page or two, with the warnings and the decisive inputs."""

from collections.abc import Mapping
from typing import Any

from approval.reports import wording
from approval.reports.blocks import (
    Block,
    Chapter,
    Figure,
    Heading,
    Notice,
    PageOf,
    Paragraph,
    Symbols,
    Table,
    Tone,
)
from approval.reports.plots import overview
from approval.reports.source import ReportSource
from calcs.measured.comparison import above_the_rule
from calcs.working.formula import setting_text

LEVELS = {"serious": "Serious warning"}
TONES: dict[str, Tone] = {"serious": "bad", "warning": "warn"}


def _level(level: str) -> str:
    return LEVELS.get(level) or wording.words(level)


def warning_notices(source: ReportSource) -> list[Block]:
    return [
        Notice(Symbols(f"{_level(w['level'])}, accepted: {w['text']}"))
        if source.accepts(w["text"])
        else Notice(
            Symbols(f"{_level(w['level'])}: {w['text']}"),
            TONES.get(w["level"], "plain"),
        )
        for w in source.result["warnings"]
    ]


def _decisive_inputs(found: Mapping[str, Any] | None) -> list[Block]:
    if not found:
        return []
    rows = [
        (
            entry["label"],
            setting_text(entry["value"], entry["unit"])
            + ("" if entry["declared"] or entry["value"] is None else ", not declared"),
            " ".join(limit["text"] for limit in entry["limits"]),
        )
        for entry in found["inputs"]
    ]
    lead = "The near and failed checks hang on these inputs. Each was moved alone, with all others unchanged."
    table: list[Block] = [
        Paragraph(lead),
        Table(("Input", "Value", "Where a status changes"), rows, "lrl", (38, 14, 48)),
    ]
    return [Heading("Decisive inputs"), *(table if rows else []), *map(Paragraph, found["notes"])]


def _checks(source: ReportSource, title: str, reached: str, *, limits: bool) -> list[Block]:
    rows = [
        (
            check["title"],
            *(
                wording.actual_and_least(check)
                or (wording.factor(check), "–" if check["required"] is None else f"{check['required']:g}")
            ),
            wording.status(check["status"], check["id"] in source.accepted),
            PageOf(check["id"]),
        )
        for check in source.result["checks"]
        if check["status"] != "not_applicable" and wording.is_limit(check) == limits
    ]
    head = ("Check", reached, "Required", "Status", "Page")
    return [Heading(title), Table(head, rows, "lrrrr", (46, 14, 13, 20, 7))] if rows else []


def chapter(source: ReportSource) -> Chapter:
    warnings = warning_notices(source) + [
        Notice(f"Load record “{record['title']}”: {text}")
        for record in source.extras.get("load_records", ())
        for text in above_the_rule(source.result["values"], record["result"])
    ]
    warnings += [
        Notice(f"Warning: {text}") for text in (source.extras.get("collapse") or {}).get("warnings", ())
    ]
    blocks: list[Block] = [Heading("Warnings"), *warnings] if warnings else []
    blocks += [
        *_checks(source, "Safety factors", "Safety factor", limits=False),
        *_checks(source, "Materials, dimensions and other limits", "Value or ratio", limits=True),
        Figure("pyramid"),
        *(Figure(plot.name) for plot in overview.utilisation(source)),
        *_decisive_inputs(source.extras.get("decisive_inputs")),
    ]
    return Chapter("Summary", blocks)
