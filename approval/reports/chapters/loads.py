"""The design loads, each with its working."""

from approval.reports import wording
from approval.reports.blocks import Block, Chapter, Figure, Heading, Symbols, Table, Working
from approval.reports.source import ReportSource

PARTS = ("load", "hub")  # of the value ids


def chapter(source: ReportSource) -> Chapter:
    loads = {key: value for key, value in source.result["values"].items() if key.partition(".")[0] in PARTS}
    rows = [
        (
            Symbols(load["title"]),
            Symbols(load["symbol"], alone=True),
            wording.amount(load["value"], load["unit"]),
        )
        for load in loads.values()
    ]
    blocks: list[Block] = [
        Table(("Load", "Symbol", "Value"), rows, "llr", (62, 16, 22)),
        Figure("blade-forces"),
        Figure("load-cases"),
        Heading("Working"),
        *(Working(key, load) for key, load in loads.items()),
    ]
    return Chapter("Loads", blocks)
