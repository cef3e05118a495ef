"""Every stated limit is applied to the design, and the whole assessment is asked for the status."""

import json
from functools import cache

import pytest

from calcs import assess, parse_design
from calcs.advice import decisive_inputs
from calcs.advice.decisive import trials
from calcs.advice.decisive.naming import label_of
from calcs.advice.decisive.tracing import keys_behind
from calcs.assessment import steps
from calcs.study import Study
from tests.support import case, example

DESIGNS = {
    "near": lambda: example("open-fp-pc2"),
    "failed": lambda: example("ducted-cp-ia-super", {"pins.diameter_mm": 20}),
    "filled in": lambda: example("ferry-cp-ia-2017", {"propeller.expanded_area_ratio": None}),
}


@cache
def found(name):
    design = parse_design(DESIGNS[name]())
    return design, decisive_inputs(design, fe=False)


def by_key(name):
    return {entry.key: entry for entry in found(name)[1].inputs}


def assert_exact(design, entry, **options):
    def check_with(value, check_id):
        return assess(design.changed({entry.key: value}), **options).check(check_id)

    for limit in entry.limits:
        was_met = limit.status != "fail"
        beyond = check_with(limit.changes_at, limit.check)
        # A doubt about the changed value may withhold a pass, but cannot bring the failure back.
        assert not beyond.met if was_met else beyond.status != "fail", (entry.key, limit)
        if limit.limit is not None:
            assert abs(limit.changes_at - limit.limit) <= max(
                0.01 * abs(entry.value), type(entry.value) is int
            )
            halfway = type(entry.value)((entry.value + limit.limit) / 2)
            for value in {limit.limit, halfway}:
                assert (check_with(value, limit.check).status != "fail") == was_met, (entry.key, value)


@pytest.mark.parametrize("name", DESIGNS)
def test_the_status_changes_just_beyond_each_limit_and_not_before(name):
    design, result = found(name)
    assert len(result.inputs) > 5
    for entry in result.inputs:
        assert_exact(design, entry, fe=False, cache={})
    json.dumps(result.to_dict(), allow_nan=False)


def test_the_root_thickness_may_fall_as_the_beam_formula_says():
    """The stress goes with 1/t², so the root fails at t·√(utilisation)."""
    design, _ = found("filled in")
    least = 168 * assess(design, fe=False).check("blade.root").utilisation ** 0.5
    entry = by_key("filled in")["blade.root.thickness_mm"]
    (limit,) = entry.limits
    assert (entry.label, entry.value, entry.unit) == ("Blade, root section: root thickness", 168, "mm")
    assert limit.changes_at < least <= limit.limit
    assert (limit.check, limit.becomes) == ("blade.root", "fail")


def test_inputs_are_found_through_values_and_filled_in_keys():
    inputs = by_key("filled in")
    assert inputs["propeller.diameter_m"].declared
    assert not inputs["propeller.expanded_area_ratio"].declared
    assert not any(key.startswith("bolts.") and "material" not in key for key in inputs)


def test_a_switch_is_listed_only_where_it_decides():
    inputs = by_key("near")
    assert [limit.changes_at for limit in inputs["installation.icebreaker"].limits] == [True]
    assert [limit.changes_at for limit in inputs["installation.position"].limits] == ["pulling"]
    assert "installation.prime_mover" not in inputs


def test_failures_come_first_and_then_the_least_change():
    failed = [entry.limits[0].status == "fail" for entry in found("failed")[1].inputs]
    assert failed[0]
    assert failed == sorted(failed, reverse=True)
    assert by_key("failed")["pins.diameter_mm"].limits[0].percent > 0
    keys = list(by_key("near"))
    assert keys.index("propeller.diameter_m") < keys.index("blade.root.chord_mm") < keys.index("ice_class")


def test_a_computed_stress_leads_to_its_section_and_costly_trials_are_limited(monkeypatch):
    design, shared = parse_design(case("thin-outer-blade")), {}
    study = steps.run(Study(design, cache=shared), steps.CHECKS)
    keys = [key for key in keys_behind(study, study.checks["blade.static"]) if ".sections." in key]
    assert keys
    assert label_of(design, keys[0]).endswith("R: greatest thickness")
    monkeypatch.setattr(trials, "MOST_COSTLY_TRIALS", 0)
    result = decisive_inputs(design, cache=shared)
    assert set(keys) <= set(result.unexamined)
    assert any("not examined" in note for note in result.notes)


def test_a_shaft_leads_to_the_power_and_then_to_the_inertias_of_its_line():
    design = parse_design(example("shaft-line-fp-pc6"))
    study = Study(design, fe=False)
    study.compares_methods = False
    steps.run(study, steps.CHECKS)
    keys = keys_behind(study, study.checks["shaft_line.gear_1.ice"])
    assert keys["shaft_line.masses.0.inertia_kgm2"] > keys["installation.power_kw"]
