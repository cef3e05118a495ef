"""HTML to PDF/A with WeasyPrint, which may read the report's own images and fonts and nothing else."""

import contextlib
import gc
import io
import logging
import subprocess
import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache, partial
from types import ModuleType
from typing import Any

from approval import paths
from approval.reports import fonts
from approval.reports.drawn.strips import Drawings, Strips
from approval.reports.plots import draw_plot
from approval.reports.plots.plot import Drawing, Plot

BASE = "file:///report/"  # only a prefix: nothing is read from there
WARNING_PLACE = "<!-- missing characters -->"  # in document.html
NO_PANGO = (
    "A PDF needs the Pango library, which was not found. On Debian or Ubuntu: apt install "
    "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0. On macOS: brew install pango."
)

log = logging.getLogger(__name__)


class ReportUnavailable(Exception):
    """This system cannot make PDFs. The message says what to install."""


@dataclass(frozen=True)
class EmbeddedFile:
    name: str
    description: str
    content: bytes
    relationship: str  # to the PDF, in the terms of PDF/A-3


def load_weasyprint() -> ModuleType:
    try:
        with (
            contextlib.redirect_stdout(io.StringIO()),
            _collector_paused(),
        ):  # It prints a banner, then fails.
            import weasyprint
    except OSError as error:
        raise ReportUnavailable(NO_PANGO) from error
    return weasyprint


def system_warnings() -> list[str]:
    """What reports need and this system lacks, for a service to say when it starts."""
    warnings = [] if _has_pango() else [f"No report or certificate can be made. {NO_PANGO}"]
    if not fonts.has_cjk_font():
        warnings.append(
            "No font for Chinese, Japanese and Korean was found, so reports and plots print such "
            f"characters as Unicode numbers. {fonts.CJK_ADVICE}"
        )
    return warnings


def _has_pango() -> bool:
    """Tried in another process, because this one will fork, and Pango does not survive that."""
    quick_on_linux = "import ctypes; ctypes.CDLL('libpangoft2-1.0.so.0')"
    return any(
        subprocess.run([sys.executable, "-P", "-c", trial], capture_output=True).returncode == 0
        for trial in (quick_on_linux, "import weasyprint")
    )


def typeset(
    html: str,
    images: Mapping[str, bytes],
    files: Sequence[EmbeddedFile],
    made_at: datetime,
    strips: Strips | None = None,
    draw: Callable[[Plot], Drawing] = draw_plot,
) -> bytes:
    """A character that no font has is spelt out, with a warning: PDF/A forbids the empty box."""
    html = fonts.printable(html)
    strips = strips or Strips()
    drawings = cache(partial(strips.drawings, draw))
    missing: set[str] = set()
    with _collector_paused():
        while True:
            pdf, boxes = _attempt(_with_warning(html, missing), images, files, made_at, strips, drawings)
            if missing.issuperset(boxes):
                break
            missing.update(boxes)
    if missing:
        log.warning("The PDF has a warning. %s", fonts.missing_warning(missing))
    return pdf


def _with_warning(html: str, missing: Collection[str]) -> str:
    if not missing:
        return html
    notice = f'<p class="notice warn"><b>Missing characters.</b> {fonts.missing_warning(missing)}</p>'
    return fonts.spelt_out(html, missing).replace(WARNING_PLACE, notice)


def _attempt(
    html: str,
    images: Mapping[str, bytes],
    files: Sequence[EmbeddedFile],
    made_at: datetime,
    strips: Strips,
    drawings: Drawings,
) -> tuple[bytes, str]:
    """The PDF, and the characters that no font has."""
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration

    fetcher = own_assets_only({**images, **{path.name: path.read_bytes() for path in fonts.FACES}})
    font_rules = "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; src: url({path.name}) }}'
        for path, (family, weight) in fonts.FACES.items()
    )
    font_config = FontConfiguration()
    style = weasyprint.CSS(
        string=font_rules + (paths.TEMPLATES / "report/report.css").read_text(encoding="utf-8"),
        base_url=BASE,
        url_fetcher=fetcher,
        font_config=font_config,
    )
    moment = made_at.astimezone(UTC)
    attachments = [
        weasyprint.Attachment(
            string=file.content,
            name=file.name,
            description=file.description,
            relationship=file.relationship,
            created=moment,
            modified=moment,
        )
        for file in files
    ]
    options = {"pdf_variant": "pdf/a-3b", "attachments": attachments}
    page = weasyprint.HTML(string=html, base_url=BASE, url_fetcher=fetcher)
    pages: dict[str, int] = {}
    pictures = strips.pictures(BASE, pages, drawings)
    document = page.render(font_config=font_config, stylesheets=[style], cache=pictures, **options)
    for number, laid_out in enumerate(document.pages, start=1):
        pages.update(dict.fromkeys(laid_out.anchors.keys() - pages.keys(), number))
    pdf = document.write_pdf(**options)
    in_text = "".join(chr(point) for font in document.fonts.values() for point in font.missing)
    return pdf, in_text + "".join(character for _, missing in drawings().values() for character in missing)


def own_assets_only(assets: Mapping[str, bytes]) -> Any:
    """WeasyPrint's own fetcher would follow any address, and leave a gap where one fails."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):
        def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
            return URLFetcherResponse(url, by_address[url])

    by_address = {BASE + name: content for name, content in assets.items()}
    return OwnAssets(fail_on_errors=True)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes a great many objects that all stay alive, so searching them for garbage is wasted."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
