"""What designers call the columns of a blade table, and the particulars that they write above it."""

import re
import unicodedata
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.numbers import is_ambiguous, readings

RATIO = "ratio"  # as a denominator: the heading does not say of what

_NAMES = {
    "radius": "r radius radii rad x radial radialposition radialstation radiallocation radialcoordinate "
    "radialdistance",
    "chord": "c chord chordlength cord cordlength sectionlength length l chd width",
    "thickness": "t t0 to tm tmax thickness thick thk",
    "pitch": "p pitch pitchangle phi φ θp thetap twist twistangle",
    "skew": "skew skewback skewangle θs thetas θm thetam cs",
    "leading edge": "distleadedge distancetoleadingedge distanceleadingedge leadingedge le distle "
    "leadingedgedistance distleaedge",
    "rake": "rake xr zr xs ig rakeangle generatorlinerake generatorrake",
    "total rake": "totalrake raketotal it",
    "camber": "f f0 fo fm fmax camber",
}
_QUANTITIES = {name: quantity for quantity, names in _NAMES.items() for name in names.split()}
_ANGLE = re.compile("angle|twist|^phi$|φ|θ|theta")
_OVER = {"d": "D", "dp": "D", "dia": "D", "diam": "D", "diameter": "D", "r": "R", "radius": "R"}
_OVER |= {"rtip": "R", "c": "c", "chord": "c"}
_USUALLY_OVER = {"radius": "R", "pitch": "D"}
_RATIO_WORDS = re.compile(
    r"\b(ratio|relative|rel|fraction|non ?dim(ensional)?|dimensionless|normali[sz]ed)\b"
)
_FILLERS = re.compile(
    r"\b(max|maximum|greatest|section|sectional|blade|local|expanded|geometric|geometrical|distribution|of)\b"
)
# Without a sign between them: "PoD", "rbyR", "tc". Not "cd", which is the coefficient of drag.
_GLUED = re.compile(r"(?P<above>[rcptf]0?|rake|skew)(?:o|by|over)(?P<below>[dcr])|(?P<pair>tc|fc|pd|rr)")


@dataclass(frozen=True)
class Heading:
    quantity: str
    over: str | None = None  # "D", "R", "c" or `RATIO` for a ratio
    is_angle: bool = False


def understand(name: str) -> Heading | None:
    """A column's name without its unit: "t0/c", "max_thick", "Pitch angle", "r_R", "chordOverD"."""
    written = unicodedata.normalize("NFKC", name[:100]).replace("ϕ", "φ").replace("⁄", "/").replace("_", " ")
    written = re.sub(r"\([rx]\)(?= ?/)|^\w ?=(?=.*/)", "", written)  # "c(r)/D" and "x = r/R"
    return _understood(written) or _understood(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", written))


def _understood(written: str) -> Heading | None:
    text, is_ratio = _RATIO_WORDS.subn(" ", _FILLERS.sub(" ", written.casefold()))
    words = re.findall(r"[^\W_]+", text)
    if len(words) == 1 and (glued := _GLUED.fullmatch(words[0])):
        words, text = list(glued["pair"] or (glued["above"], glued["below"])), "/"
    # "Radius r" is a name with its symbol, but "r_R" and "radius_R" are ratios.
    is_divided = "/" in text or (
        len(words) == 2 and words[1] == "r" and not re.search(r"\w\w r\W*$", written)
    )
    if not is_divided and (quantity := _quantity(words)):
        if is_ratio:
            return Heading(quantity, _USUALLY_OVER.get(quantity, RATIO))
        return Heading(quantity, None, _ANGLE.search("".join(words)) is not None)
    if len(words) > 1 and words[-1] in _OVER:
        above = words[:-1]
        if len(above) > 1 and above[-1] in ("over", "to", "by", "per"):
            above.pop()
        elif _OVER[words[-1]] == "R" and "/" not in text and _quantity(above) == "leading edge":
            return None  # the radius of the nose
        if (quantity := _quantity(above)) and not _ANGLE.search("".join(above)):
            return Heading(quantity, _OVER[words[-1]])
    return None


def _quantity(words: list[str]) -> str | None:
    """From a name, a symbol, or both."""
    if found := _QUANTITIES.get("".join(words)):
        return found
    for cut in range(1, len(words)):
        first, second = (_QUANTITIES.get("".join(part)) for part in (words[:cut], words[cut:]))
        if first and first == second:
            return first
    return None


def heading_of(name: str, unit: str | None) -> tuple[Heading | None, str | None]:
    """Also "Chord (c/D)", where what looks like a unit is the symbol. Returns the heading and true unit."""
    heading = understand(name)
    if (
        heading
        and unit
        and (over := re.fullmatch(r"(%|/) ?(?:of )?(\w+)", unit))
        and over[2].lower() in _OVER
    ):
        return Heading(heading.quantity, _OVER[over[2].lower()]), "%" if over[1] == "%" else None
    if not unit or units.kind_of(unit) in ("length", "angle", "ratio"):
        return heading, unit
    symbol = understand(unit)
    if heading is None and units.kind_of(unit):
        return None, unit
    if symbol and (heading is None or heading.quantity == symbol.quantity):
        return (symbol if symbol.over else heading or symbol), None
    return heading, unit


@dataclass(frozen=True)
class Particulars:
    diameter_mm: float | None
    hub_diameter_mm: float | None
    blades: int | None
    area_ratio: float | None
    blade_counts: tuple[int, ...] = ()  # every number of blades that is mentioned


_VALUE = (
    r"\s*(?:[(\[](?:(?P<before>\w+)|-)[)\]]|_(?P<suffix>mm|m))?[\s=:;,\"]{1,30}"
    r"(?P<number>\d+(?:[ .,]\d{3})*(?:[.,]\d+)?|\.\d+)(?![\d/])"
    r"[\s;,\"]{0,5}(?P<after>mm|cm|m|in|inch|ft)?(?!\w)"
)
_HUB = r"(?:hub|boss)[ _]?dia(?:m|meter)?\.?"
_DIAMETER = (
    r"(?<![\w/])(?:(?:prop(?:eller)?|model)[ _]?)?"
    r"(?:dia(?:m|meter)?\.?(?:,? D)?|(?-i:D)(?=\s*[=:(\[]|\W+\d[\d.,]* ?m))"
)
_BLADES = (
    r"(?<![\w/])(?:(?:number|num|no|nr|n)\.?[ _]?(?:of[ _])?(?:propeller )?blades?|blades"
    r"|blades?[ _]?(?:number|count)|(?-i:Z|Nb|NB)(?=\s*[=:,;\t(\[])|z(?= ?=)|fl(?:ü|ue)gel(?:an)?zahl)"
    r"(?:,? (?-i:Z))?"
)
_COUNT_WORDS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7}
_BLADED = re.compile(
    rf"(?<![\w.,/-])([2-9]|{'|'.join(_COUNT_WORDS)})(?:-blade|[ -]?bladed| blades| blade prop\w*)\b", re.I
)
_SERIES = re.compile(r"(?<![\w.-])B ?([2-7])[-.](?:[3-9][05]|10[05])(?![\w-]|\.\d)")  # Wageningen's B4-70
# What may stand between "number of blades" and its value, beyond that of any other particular.
_LEADER = re.compile(r"(?<=blades)(?: ?\.{2,}| is| -| ?\|)(?= ?\w)", re.I)
_SPELLED = re.compile(rf"(?<=blades[:=] )({'|'.join(_COUNT_WORDS)})\b", re.I)
_AREA = r"ExpArRatio|(?<!\w)(?:EAR|BAR|AE/A[0O])|area[ _]ratio"


def read_particulars(lines: list[str], mark: str | None, place: str) -> Particulars:
    text = "\n".join(line[:500] for line in lines[:200])

    def stated(label: str, within: str) -> list[tuple[float, str | None]]:
        found = []
        for match in re.finditer(f"(?:{label}){_VALUE}", within, re.IGNORECASE):
            values = readings(match["number"])
            unit = match["before"] or match["suffix"] or match["after"]
            if is_ambiguous(values) and unit:
                values = {
                    m: v for m, v in values.items() if 20 <= v * (units.factor(unit, "mm") or 1) <= 15_000
                }
            elif is_ambiguous(values):
                values = {mark or ".": values[mark or "."]}
            found += [(value, unit) for value in list(values.values())[:1]]
        return found

    def length(value: float, unit: str | None) -> float:
        # No propeller measures more than 15 m or less than 15 mm, so the size tells the unit.
        return value * (units.factor(unit or ("mm" if value > 15 else "m"), "mm") or 0)

    diameters = [length(*each) for each in stated(_DIAMETER, re.sub(_HUB, "hub", text, flags=re.IGNORECASE))]
    if diameters and max(diameters) > 1.001 * min(diameters):
        listed = " and ".join(f"{diameter:g} mm" for diameter in diameters[:3])
        raise InputError.at(
            place,
            f"The lines above the table give the diameters {listed}. Keep only the diameter that "
            "belongs to the table.",
        )
    if diameters and not 50 <= diameters[0] <= 15_000:
        raise InputError.at(
            place, f"The diameter above the table is read as {diameters[0]:g} mm. Check its unit."
        )
    counting = _SPELLED.sub(lambda word: str(_COUNT_WORDS[word[0].lower()]), _LEADER.sub(":", text))
    hubs, blades, areas = stated(_HUB, text), stated(_BLADES, counting), stated(_AREA, text)
    counts = [int(value) for value, _ in blades if value in range(2, 21)]
    counts += [_COUNT_WORDS.get(word.lower()) or int(word) for word in _BLADED.findall(text)]
    counts = counts or list(
        map(int, _SERIES.findall(text) if re.search("(?i)wageningen|series", text) else ())
    )
    return Particulars(
        diameters[0] if diameters else None,
        length(*hubs[0]) if hubs else None,
        next(iter(counts), None),
        next((value for value, _ in areas if 0.01 < value < 2), None),
        tuple(dict.fromkeys(counts)),
    )
