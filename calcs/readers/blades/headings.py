"""What designers call the columns of a blade table, and the particulars that they write above it."""

import re
import unicodedata
from dataclasses import dataclass

from calcs.errors import InputError
from calcs.readers import units
from calcs.readers.numbers import is_ambiguous, readings

_NAMES = {
    "radius": "r radius radii rad x radialposition radialstation",
    "chord": "c chord chordlength cord cordlength sectionlength length l",
    "thickness": "t t0 to tmax thickness thick thk",
    "pitch": "p pitch pitchangle phi φ θp thetap",
    "skew": "skew skewback skewangle θs thetas θm cs",
    "leading edge": "distleadedge distancetoleadingedge leadingedge le distle",
    "rake": "rake xr zr xs ig rakeangle generatorlinerake",
    "total rake": "totalrake raketotal it",
    "camber": "f f0 fo fm fmax camber",
}
_QUANTITIES = {name: quantity for quantity, names in _NAMES.items() for name in names.split()}
_ANGLES = {"pitchangle", "phi", "φ", "θp", "thetap", "skewangle", "θs", "thetas", "θm", "rakeangle"}
_OVER = {"d": "D", "dia": "D", "diameter": "D", "r": "R", "radius": "R", "c": "c", "chord": "c"}
_WHOLE = {
    "relativeradius": ("radius", "R"),
    "nondimensionalradius": ("radius", "R"),
    "radiusratio": ("radius", "R"),
    "pitchratio": ("pitch", "D"),
}
_FILLERS = re.compile(r"\b(max|maximum|greatest|section|blade|local|expanded)\b")


@dataclass(frozen=True)
class Heading:
    quantity: str
    over: str | None = None  # "D", "R" or "c" for a ratio
    is_angle: bool = False


def understand(name: str) -> Heading | None:
    """A column's name without its unit: "t0/c", "max_thick", "Pitch angle", "r_R"."""
    text = unicodedata.normalize("NFKC", name[:100]).casefold().replace("ϕ", "φ").replace("⁄", "/")
    words = re.findall(r"[^\W_]+", _FILLERS.sub(" ", text.replace("_", " ")))
    joined = "".join(words)
    if joined in _WHOLE:
        return Heading(*_WHOLE[joined])
    if joined in _QUANTITIES and "/" not in text:
        return Heading(_QUANTITIES[joined], None, joined in _ANGLES)
    if len(words) > 1 and words[-1] in _OVER:
        above = "".join(word for word in words[:-1] if word not in ("over", "to"))
        if quantity := _QUANTITIES.get(above or words[0]):
            return Heading(quantity, _OVER[words[-1]])
        # A name and its symbol: "Chord c/D".
        if len(words) > 2 and (named := _QUANTITIES.get(words[0])) and named == _QUANTITIES.get(words[-2]):
            return Heading(named, _OVER[words[-1]])
    return None


def heading_of(name: str, unit: str | None) -> tuple[Heading | None, str | None]:
    """Also "Chord (c/D)", where what looks like a unit is the symbol. Returns the heading and true unit."""
    heading = understand(name)
    symbol = understand(unit) if unit and not units.kind_of(unit) else None
    if symbol and (heading is None or heading.quantity == symbol.quantity):
        return (symbol if symbol.over else heading or symbol), None
    return heading, unit


@dataclass(frozen=True)
class Particulars:
    diameter_mm: float | None
    hub_diameter_mm: float | None
    blades: int | None
    area_ratio: float | None


_VALUE = (
    r"\s*(?:[(\[](?P<before>\w+)[)\]]|_(?P<suffix>mm|m))?[\s=:;,\"]{1,30}"
    r"(?P<number>\d+(?:[ .,]\d{3})*(?:[.,]\d+)?|\.\d+)(?![\d/])"
    r"[\s;,\"]{0,5}(?P<after>mm|cm|m|in|inch|ft)?(?!\w)"
)
_HUB = r"(?:hub|boss)[ _]?dia(?:m|meter)?\.?"
_DIAMETER = (
    r"(?<![\w/])(?:(?:prop(?:eller)?|model)[ _]?)?"
    r"(?:dia(?:m|meter)?\.?(?:,? D)?|(?-i:D)(?=\s*[=:(\[]|\W+\d[\d.,]* ?m))"
)
_BLADES = r"(?<![\w/])(?:(?:number|no)\.?[ _]?(?:of[ _])?)?blades|(?<![\w/])(?-i:Z)(?=\s*[=:,;\t])"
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
    hubs, blades, areas = stated(_HUB, text), stated(_BLADES, text), stated(_AREA, text)
    return Particulars(
        diameters[0] if diameters else None,
        length(*hubs[0]) if hubs else None,
        next((int(value) for value, _ in blades if value in range(2, 21)), None),
        next((value for value, _ in areas if 0.01 < value < 2), None),
    )
