"""The stamp of an approved drawing, and the sheet that stands in where a file cannot take it."""

from approval.reports import wording
from approval.reports.body import Body
from approval.reports.document import set_document
from approval.reports.source import Enclosure, ReportSource


def stamp_pdf(source: ReportSource, drawing: Enclosure, fault: str = "") -> bytes:
    """The stamp alone on a page of its size. With a `fault`, a sheet that bears it and explains."""
    issue = source.issue
    assert issue and issue.approves, "only an approval is stamped"
    letter = drawing.revision_letter and f" rev {drawing.revision_letter}"
    context = {
        "kind": "Stamp sheet of a drawing",
        "standing": issue.number,
        "outcome": wording.outcome_of(issue),
        "verified_on": wording.day(issue.verified_at),
        "society": wording.shortened(source.society.name, 70),
        "drawing": drawing,
        "reference": wording.shortened(drawing.number or drawing.file_name, 60) + letter,
        "fault": fault,
    }
    template = "stamp_sheet.html" if fault else "stamp.html"
    return set_document(template, source, Body(source, []), context, embeds=False)
