"""How the checks use declared and computed stresses, and what the sections fill in or contradict."""

import numpy as np
import pytest
from pytest import approx

from calcs import assess
from calcs.blade.fields import BladeFields
from tests.calcs.designs import DUCTED, POLAR_CP, codes, point, step
from tests.support import EXPECTED, example

DECLARED = "blade.declared_stresses"
CALCULIX = {case: found["peak_mpa"] for case, found in EXPECTED[DUCTED]["calculix"].items()}
SHARED = {}


def assessed(changes=None, name=DUCTED, **options):
    return assess(example(name, changes), cache=SHARED, **options)


def declaring(share):
    ours = assessed().values
    static = {case: share * ours[f"blade.fe.case_{case}.stress"].value for case in CALCULIX}
    return assessed({f"{DECLARED}.static_mpa": static})


def serious(result):
    return {warning.code for warning in result.warnings if warning.level == "serious"}


def notes(result, check):
    return " ".join(result.check(check).notes)


def thinned(share, radii=slice(None)):
    sections = example(DUCTED)["blade"]["sections"]
    for section in sections[radii]:
        section["thickness_mm"] *= share
    return {"blade.sections": sections}


def test_with_nothing_declared_ours_decide():
    result = assessed({DECLARED: None})
    assert result.verdict == "pass"
    assert step(result.check("blade.static"), "σ_st") == approx(max(CALCULIX.values()), rel=0.05)
    assert "computed stress of load case 1 governs. No stress is declared" in notes(result, "blade.static")
    assert assessed({DECLARED: None}, fe=False).check("blade.static").status == "incomplete"


def test_a_higher_declared_stress_governs():
    result = declaring(1.1)
    ours = result.values["blade.fe.case_1.stress"].value
    assert step(result.check("blade.static"), "σ_st") == approx(1.1 * ours)
    assert "declared stress of load case 1 governs" in notes(result, "blade.static")
    assert declaring(3).check("blade.static").status == "fail"


@pytest.mark.parametrize(("share", "warnings"), [(0.86, set()), (0.84, {"declared-stress-low"})])
def test_a_lower_declared_stress_gives_way_and_beyond_15_percent_is_flagged(share, warnings):
    result = declaring(share)
    assert step(result.check("blade.static"), "σ_st") == result.values["blade.fe.case_1.stress"].value
    assert "computed stress of load case 1 governs" in notes(result, "blade.static")
    assert serious(result) == warnings


def test_a_thin_blade_cannot_pass_on_what_is_declared():
    thin = thinned(0.6, slice(3, None))
    trusting, verified = assessed(thin, fe=False), assessed(thin)
    for check in ("blade.static", "blade.fatigue"):
        assert (trusting.check(check).status, verified.check(check).status) == ("pass", "fail")
    assert serious(verified) >= {"declared-stress-low", "declared-fatigue-stress-low"}
    assert "(computed)" in notes(verified, "blade.fatigue")


def test_a_worse_declared_fatigue_point_governs():
    result = assessed(point(400, -400))
    assert step(result.check("blade.fatigue"), "σ_a") == 400
    assert "the point (declared)" in notes(result, "blade.fatigue")
    assert not serious(result)


@pytest.mark.parametrize(
    ("name", "options"), [(DUCTED, {}), (POLAR_CP, {}), (POLAR_CP, {"rules": "ur-i3-2023"})]
)
def test_the_fatigue_map_and_the_check_agree_at_the_worst_point(name, options):
    result = assessed(name=name, **options)
    fields, rows = BladeFields.unpack(result.artifacts), result.check("blade.fatigue").tables[0].rows
    computed = [row for row in rows if "(computed)" in row[0]]
    assert len(computed) == (1 if name == DUCTED else 2)
    assert fields.fatigue[:, fields.mesh.judged].min() == approx(min(row[2] for row in computed), rel=1e-5)
    # The examples declare the amplitudes that CalculiX found.
    declared = max(row[1] for row in rows if "(declared)" in row[0])
    assert max(row[1] for row in computed) == approx(declared, rel=0.05)


def test_the_root_zone_is_shown_but_not_judged():
    result = assessed({DECLARED: None} | thinned(0.5, slice(0, 1)))
    cases = result.details["blade_model"]["cases"]
    assert all(case["root_zone_mpa"] > case["peak_mpa"] for case in cases)
    assert step(result.check("blade.static"), "σ_st") == max(case["peak_mpa"] for case in cases)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (thinned(0.02, slice(9, 10)), "R the section is almost zero in size"),
        (
            {"blade.sections": example(DUCTED)["blade"]["sections"][:6]},
            "R the sections end without reaching the tip",
        ),
        (
            {"blade.profile.thickness": [1] * 6 + [0] + [1] * 6},
            "R the face and the back meet inside the section",
        ),
        ({"blade.profile": None}, "R the section has no shape"),
    ],
)
def test_a_blade_that_cannot_be_meshed_is_incomplete_with_radius_and_reason(changes, message):
    result = assessed(changes)
    radius = result.details["blade_not_meshed"]["relative_radius"]
    for check in ("blade.static", "blade.fatigue"):
        assert result.check(check).status == "incomplete"
        assert f"at {radius:.3g}{message}" in notes(result, check)
    too_high = assessed(changes | {f"{DECLARED}.static_mpa.1": 900})
    assert too_high.check("blade.static").status == "fail"


def test_a_groove_between_the_mesh_lines_cannot_pass_unseen():
    sections = example(DUCTED)["blade"]["sections"]
    index, at = next((i, s) for i, s in enumerate(sections) if s["relative_radius"] == 0.7)
    groove = [at | {"relative_radius": 0.702, "thickness_mm": 20}, at | {"relative_radius": 0.704}]
    result = assessed({"blade.sections": [*sections[: index + 1], *groove, *sections[index + 1 :]]})
    assert "fe-not-converged" in codes(result)
    assert result.check("blade.static").status == "incomplete"
    assert result.details["blade_model"]["divisions"][1] == 36


def test_without_sections_declared_stresses_are_marked_as_unverified():
    assert "stresses-not-verified" in codes(assessed({"blade.sections": None}))


def test_the_sections_fill_in_what_the_file_leaves_out():
    keys = (
        "propeller.expanded_area_ratio",
        "propeller.pitch_07_m",
        "blade.mass_kg",
        "blade.gravity_radius_mm",
    )
    full, filled = assessed(fe=False), assessed(dict.fromkeys(keys), fe=False)
    assert filled.verdict == "pass"
    for value in ("load.backward_force", "load.forward_force"):
        assert filled.values[value].value == approx(full.values[value].value, rel=0.01)
    assert "taken from the sections" in " ".join(filled.values["load.backward_force"].assumptions)
    assert np.isfinite([check.safety_factor for check in filled.checks if check.part == "bolts"]).all()


@pytest.mark.parametrize(
    ("key", "code"),
    [
        ("propeller.expanded_area_ratio", "area-ratio-mismatch"),
        ("propeller.pitch_07_m", "pitch-mismatch"),
        ("blade.root.thickness_mm", "root-mismatch"),
        ("blade.mass_kg", "mass-mismatch"),
    ],
)
def test_the_sections_contradict_the_file(key, code):
    value = example(DUCTED)
    for part in key.split("."):
        value = value[part]
    assert codes(assessed({key: 0.7 * value}, fe=False)) - codes(assessed(fe=False)) == {code}
