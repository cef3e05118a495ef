"""Files made on request: the empty design workbook, a revision in each format, and the comments."""

from functools import cache

from django.http import FileResponse

from approval.models import Design, Revision
from approval.web.responses.downloads import download_bytes
from approval.workflow.comments import threads
from calcs.readers.export import FORMATS
from calcs.readers.spreadsheet import XLSX_TYPE, write_xlsx


@cache
def _template() -> bytes:
    return FORMATS["xlsx"].write({})


def template_workbook() -> FileResponse:
    return download_bytes(_template(), "iceprop-design.xlsx", XLSX_TYPE)


def exported(revision: Revision, suffix: str) -> FileResponse:
    chosen = FORMATS[suffix]
    name = f"design-{revision.design_id}-revision-{revision.number}.{suffix}"
    return download_bytes(chosen.write(revision.data), name, chosen.content_type)


def comments_workbook(design: Design) -> FileResponse:
    """Without internal notes even for a surveyor, who may well pass the file on."""
    comments: list[list[object]] = [
        [
            "No.",
            "Kind",
            "Status",
            "Revision",
            "About",
            "Comment",
            "By",
            "Raised (UTC)",
            "Files",
            "Closed by",
            "Closed (UTC)",
        ]
    ]
    replies: list[list[object]] = [["Comment", "Reply", "By", "Time (UTC)", "Files"]]
    for comment in threads(design):
        comments.append(
            [
                comment.number,
                comment.kind,
                comment.status,
                comment.revision.number,
                comment.anchor_label,
                comment.text,
                str(comment.author),
                comment.created_at,
                "\n".join(file.filename for file in comment.own_files),
                str(comment.closed_by or ""),
                comment.closed_at,
            ]
        )
        for reply in comment.replies.all():
            files = "\n".join(file.filename for file in reply.files.all())
            replies.append([comment.number, reply.text, str(reply.author), reply.created_at, files])
    workbook = write_xlsx({"Comments": comments, "Replies": replies})
    return download_bytes(workbook, f"design-{design.pk}-comments.xlsx", XLSX_TYPE)
