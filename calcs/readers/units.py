"""Units as they are spelled in headers, and the factors between them."""

import math
import re
import unicodedata

_INCH, _POUND, _GRAVITY = 0.0254, 0.45359237, 9.80665
_LBF = _POUND * _GRAVITY


def _spelled(sizes: dict[str, float]) -> dict[str, float]:
    return {name: size for names, size in sizes.items() for name in names.split()}


_LENGTH = _spelled(
    {
        "m metre metres meter meters м": 1,
        "cm": 0.01,
        "mm millimetre millimetres millimeter millimeters мм": 1e-3,
        "μm um micron": 1e-6,
        "in inch inches": _INCH,
        "ft feet foot": 12 * _INCH,
    }
)
_FORCE = _spelled(
    {
        "millin": 1e-3,
        "n newton newtons": 1,
        "kn кн kilonewton kilonewtons": 1e3,
        "megan": 1e6,
        "kgf kp": _GRAVITY,
        "tf": 1e3 * _GRAVITY,
        "lbf lb lbs pounds": _LBF,
        "kip kips": 1e3 * _LBF,
    }
)
_TORQUE = {
    force + arm: _FORCE[force] * _LENGTH[arm] for force in _FORCE for arm in ("m", "cm", "mm", "in", "ft")
} | {arm + force: _LBF * _LENGTH[arm] for force in ("lbf", "lb") for arm in ("in", "ft")}
_TORQUE |= _spelled({"newtonmeter newtonmeters newtonmetre newtonmetres": 1})
_ANGLE = _spelled({"rad radian radians": 1, "deg degs degree degrees ° град 度": math.pi / 180})

# Sizes in SI. A spelling may stand in two kinds (kn, ms): the unit that is asked for decides.
KINDS: dict[str, dict[str, float]] = {
    "length": _LENGTH,
    "angle": _ANGLE,
    "force": _FORCE,
    "time": _spelled(
        {"s sec second seconds": 1, "ms msec": 1e-3, "μs us": 1e-6, "min": 60, "h hr hours": 3600}
    ),
    "torque": _TORQUE,
    "stress": _spelled(
        {
            "pa n/m2": 1,
            "kpa kn/m2": 1e3,
            "bar": 1e5,
            "mpa n/mm2 megan/m2 мпа": 1e6,
            "gpa kn/mm2": 1e9,
            "kgf/mm2": 1e6 * _GRAVITY,
            "psi lbf/in2": _LBF / _INCH**2,
            "ksi": 1e3 * _LBF / _INCH**2,
        }
    ),
    "rate": _spelled(
        {
            "hz 1/s rps rev/s r/s": 1,
            "khz": 1e3,
            "rpm 1/min rev/min r/min cpm": 1 / 60,
            "rad/s": 1 / math.tau,
        }
    ),
    "speed": _spelled({"m/s ms": 1, "km/h kmh": 1 / 3.6, "kn kt kts knot knots": 1852 / 3600}),
    "power": _spelled({"w": 1, "kw": 1e3, "mw": 1e6}),
    "energy": _spelled({"j": 1, "kj": 1e3}),
    "mass": _spelled({"kg": 1, "g": 1e-3, "t tonne tonnes": 1e3, "lb lbm": _POUND}),
    "inertia": _spelled(
        {
            "kgm2": 1,
            "kgcm2": 1e-4,
            "kgmm2": 1e-6,
            "tm2": 1e3,
            "lbin2 lbmin2": _POUND * _INCH**2,
            "lbft2 lbmft2": _POUND * (12 * _INCH) ** 2,
        }
    )
    | {f"{name}s2": size for name, size in _TORQUE.items()},
    "stiffness": {
        f"{name}/{angle}": size / _ANGLE[angle] for name, size in _TORQUE.items() for angle in ("rad", "deg")
    },
    "damping": {f"{name}s{per}": size for name, size in _TORQUE.items() for per in ("/rad", "")},
    "ratio": {"": 1, "1": 1, "%": 0.01, "percent": 0.01},
}

_BRACKETED = re.compile(r"(?P<name>.*?)[\s_]*[(\[{](?P<unit>[^()\[\]{}]*)[)\]}]\s*", re.DOTALL)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_LONGEST_HEADING = 200


def _key(unit: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[º˚⁰。]", "°", unit)).strip()
    # Only the letter case tells a model basin's mN from a ship's MN; "mn" is left unknown.
    text = re.sub("^MN", "megan", re.sub("^mN", "millin", text)).lower()
    return re.sub(r"[\s_·⋅*^.\-–—()\[\]{}]", "", re.sub(r"[\s_]per[\s_]", "/", text))


def kind_of(unit: str) -> str | None:
    key = _key(unit)
    return next((kind for kind, sizes in KINDS.items() if key in sizes), None)


def factor(unit: str, to: str) -> float | None:
    """What a value in `unit` is multiplied by to be in `to`. None where they measure different things."""
    source, target = _key(unit), _key(to)
    for sizes in KINDS.values():
        if target in sizes:
            return sizes[source] / sizes[target] if source in sizes else None
    return 1.0 if source == target else None


def split_unit(heading: str) -> tuple[str, str | None]:
    """A heading's name and unit: "Chord (mm)", "chord [mm]", "chord_mm", "Chord, mm", "c/mm"."""
    heading = heading.strip()[:_LONGEST_HEADING].translate(_WIDE_BRACKETS)
    if (match := _BRACKETED.fullmatch(heading)) and match["name"]:
        unit = re.sub(r"^in\s+(?=mm|m$|deg)", "", match["unit"].strip())
        return match["name"], unit if _key(unit) else None
    if len(heading) > 1 and heading[-1] in "%°":
        return re.sub(r"(?:[\s_]in)?[\s_,/]*$", "", heading[:-1]), heading[-1]
    for gap in re.finditer(r"[\s_,/]+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        if name and _key(unit) not in ("", "1") and kind_of(unit):
            return re.sub(r"[\s_]in$", "", name, flags=re.IGNORECASE), unit
    return heading, None
