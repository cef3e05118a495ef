"""The kinds of event, events by blade angle, bending moments and groups."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.ringing import blows
from calcs import assess
from calcs.errors import InputError
from calcs.measured import channel, kinds
from calcs.measured.comparison import side_by_side
from tests.calcs.measured.test_analysis import DESIGN, LIST, PEAKS, analyse, codes, in_order, table
from tests.calcs.measured.test_axial import SETTINGS as AXIAL
from tests.support import example

TIME = np.arange(0, 60, 0.004)
# At 150 rpm: one blow, 4 s of blows, and 5 s of a steady load.
THREE_KINDS = 90 * blows(TIME, 5, 1, 5) + 120 * blows(TIME, 20, 40, 10) + 50 * (abs(TIME - 42.5) < 2.5)


@pytest.mark.parametrize("block", [kinds.BLOCK, 333])
def test_events_are_sorted_and_each_has_its_mean_and_peak(block, monkeypatch):
    monkeypatch.setattr(kinds, "BLOCK", block)
    data = table("time (s),torque (kNm),rpm", TIME, 200 + THREE_KINDS, 150 + 0 * TIME)
    result = analyse(data, threshold=0.01, response="none")
    [torque] = result["loads"]
    events = {event["kind"]: event for event in torque["events"]}
    expected = {
        "impact": (90, 180 / np.pi, 0.1),
        "milling": (120, 120 / np.pi, 3.95),
        "blockage": (50, 50, 5),
    }
    for kind, figures in expected.items():
        assert [events[kind][key] for key in ("load", "mean", "duration_s")] == pytest.approx(
            figures, rel=0.045
        )
    assert events["milling"]["revolution_mean"] == pytest.approx(120 / np.pi, rel=0.005)
    assert [(row["id"], row["count"]) for row in torque["kinds"]] == [(kind, 1) for kind in expected]
    rows = {row["id"]: row for row in side_by_side({}, result["unified_model"], result)}
    assert rows["mean_torque"]["greatest"] == events["impact"]["revolution_mean"]
    assert "blockage-doubtful" not in codes(result)


def test_noise_is_no_ripple_and_a_shaft_gauge_is_doubted():
    data = table("time (s),thrust (kN)", TIME, THREE_KINDS + np.random.default_rng(0).normal(0, 6, len(TIME)))
    result = analyse(data, threshold=30)
    assert [event["kind"] for event in result["loads"][0]["events"]] == ["milling", "impact", "blockage"]
    assert "blockage-doubtful" in codes(result)


@pytest.mark.parametrize("blades", [3, 4, 5, 6])
def test_the_rules_overlapping_blows_are_milling_and_a_rough_steady_load_is_not(blades):
    random = np.random.default_rng(blades)
    load = 60 * (abs(TIME - 50) < 3) * (1 + random.normal(0, 0.05, len(TIME)))
    for start, width in ((5, 45), (15, 90), (25, 135)):
        for blow in range(10 * blades):
            angle = (
                6 * 140 * (TIME - start) - 360 * blow / blades
            )  # The shaft is slower than the column says.
            load += 100 * np.sin(np.pi * angle / width) * (abs(angle - width / 2) < width / 2)
    data = table("time (s),torque (kNm),rpm", TIME, load + random.normal(0, 1, len(TIME)), 150 + 0 * TIME)
    result = analyse(data, response="none")
    events = sorted(result["loads"][0]["events"], key=lambda event: event["time_s"])
    assert [event["kind"] for event in events] == ["milling"] * 3 + ["blockage"]
    assert "blockage-doubtful" not in codes(result)


def test_a_blockage_is_doubted_where_noise_could_hide_the_blows():
    data = table("time (s),thrust (kN)", TIME, THREE_KINDS + np.random.default_rng(0).normal(0, 3, len(TIME)))
    assert "blockage-doubtful" in codes(analyse(data, response="none"))


def test_a_model_tests_impact_is_judged_at_full_scale():
    data = table("time (s),torque (Nm)", TIME / 4, THREE_KINDS)  # Its milling lasts 1 s.
    [torque] = analyse(data, model_diameter_m=0.3, model_speed_rpm=600)["loads"]
    assert torque["events"][0]["kind"] == "milling"


def milling_blade(unit="deg", turn=360, start=330):
    """Ten turns a second, with ice over 60°. Every fifth pass misses it."""
    time = np.arange(0, 4, 0.0005)
    angle = 3600 * time + start - 180
    heights = np.where(np.arange(40) % 5, 20.0 + np.arange(40), 0)
    within = (angle - start) % 360
    load = heights[(time * 10 + 1e-9).astype(int)] * np.sin(np.pi * within / 60) * (within < 60)
    load += 5 + np.random.default_rng(5).normal(0, 0.05, len(time))
    header = f"Time (s),Out of plane bending moment (Nm),Blade angle ({unit})"
    return table(header, time, load, angle % turn * (np.pi / 180 if unit == "rad" else 1)), heights[
        heights > 0
    ]


@pytest.mark.parametrize(
    ("unit", "turn", "size"), [("deg", 360, 1000), ("rad", 360, 77), ("°", np.inf, 10**6)]
)
def test_each_pass_of_the_blade_is_an_event_if_it_hits(unit, turn, size, monkeypatch):
    monkeypatch.setattr(channel.Channel.blocks, "__defaults__", (0, None, size))
    data, heights = milling_blade(unit, turn)
    result = analyse(data, contact_from_deg=325, contact_to_deg=35)
    [moment] = result["loads"]
    assert (moment["id"], moment["count"], result["passes"]["count"]) == ("forward_moment", 32, 40)
    assert in_order(moment) == pytest.approx(heights / 1000, rel=0.01)
    assert all(abs((event["blade_angle"] + 180) % 360 - 180) < 4 for event in moment["events"])
    assert result["open_water"]["level"] == pytest.approx(5, abs=0.02)
    assert "outside-contact" not in codes(result)


def test_a_record_that_is_never_clear_of_ice_warns_of_its_threshold():
    data = milling_blade()[0]
    [text] = [each["text"] for each in analyse(data)["warnings"] if each["code"] == "threshold-high"]
    assert "blade angles of contact" in text
    assert "threshold-high" not in codes(analyse(data, contact_from_deg=325, contact_to_deg=35))


@pytest.mark.parametrize("heading", ["Spindle torque (kNm)", "Blade spindle moment (kNm)", "Q_smax (kNm)"])
def test_a_spindle_torque_stands_beside_the_rules_and_not_the_shafts(heading):
    result = analyse(table(heading, PEAKS))
    values = assess(DESIGN, fe=False).to_dict()["values"]
    [row] = [row for row in side_by_side(values, result["unified_model"], result) if row["greatest"]]
    assert (row["id"], row["rule"]) == ("spindle_torque", values["load.spindle_torque"]["value"])


@pytest.mark.parametrize(
    "heading", ["Steering torque (kNm)", "Blade torque (kNm)", "Q_s (Nm)", "Nozzle thrust (kN)"]
)
def test_another_parts_load_is_not_taken_for_the_propellers(heading):
    with pytest.raises(InputError, match="Say whether"):
        analyse(table(f"Event,{heading}", range(len(PEAKS)), PEAKS))
    assert analyse(table(f"{heading},Torque (kNm)", PEAKS, PEAKS))["column"] == "Torque (kNm)"


@pytest.mark.parametrize(
    ("heading", "quantity"),
    [
        ("Blade thrust (kN)", "blade_force"),
        ("Thrust port side (kN)", "thrust"),
        ("Azimuth thruster shaft torque (kNm)", "torque"),
    ],
)
def test_a_heading_shows_whose_load_it_is(heading, quantity):
    assert analyse(table(heading, PEAKS))["quantity"] == quantity


def test_a_peak_outside_the_angles_is_not_lost_without_a_word():
    result = analyse(milling_blade()[0], contact_from_deg=15, contact_to_deg=90, open_water=5, threshold=2)
    assert "outside-contact" in codes(result)


@pytest.mark.parametrize(
    ("settings", "radius"), [({}, DESIGN.blade.root.radius_mm / 1000), ({"gauge_radius_percent": 20}, 0.3)]
)
def test_a_bending_moment_stands_beside_the_rules_force_times_its_arm(settings, radius):
    result = analyse(table("Blade bending moment (kNm)", [*PEAKS, -300]), **settings)
    values = assess(DESIGN, fe=False).to_dict()["values"]
    rows = {row["id"]: row for row in side_by_side(values, result["unified_model"], result)}
    for way, greatest in (("forward", 120), ("backward", 300)):
        rule = values[f"load.{way}_force"]["value"] * (0.75 * 1.5 - radius)
        assert (rows[f"{way}_moment"]["rule"], rows[f"{way}_moment"]["greatest"]) == pytest.approx(
            (rule, greatest)
        )


def test_a_models_moment_scales_with_the_fifth_power():
    [moment] = analyse(
        table("In-plane bending moment (Nm)", PEAKS), model_diameter_m=0.3, model_speed_rpm=209
    )["loads"]
    assert (moment["id"], moment["greatest"]) == ("in_plane_moment", pytest.approx(0.12 * 1.025 * 10**5))


def pod_test():
    """The test matrix of Wang et al. Each group lies exactly on a Gumbel line; turning multiplies by 2.6."""
    line = stats.gumbel_r(10, 2).isf(np.arange(1, 61) / 61)
    rows = [
        np.column_stack([factor * depth / 15 * line, np.resize(angles, 60), np.full(60, depth)])
        for angles, factor in (([180, 150], 1), ([120, 90, 60], 2.6))
        for depth in (15, 35)
    ]
    return table("Blade moment (kNm),Azimuthing angle (deg),DOC (mm)", *np.concatenate(rows).T)


def test_groups_have_their_own_gumbel_fits():
    [moment] = analyse(pod_test(), azimuth_limits="150", method="plot")["loads"]
    found = {(group["azimuth"], group["depth_of_cut"]): group["extremes"] for group in moment["groups"]}
    assert len(found) == 4
    # The paper's equation 7: the reduced variate is 4.6.
    assert found["150° or more", "15 mm"]["load"] == pytest.approx(10 + 2 * 4.6, rel=1e-3)
    assert found["under 150°", "15 mm"]["over_lowest"] == pytest.approx(2.6, rel=1e-3)
    assert found["under 150°", "35 mm"]["over_lowest"] == pytest.approx(2.6 * 35 / 15, rel=1e-3)


@pytest.mark.parametrize(("limit", "splits"), [("150", True), ("135", False)])
def test_a_limit_on_a_tested_angle_is_warned_of(limit, splits):
    angles = np.resize([149.8, 150.1, 120.2, 119.9], len(PEAKS))
    result = analyse(table("thrust (kN),azimuth (deg)", PEAKS, angles), azimuth_limits=limit)
    assert ("limit-splits" in codes(result)) == splits


def test_measured_angles_are_rounded_and_events_without_one_are_named():
    angles = [359, 1, -2, 3, 0.5, 88, 91, np.nan]
    result = analyse(table("thrust (kN),azimuth (deg)", PEAKS, angles))
    groups = [
        (each["azimuth"], each["count"], bool(each["extremes"])) for each in result["loads"][0]["groups"]
    ]
    assert groups == [("about 0°", 5, True), ("about 90°", 2, False)]
    assert {"ungrouped", "small-groups"} <= codes(result)


def test_a_depth_with_units_in_its_cells_is_not_dropped_without_a_word():
    assert "text-column" in codes(analyse(b"Thrust (kN);Depth of cut\n50;15 mm\n70;35 mm\n60;15 mm"))


CONTACT = {"contact_from_deg": 10, "contact_to_deg": 80}
SERIES = table("time (s),torque (kNm),blade angle (deg)", TIME[:99], TIME[:99], 20 + TIME[:99])


@pytest.mark.parametrize(
    ("data", "settings", "place", "words"),
    [
        (LIST, CONTACT, "contact_from_deg", "need a time series"),
        (SERIES, CONTACT, "contact_from_deg", "not its pitch"),
        (milling_blade()[0], {"contact_from_deg": 0, "contact_to_deg": 2}, "contact_from_deg", "wider"),
        (LIST, {"contact_from_deg": 10}, "contact_to_deg", "both angles"),
        (LIST, {"contact_from_deg": 0, "contact_to_deg": 360}, "contact_to_deg", "part of a turn"),
        (LIST, {"azimuth_limits": "150"}, "azimuth_limits", "no column"),
        (LIST, {"depth_of_cut_limits": "12,5"}, "depth_of_cut_limits", "decimal point"),
        (LIST, {"gauge_radius_percent": 30}, "gauge_radius_percent", "bending moment"),
        (table("Shaft bending moment (kNm)", PEAKS), {}, "quantity", "Say whether"),
        (LIST, {"response": "decay"}, "response", "only from a time series"),
        (LIST, {"decay_start_s": 3}, "decay_start_s", "free decay is used"),
        (LIST, {"damping_from": "record"}, "damping_from", "model of the shaft line"),
        (LIST, {"response": "axial", "damping_percent": 5}, "propeller_mass_kg", "needs this"),
        (LIST, {"shaft_mass_kg": 5}, "shaft_mass_kg", "axial model"),
        (SERIES, AXIAL, "damping_percent", "either give"),
        (SERIES, AXIAL | {"damping_percent": 5}, "response", "only to thrust"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_place_and_the_cause(data, settings, place, words):
    with pytest.raises(InputError) as refusal:
        analyse(data, **settings)
    assert (refusal.value.faults[0].place, words in refusal.value.faults[0].message) == (place, True)


@pytest.mark.parametrize("rules", ["fsicr-2010", "fsicr-2017", "fsicr-2021", "ur-i3-2007", "ur-i3-2023"])
def test_a_thrusters_scope_names_the_loads_on_a_turned_pod(rules):
    name = "open-cp-pc4" if rules.startswith("ur") else "ducted-cp-ia-super"
    for azimuthing in (True, False):
        result = assess(example(name, {"installation.azimuthing": azimuthing}), rules=rules, fe=False)
        assert any("2.6 times" in text for text in result.not_assessed) == azimuthing
