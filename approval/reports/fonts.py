"""The report's typefaces, and what is said when none of them has a character.

Those named here come with the installation, so that a report looks the same everywhere. Other scripts are
taken from the system's fonts.
"""

import re
import subprocess
from collections.abc import Collection
from importlib.util import find_spec
from pathlib import Path


def _inside(package: str, file: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"The report needs the Python package {package}.", name=package)
    return Path(spec.origin).parent / file


TEXT = _inside("font_source_sans_pro", "files/SourceSansPro-Regular.ttf")
BOLD = _inside("font_source_sans_pro", "files/SourceSansPro-Semibold.ttf")
MONO = _inside("matplotlib", "mpl-data/fonts/ttf/DejaVuSansMono.ttf")
# For what the text face lacks: mathematical signs, Arabic and Hebrew.
WIDE = _inside("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf")
# The family and the weight under which the style sheet knows each.
FACES = {
    TEXT: ("Report Text", 400),
    BOLD: ("Report Text", 600),
    WIDE: ("Report Wide", 400),
    MONO: ("Report Mono", 400),
}
# The first choice among the system's fonts. report.css names it too.
CJK_FAMILY = "Noto Sans CJK JP"
CJK_ADVICE = "On Debian or Ubuntu, the package fonts-noto-cjk has Chinese, Japanese and Korean."
_MOST_LISTED = 12

_CJK = re.compile("[\u1100-\u11ff\u2e80-\ud7ff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\U00020000-\U0003ffff]")
# Control codes, lone surrogates, and the overrides that would reorder the text around them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def needs_cjk(text: str) -> bool:
    return _CJK.search(text) is not None


def system_fonts() -> list[Path]:
    """The system's outline fonts, best first. Fontconfig is asked, because Pango takes its fonts there."""
    line = "%{outline} %{color} %{file}\n"
    found = _ask_fontconfig("fc-match", "--sort", "--format", line, f"{CJK_FAMILY},Noto Sans")
    return [Path(font.removeprefix("True False ")) for font in found if font.startswith("True False ")]


def has_cjk_font() -> bool:
    return bool(_ask_fontconfig("fc-list", ":charset=4e2d 3042 d55c", "file"))  # Han, kana and Hangul


def _ask_fontconfig(*command: str) -> list[str]:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="surrogateescape", timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return done.stdout.splitlines()


def code_point(character: str) -> str:
    """What stands in for a character that cannot be printed. An empty box would lose it."""
    return f"[U+{ord(character):04X}]"


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: code_point(found[0]), text)


def spelt_out(text: str, missing: Collection[str]) -> str:
    return text.translate({ord(character): code_point(character) for character in missing})


def missing_warning(missing: Collection[str]) -> str:
    """Names characters by number only, so that the warning itself can always be printed."""
    listed = ", ".join(code_point(character) for character in sorted(missing)[:_MOST_LISTED])
    if len(missing) > _MOST_LISTED:
        listed += f" and {len(missing) - _MOST_LISTED} more"
    cjk = [needs_cjk(character) for character in missing]
    if all(cjk):
        advice = CJK_ADVICE
    elif any(cjk):
        advice = f"{CJK_ADVICE} The package fonts-noto-core has most other scripts."
    else:
        advice = "On Debian or Ubuntu, the package fonts-noto-core has most scripts."
    return (
        f"No installed font has these characters, so each is printed as its Unicode number: {listed}. "
        f"To print them, install a font that has them on the computer that runs Iceprop. {advice}"
    )
