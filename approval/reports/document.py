"""The whole report: first page, contents and chapters, with the design and its result embedded."""

import io
import json
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import segno
from django.template import Context, Engine
from django.utils.safestring import mark_safe

from approval import paths
from approval.reports import notation, wording
from approval.reports.blocks import Cell, Code, Facts
from approval.reports.body import Body
from approval.reports.chapters.catalogue import CHAPTERS
from approval.reports.contents import contents_html
from approval.reports.plots import draw_plot
from approval.reports.source import ReportSource
from approval.reports.tables import facts_html
from approval.reports.typesetting import EmbeddedFile, load_weasyprint, typeset
from calcs.editions.registers import OPEN_WATER_RULES
from calcs.result.stored import NOT_MET, StoredResult
from calcs.working.sources import PROVENANCE_MEANINGS

# Characters of a list that the first page has room for. The chapters give each list whole.
ROOM_FOR_SHIPS = 200
ROOM_FOR_UNMET = 250
ROOM_FOR_UNVERIFIED = 700
# What is unverified or not assessed shares this with the serious warnings and the checks that are not met.
SHARED_ROOM = 2000
FRAME_OF_A_WARNING = 250
# A reader opens an embedded file by its ending, so only those of design files are kept.
DESIGN_ENDINGS = (".json", ".yaml", ".yml", ".xlsx", ".csv", ".txt")
NOT_MET_LABELS = {"fail": "Failed", "incomplete": "Incomplete"}


def report_pdf(source: ReportSource) -> bytes:
    load_weasyprint()  # Before the plots, so that a missing library is reported at once.
    chapters = [chapter for make in CHAPTERS if (chapter := make(source))]
    body = Body(source, chapters, drawn_tables=True)
    contents = mark_safe(contents_html(body.contents, body.strips))
    return set_document("report.html", source, body, _first_page(source) | {"contents": contents})


def set_document(
    template: str, source: ReportSource, body: Body, own: dict[str, Any], *, embeds: bool = True
) -> bytes:
    """`own` holds the document's `kind` and `standing`, and whatever else its template shows.

    With `embeds`, the design and its result are embedded.
    """
    images: dict[str, bytes] = {}
    if source.society.logo:
        images["logo.png"] = source.society.logo
    if source.issue and not source.issue.preview:
        images["qr.png"] = _qr_code(source.issue.verification_url)
    files = _embedded_files(source) if embeds else []
    context = own | {
        "source": source,
        "watermark": "DRAFT" if source.issue is None else "PREVIEW" if source.issue.preview else "",
        "result": source.result,
        "short_name": wording.shortened(source.result["name"], 60),
        "body": mark_safe(body.html),
        "files": files,
        "created": source.made_at.isoformat(timespec="seconds"),
    }
    html = _templates().get_template(template).render(Context(context, use_l10n=False, use_tz=False))
    return typeset(html, images, files, source.made_at, body.strips, source.draw or draw_plot)


@cache
def _templates() -> Engine:
    return Engine(dirs=[str(paths.TEMPLATES / "report")])


def _first_page(source: ReportSource) -> dict[str, Any]:
    result, issue = source.result, source.issue
    counts = Counter(check["status"] for check in result["checks"])
    governing = source.check(result["governing"])
    return {
        "kind": _kind(source),
        "facts": mark_safe(facts_html(Facts(_facts(source)))),
        "verdict": wording.verdict(result),
        "counts": ", ".join(
            f"{count} {name.replace('_', ' ')}" for name in wording.WORST_FIRST if (count := counts[name])
        ),
        "unmet": {name: _run_in(titles, ROOM_FOR_UNMET) for name, titles in _unmet(source).items()},
        "governing": governing,
        "governing_margin": governing and wording.margin(governing, ", ", named=True),
        "serious": [
            (mark_safe(notation.prose(warning["text"])), source.accepts(warning["text"]))
            for warning in result["warnings"]
            if warning["level"] == "serious"
        ],
        "covered": "; ".join(text.rstrip(".") for text in result["covered"]),
        **_limits(source),
        "open_water": OPEN_WATER_RULES,
        "standing": issue.number if issue else "DRAFT, not an approval",
        "marks": [(wording.MARKS[name], name, meaning) for name, meaning in PROVENANCE_MEANINGS.items()],
        "outcome": issue and wording.outcome_of(issue),
        "is_annex": _is_annex(source),
        "decided_on": issue and wording.day(issue.decided_at),
        "verified_on": issue and wording.day(issue.verified_at),
    }


def _limits(source: ReportSource) -> dict[str, Any]:
    """The lists of what is unverified and not assessed, cut to keep the first page one page."""
    result = source.result
    room = SHARED_ROOM - sum(
        len(w["text"]) + FRAME_OF_A_WARNING for w in result["warnings"] if w["level"] == "serious"
    )
    room -= sum(len(_run_in(titles, ROOM_FOR_UNMET)) for titles in _unmet(source).values())
    unverified = _run_in(source.unverified, min(ROOM_FOR_UNVERIFIED, room // 3))
    room -= len(unverified)
    groups = wording.not_assessed(result)
    shown: dict[str, str] = {}
    for label, items in groups.items():
        shown[label] = _run_in(items, room // (len(groups) - len(shown)))
        room -= len(shown[label])
    return {"unverified": mark_safe(notation.prose(unverified)), "not_assessed": shown}


def _unmet(source: ReportSource) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for status in NOT_MET:
        for check in source.result["checks"]:
            if check["status"] == status:
                label = NOT_MET_LABELS[status] + ", but accepted" * (check["id"] in source.accepted)
                groups.setdefault(label, []).append(check["title"])
    return groups


def _is_annex(source: ReportSource) -> bool:
    return bool(source.issue and source.case and source.case.enclosures is not None)


def _kind(source: ReportSource) -> str:
    if source.issue is None:
        return "Propeller strength assessment"
    if _is_annex(source):
        letter = "approval" if source.issue.approves else "rejection"
        return f"Calculation report: annex to the letter of {letter}"
    return "Propeller design approval" if source.issue.approves else "Rejection of a propeller design"


def class_text(result: StoredResult) -> str:
    text = result["ice_class"]
    if result["design_ice_class"] != text:
        text += f", with the loads of {result['design_ice_class']}"
    return ", ".join(filter(None, (text, result.get("notation"))))


def _facts(source: ReportSource) -> list[tuple[Cell, Cell]]:
    result, case, propeller = source.result, source.case, source.design.propeller
    shape = (
        f"{propeller.diameter_m:g} m, {propeller.blades} blades, {propeller.pitch_type} pitch, "
        f"{'ducted' if propeller.ducted else 'open'}"
    )
    rows: list[tuple[Cell, Cell | None]] = [
        ("Manufacturer", case.manufacturer if case else None),
        ("Design", f"No. {case.design_id}, revision {case.revision}" if case else None),
        ("Ships", _run_in(case.ships, ROOM_FOR_SHIPS) if case else None),
        ("Propeller", shape),
        ("Ice class", class_text(result)),
        ("Rules", f"{result['edition']} ({result['rules']})"),
        ("Design file", source.file_name),
        ("SHA-256", Code(source.sha256) if source.sha256 else None),
        ("Report made", f"{wording.day(source.made_at)}; calculated by Iceprop {result['engine_version']}"),
    ]
    return [(label, value) for label, value in rows if value]


def _run_in(items: Sequence[str], room: int) -> str:
    shown: list[str] = []
    for item in items:
        room -= len(item) + 2
        if room < 0 and shown:
            shown.append(f"and {len(items) - len(shown)} more, which are listed inside")
            break
        shown.append(item)
    return "; ".join(shown)


def _qr_code(address: str) -> bytes:
    png = io.BytesIO()
    segno.make_qr(address, error="m").save(png, kind="png", scale=12, border=4)
    return png.getvalue()


def _embedded_files(source: ReportSource) -> list[EmbeddedFile]:
    def as_json(data: object, indent: int | None) -> bytes:
        return json.dumps(data, indent=indent, allow_nan=False).encode()

    files = [
        EmbeddedFile(
            "design.json", "The design as it was assessed", as_json(source.design.to_dict(), 1), "Data"
        ),
        EmbeddedFile("result.json", "The result, unrounded", as_json(source.result, None), "Data"),
    ]
    if source.file_bytes:
        ending = PurePosixPath(source.file_name).suffix.lower()
        name = "original" + (ending if ending in DESIGN_ENDINGS else "")
        files.insert(1, EmbeddedFile(name, "The design file, byte for byte", source.file_bytes, "Source"))
    return files
