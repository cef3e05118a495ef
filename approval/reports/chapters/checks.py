"""Every check with its working, part by part, after the values that it draws on."""

from collections import Counter, defaultdict

from approval.reports import wording
from approval.reports.blocks import Block, Bullets, Chapter, Figure, Heading, Symbols, Working
from approval.reports.chapters import loads
from approval.reports.source import ReportSource

FIGURE_AFTER = {"blade.fatigue": "fatigue"}


def chapter(source: ReportSource) -> Chapter:
    parts: dict[str, list[Block]] = {check["part"]: [] for check in source.result["checks"]}
    for key, value in source.result["values"].items():
        if (part := key.partition(".")[0]) not in loads.PARTS:
            parts.setdefault(part, []).append(Working(key, value))
    assessed = {check["part"] for check in source.result["checks"] if check["status"] != "not_applicable"}
    counts = Counter(check["part"] for check in source.result["checks"])
    # The checks of a part that is absent as a whole are listed as one, under the part's name.
    absent = {part for part, count in counts.items() if count > 1} - assessed
    left_out: dict[str, dict[str, None]] = defaultdict(dict)
    for check in source.result["checks"]:
        if check["status"] == "not_applicable":
            title = wording.part_name(check["part"]) if check["part"] in absent else check["title"]
            left_out[" ".join(check["notes"])][title] = None
            continue
        parts[check["part"]].append(Working(check["id"], check, source.accepted.get(check["id"], "")))
        if check["id"] in FIGURE_AFTER:
            parts[check["part"]].append(Figure(FIGURE_AFTER[check["id"]]))

    blocks: list[Block] = []
    for part, workings in parts.items():
        if workings:
            blocks += [Heading(wording.part_name(part)), *workings]
    if left_out:
        reasons = [Symbols(f"{'; '.join(titles)}. {reason}") for reason, titles in left_out.items()]
        blocks += [Heading("Checks that do not apply"), Bullets(reasons)]
    return Chapter("Checks", blocks)
