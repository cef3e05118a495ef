"""The plastic analysis, where one was asked for or the design's failure loads come from one."""

from approval.reports.blocks import Block, Caption, Chapter, Figure, Notice, Paragraph
from approval.reports.collapse import course_table, findings_in, loads_table, method
from approval.reports.plots.collapse import collapse_plots
from approval.reports.source import ReportSource


def chapter(source: ReportSource) -> Chapter | None:
    if not (found := findings_in(source)):
        return None
    standing = (
        "Its loads are those of the checks, which needs the society's agreement."
        if source.design.blade.failure_method == "analysis"
        else "It does not change the verdict, which rests on the rule's formulas."
    )
    blocks: list[Block] = [
        Paragraph(f"The blade was bent until it failed, by plastic finite elements. {standing}"),
        *map(Notice, (*found["reasons"], *found.get("warnings", ()))),
        Paragraph(method(found)),
        *map(Paragraph, found["cautions"]),
    ]
    if found["directions"]:
        blocks += [
            Caption("Failure loads"),
            loads_table(found),
            Caption("How the blade fails"),
            course_table(found),
        ]
    return Chapter(
        "Plastic analysis of the blade", [*blocks, *(Figure(p.name) for p in collapse_plots(found))]
    )
