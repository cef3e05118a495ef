"""Strengths and notches of every part, against the grade, the kind of material and the defaults."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from calcs.assessment.doubts.comparisons.defaults import above_default
from calcs.assessment.doubts.comparisons.usual import is_within, other_value, outside
from calcs.assessment.doubts.doubt import Doubt, compares
from calcs.checks.hub.bolts import DEFAULT_NOTCH
from calcs.design import Design
from calcs.design.blade import LEAST_SHARE_OF_CURVE, SPECIFIED_CURVE
from calcs.design.grades import GRADES, Grade
from calcs.design.materials import (
    BLADE_ELONGATION,
    BLADE_GRADE,
    ELONGATION_MARGIN,
    FATIGUE_DEFAULT,
    FILLET,
    FILLET_IN_TORSION,
    GRADE_MARGIN,
    MILD_NOTCH,
    SENSITIVITY,
    SLOPE_DEFAULT,
    STRONGEST_MPA,
    USUAL_CHARPY_J,
    USUAL_IRON_CHARPY_J,
    USUAL_STRENGTH,
    USUAL_TOUGHNESS,
    Material,
)
from calcs.editions import EDITIONS
from calcs.errors import InputError
from calcs.fatigue.blade import MATERIAL, PROTECTION, TWO_SLOPES
from calcs.fatigue.parts import STRENGTH_AND_SLOPE
from calcs.loads.blade_failure import is_analysed
from calcs.study import Study

# Fatigue strength in sea water over tensile strength: the best of the built-in grades, rounded up.
BEST_BLADE_RATIO = 0.3
_STRENGTHS = ("yield_mpa", "tensile_mpa")
# A common alloy has about this share of the strength of the strongest of its kind.
_MIDDLING = 2 / 3
_CURVE = "blade.stress_strain_curve"
_PROOF_STRAIN = 0.002
_LEAST_ELONGATION = min(grade.elongation_percent for grade in GRADES.values())


def _material(study: Study, key: str) -> tuple[str, Material, str]:
    """The place of the key's material, that material, and the name of the property."""
    place, _, name = key.rpartition(".")
    return place, study.get(place), name


def _grades_like(material: Material) -> dict[str, Grade]:
    return {name: grade for name, grade in GRADES.items() if grade.kind == material.family}


@compares(BLADE_GRADE)
def _below_grade(study: Study, key: str) -> Iterator[Doubt]:
    place, material, _ = _material(study, key)
    if place == MATERIAL and material.grade:
        grade = GRADES[material.grade]
        low = [
            n for n in _STRENGTHS if not is_within(material.property_value(n) or 0, getattr(grade, n), None)
        ]
        if low:
            named = " and ".join(
                f"{place}.{n} is {getattr(material, n):g} against {getattr(grade, n):g}" for n in low
            )
            text = f"The blade is declared weaker than {material.grade}, which lowers F_ex: {named}"
            yield Doubt(text, _with_curve(study, dict.fromkeys(f"{place}.{name}" for name in low)))


@compares(BLADE_ELONGATION)
def _slow_hardening(study: Study, key: str) -> Iterator[Doubt]:
    place, material, _ = _material(study, key)
    if place != MATERIAL or not is_analysed(study.design):
        return
    grades = [GRADES[material.grade]] if material.grade else _grades_like(material).values()
    usual = max((grade.elongation_percent for grade in grades), default=None)
    if usual and not is_within(study.get(key), None, ELONGATION_MARGIN * usual):
        changes = _with_curve(study, {key: usual})
        # Beside a curve, the elongation matters only if it excuses a weak one.
        if _CURVE in changes or not study.get(_CURVE):
            text = f"{key} is {study.get(key):g}, above the specified minimum of {usual:g}, which lowers F_ex"
            yield Doubt(text, changes)


@compares(SPECIFIED_CURVE)
def _weak_curve(study: Study, key: str) -> Iterator[Doubt]:
    """The first point speaks for the whole curve."""
    if key == f"{_CURVE}.0.stress_mpa" and is_analysed(study.design) and (doubt := weak_curve(study.design)):
        yield doubt


def weak_curve(design: Design) -> Doubt | None:
    """An unknown elongation is taken as the grades' least."""
    if not design.blade.stress_strain_curve:
        return None
    from calcs.blade.plastic.failure import metal_of, specified_metal

    changes = dict[str, float | None]({_CURVE: None})
    tested, specified = metal_of(design.blade), specified_metal(design.blade)
    if specified is None:
        changes[f"{MATERIAL}.elongation_percent"] = _LEAST_ELONGATION
        specified = specified_metal(design.changed(changes).blade)
    assert tested and specified
    end = specified.plastic_strains[-1]
    strains = [_PROOF_STRAIN, end, *(each for each in tested.plastic_strains if _PROOF_STRAIN < each < end)]
    weakest = min(strains, key=lambda strain: tested.stress_at(strain) / specified.stress_at(strain))
    if tested.stress_at(weakest) >= LEAST_SHARE_OF_CURVE * specified.stress_at(weakest):
        return None
    return Doubt(
        f"{_CURVE} is weaker than the blade's material, which lowers F_ex: at a plastic strain of "
        f"{100 * weakest:.1f} % its true stress is {tested.stress_at(weakest):.0f} MPa against "
        f"{specified.stress_at(weakest):.0f} MPa",
        changes,
    )


def _with_curve(study: Study, changes: Mapping[str, float | None]) -> Mapping[str, float | None]:
    """A curve replaces the blade's figures in the analysis, so one as weak as they are must go with them."""
    with suppress(InputError):
        if is_analysed(study.design) and (doubt := weak_curve(study.design.changed(changes))):
            return {**changes, **doubt.changes}
    return changes


@compares(USUAL_STRENGTH)
def _strength(study: Study, key: str) -> Iterator[Doubt]:
    """Both strengths change together, or the yield strength could end up above the tensile strength."""
    place, material, name = _material(study, key)
    value, margin, least = getattr(material, name), GRADE_MARGIN, dict.fromkeys(_STRENGTHS, 0.0)
    if material.grade:
        most, usual = {n: getattr(GRADES[material.grade], n) for n in _STRENGTHS}, f"{material.grade}'s"
    elif place == MATERIAL and (grades := _grades_like(material).values()):
        least, most = ({n: end(getattr(g, n) for g in grades) for n in _STRENGTHS} for end in (min, max))
        usual = f"every built-in {material.family} grade's"
    else:
        most, margin = dict(zip(_STRENGTHS, STRONGEST_MPA[material.family], strict=True)), 1
        usual = f"what is usual for {material.family},"
    declared = {n: getattr(material, n) for n in _STRENGTHS if getattr(material, n)}
    if value > margin * most[name]:
        # A strength far beyond the strongest says nothing of the true one, so a middling alloy is tried.
        share = 1 if place == MATERIAL or material.grade else _MIDDLING
        changes = {f"{place}.{n}": min(each, share * most[n]) for n, each in declared.items()}
        if not material.grade and name == "tensile_mpa" and declared["yield_mpa"] <= most["yield_mpa"]:
            changes = {key: max(share * most[name], declared["yield_mpa"])}
        advice = "give the specified minimum, not a test result"
        yield Doubt(f"{key} is {value:g}, above {usual} {most[name]:g} ({advice})", changes)
    elif value < least[name] / margin:
        changes = {f"{place}.{n}": max(each, least[n]) for n, each in declared.items()}
        changes[key] = min(max(least[name], other_value(value, least[name], most[name])), most[name])
        text = f"{key} is {value:g}, below {usual} {least[name]:g}, which lowers F_ex"
        yield Doubt(text, _with_curve(study, changes))


@compares(USUAL_TOUGHNESS)
def _toughness(study: Study, key: str) -> Iterator[Doubt]:
    family = _material(study, key)[1].family
    least, most = USUAL_IRON_CHARPY_J if family == "nodular-iron" else USUAL_CHARPY_J
    if study.get(key) > most:
        yield from outside(study, key, least, most, "the usual")


@compares(FATIGUE_DEFAULT)
def _fatigue_strength(study: Study, key: str) -> Iterator[Doubt]:
    place, material, name = _material(study, key)
    if place == MATERIAL:
        yield from (_blade_fatigue if material.grade else _blade_fatigue_without_grade)(study, key, material)
        return
    # Nodular iron has no default, and is no better than cast steel.
    ratio, slope = STRENGTH_AND_SLOPE.get(material.family, STRENGTH_AND_SLOPE["cast-steel"])
    tabled = study.edition.hub.steel_fatigue.get(material.grade or "")
    default = tabled.value if tabled else ratio * (material.property_value("tensile_mpa") or 0)
    if name == "fatigue_1e8_mpa":
        default *= 0.1 ** (1 / (material.sn_slope or slope))
    if material.family in STRENGTH_AND_SLOPE:
        yield from above_default(study, key, default)
    else:
        yield from outside(study, key, None, default, "that of a cast steel,")


def _table_15(study: Study, grade: str) -> float:
    table = EDITIONS["ur-i3-2023"].blade_strengths
    assert table is not None
    return table.strength(grade, protected=bool(study.get(PROTECTION)))


def _blade_fatigue(study: Study, key: str, material: Material) -> Iterator[Doubt]:
    grade = material.grade or ""
    at_1e7 = GRADES[grade].fatigue_1e7_mpa
    if key.endswith("1e7_mpa"):
        yield from above_default(study, key, at_1e7, f"{grade}'s strength at 10⁷ cycles,")
    elif not is_within(study.get(key), None, tabled := _table_15(study, grade)):
        yield from above_default(study, key, tabled, f"the figure for {grade} in table 15 of UR I3,")
    elif not study.edition.blade_strengths:
        yield from _within_table_15(study, key, at_1e7)


def _within_table_15(study: Study, key: str, at_1e7: float) -> Iterator[Doubt]:
    """Tests often give more than the extrapolated default, and table 15 bears that out.

    So such a strength is only mentioned, and only if it decides in one of two ways: it spares the blade the
    full calculation, or it may be the figure for 10⁷ cycles.
    """
    declared, check = study.get(key), study.checks["blade.fatigue"]
    default = at_1e7 * 0.1 ** (1 / TWO_SLOPES.slope)
    # The safety factor is in proportion to the strength.
    factor = (check.safety_factor or 0) * default / declared
    decides = check.met and declared > default and 0 < factor < (check.required or 0)
    if decides and (check.status == "exempt" or declared >= at_1e7):
        text = (
            f"{key} is {declared:g}, which table 15 of UR I3 supports, but with the default {default:.0f} "
            f"the blade's safety factor in fatigue would be {factor:.2f} against {check.required:g}"
        )
        yield Doubt(text, {})


def _blade_fatigue_without_grade(study: Study, key: str, material: Material) -> Iterator[Doubt]:
    limit, name = (
        BEST_BLADE_RATIO * (material.tensile_mpa or 0),
        f"{BEST_BLADE_RATIO} of the tensile strength,",
    )
    alike = [
        grade.fatigue_1e7_mpa if key.endswith("1e7_mpa") else _table_15(study, each)
        for each, grade in _grades_like(material).items()
    ]
    if alike and max(alike) < limit:
        limit, name = max(alike), f"every built-in {material.family} grade's"
    return outside(study, key, None, limit, name)


@compares(SLOPE_DEFAULT)
def _slope(study: Study, key: str) -> Iterator[Doubt]:
    place, material, _ = _material(study, key)
    declared = study.get(key)
    if place == MATERIAL:
        if declared < TWO_SLOPES.slope:
            yield Doubt(
                f"{key} is {declared:g}, below the rule's steepest curve, {TWO_SLOPES.slope}", {key: None}
            )
    # A flatter curve raises the strength at the many small loads, a steeper one at the few great ones.
    elif (default := STRENGTH_AND_SLOPE.get(material.family)) and declared != default[1]:
        yield Doubt(f"{key} is {declared:g}, not the default {default[1]}", {key: None})


@compares(MILD_NOTCH)
def _notch(study: Study, key: str) -> Iterator[Doubt]:
    place, _, name = key.rpartition(".")
    if place.endswith("bolts.notch"):
        notch, usual = study.get(place), {symbol: value for symbol, value, _, _ in DEFAULT_NOTCH}
        declared = 1 + notch.sensitivity * (notch.stress_concentration - 1)
        if declared < (default := 1 + usual["q"] * (usual["K_t"] - 1)):
            text = f"{place} gives a notch factor of {declared:.2f}, below the default {default:.2f}"
            yield Doubt(text, {place: None})
        return
    fillet = FILLET_IN_TORSION if place.startswith("shaft_line.") else FILLET
    least, ordinary = SENSITIVITY if name == "sensitivity" else fillet
    if (value := study.get(key)) < least:
        yield Doubt(
            f"{key} is {value:g}, below the usual {least:g} (an ordinary one is {ordinary:g})",
            {key: ordinary},
        )
