"""Finds a font for each character of a plot, and spells out those that have none."""

from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from approval.reports import fonts

_OWN = (fonts.TEXT, fonts.WIDE)


def own_families() -> list[str]:
    return [_registered(path).family_name for path in _OWN]


def make_printable(figure: Figure) -> set[str]:
    """Returns the characters that were spelt out for want of a font."""
    # A tick's label is written anew at each drawing, so it must be read and changed through its axis.
    ticks = [
        (axis, [label.get_text() for label in axis.get_majorticklabels()])
        for axes in figure.axes
        for axis in (axes.xaxis, axes.yaxis)
    ]
    texts = figure.findobj(Text)
    characters = set(fonts.printable("".join(text.get_text() for text in texts))) - {"\n"}
    families, missing = _families_for(characters)

    def shown(text: str) -> str:
        return fonts.spelt_out(fonts.printable(text), missing)

    for axis, labels in ticks:
        if (changed := [shown(label) for label in labels]) != labels:
            axis.set_ticks(axis.get_majorticklocs(), changed)
    for text in texts:
        text.set_text(shown(text.get_text()))
        if families:
            text.set_fontfamily([*text.get_fontfamily(), *families])
    return missing


def _families_for(characters: set[str]) -> tuple[list[str], set[str]]:
    """The system's font families that these characters need, and the characters that are left over."""
    for path in _OWN:
        characters = _lacking(_registered(path), characters)
    families = []
    for path in fonts.system_fonts() if characters else []:
        try:
            left = _lacking(FT2Font(str(path)), characters)
            if left != characters:
                families.append(_registered(path).family_name)
        except (OSError, RuntimeError):
            continue  # A font that matplotlib cannot read.
        if not (characters := left):
            break
    return families, characters


def _lacking(face: FT2Font, characters: set[str]) -> set[str]:
    return {character for character in characters if not face.get_char_index(ord(character))}


@cache
def _registered(path: Path) -> FT2Font:
    font_manager.fontManager.addfont(path)
    return FT2Font(str(path))
