"""Which Windows code page a file is in, judged from its few words outside ASCII.

General detectors need running text, and these files hold a name or two among numbers. So each code page is
asked how likely its users were to write those very characters, and the likeliest wins.
"""

import math
import re
import unicodedata
from collections.abc import Callable

_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\x7e\x80-\xff]*")
_WORDS_JUDGED = 200
_UNLIKELY = 1e-7
_SIGNS_OF_TABLES = "°℃±×θφ（）"  # two bytes each in the East Asian code pages
_SIGNS = "°µ²³±·×–—‘’“”«»№€©®…\xa0"


def _western(word: str, index: int) -> float:
    letter, before = word[index], word[max(index - 2, 0) : index]
    if letter in _SIGNS:
        return 0.02 if before[-1:].isascii() else 0.001
    if not letter.isalpha():
        return 1e-5
    chance = 0.08 if letter.lower() in "äöåøæéü" else 0.01
    if len(before) == 2 and not any(map(str.isascii, before)):
        chance *= 0.02
    return chance * _case_change(word, index)


def _cyrillic(word: str, index: int) -> float:
    letter = word[index]
    if letter in _SIGNS:
        return 0.005 if word[max(index - 1, 0) : index].isascii() else 0.0005
    if not letter.isalpha():
        return 1e-5
    small = letter.lower()
    chance = 0.06 if small in "оеаинтсрвл" else 0.015 if small in "кмдпуяыьгзбчйхжшюцщэфёі" else 0.0005
    if any(other.isascii() and other.isalpha() for other in word[max(index - 1, 0) : index + 2]):
        chance *= 0.005
    return chance * _case_change(word, index)


def _case_change(word: str, index: int) -> float:
    before, letter = word[max(index - 2, 0) : index], word[index]
    if letter.isupper():
        return 0.01 if before[-1:].islower() else 0.5
    return 0.01 if len(before) == 2 and before.isalpha() and before.isupper() else 1


def _double_byte(page: str, bands: dict[range, float], low_trail: float) -> Callable[[str, int], float]:
    """Each standard puts its everyday characters in one band of lead bytes."""

    def chance(word: str, index: int) -> float:
        if word[index] in _SIGNS_OF_TABLES and word[max(index - 1, 0) : index].isascii():
            return 0.002
        code = word[index].encode(page, errors="replace")
        if len(code) == 1:
            return 1e-4 if "ｦ" <= word[index] <= "ﾟ" else _UNLIKELY
        usual = next((share for leads, share in bands.items() if code[0] in leads), 2e-6)
        if "가" <= word[index] <= "힣":
            usual *= _syllable_weight(word[index])
        return usual * (low_trail if code[1] < 0xA1 else 1)

    return chance


def _syllable_weight(syllable: str) -> float:
    """Real Korean prefers plain consonants and vowels; Chinese misread as Korean does not."""
    first, vowel, *last = list(unicodedata.normalize("NFD", syllable))
    weight = 0.2 if first in "ᄁᄄᄈᄊᄍ" else 1.2
    weight *= 1.4 if vowel in "ᅡᅥᅩᅮᅳᅵᅢᅦᅧ" else 0.4
    return weight * (3 if not last else 1.2 if last[0] in "ᆨᆫᆯᆷᆼ" else 0.15)


_JAPANESE = {range(0x81, 0x82): 2e-4, range(0x82, 0x84): 3e-3, range(0x88, 0x99): 2e-4}
_CHINESE = {range(0xA1, 0xA4): 1e-4, range(0xB0, 0xD8): 2.5e-4, range(0xD8, 0xF8): 4e-6}
_KOREAN = {range(0xA1, 0xA4): 5e-5, range(0xB0, 0xC9): 4e-4}

CODE_PAGES: dict[str, tuple[str, Callable[[str, int], float]]] = {
    "cp1252": ("Windows-1252 (Western and Nordic)", _western),
    "cp1251": ("Windows-1251 (Cyrillic)", _cyrillic),
    "gbk": ("Windows-936 (Chinese)", _double_byte("gbk", _CHINESE, 0.01)),
    "cp932": ("Windows-932 (Japanese)", _double_byte("cp932", _JAPANESE, 1)),
    "cp949": ("Windows-949 (Korean)", _double_byte("cp949", _KOREAN, 0.002)),
}


def likeliest_code_page(data: bytes) -> str | None:
    """None when no code page can decode the data."""
    words = [match[0] for match, _ in zip(_WORD.finditer(data), range(_WORDS_JUDGED), strict=False)]
    scores = {}
    for page, (_, chance) in CODE_PAGES.items():
        try:
            data.decode(page)
        except UnicodeDecodeError:
            continue
        scores[page] = sum(
            math.log(chance(word, index))
            for word in (raw[:80].decode(page, errors="ignore") for raw in words)
            for index, letter in enumerate(word)
            if not letter.isascii()
        )
    return max(scores, key=scores.__getitem__, default=None)
