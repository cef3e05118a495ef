import json
from io import BytesIO

import numpy as np
import pytest
from scipy import signal

from calcs.design import parse_design
from calcs.errors import InputError
from calcs.measured import channel
from calcs.measured.analysis import analyse_record
from calcs.measured.channel import Signal
from calcs.measured.events import find_events
from calcs.measured.settings import RecordSettings, parse_block
from calcs.readers.spreadsheet import write_xlsx
from tests.support import example

DESIGN = parse_design(example("ducted-cp-ia-super"))  # 3 m, 209 rpm
TIME = np.arange(0, 60, 0.01)
PEAKS = [40.0, 95, 60, 120, 75, 52, 83, 66]
ICE = sum(peak * np.exp(-(((TIME - 5 - 7 * i) / 0.1) ** 2)) for i, peak in enumerate(PEAKS))
NOISE = np.random.default_rng(0).normal(0, 0.3, len(TIME))


def table(header, *columns):
    rows = (
        ",".join(f"{value:.4f}" for value in row).replace("nan", "") for row in zip(*columns, strict=True)
    )
    return "\n".join([header, *rows]).encode()


def analyse(data, **settings):
    settings = parse_block(RecordSettings, {"fit": "gumbel", **settings})
    return json.loads(
        json.dumps(analyse_record(BytesIO(data), "trial.csv", DESIGN, settings), allow_nan=False)
    )


def in_order(load):
    return [event["load"] for event in sorted(load["events"], key=lambda event: event["time_s"] or 0)]


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_events_are_found_above_a_drifting_open_water_load():
    result = analyse(
        table("Time (ms),Shaft torque (Nm)", TIME * 1000, 1000 * (160 + TIME / 30 + ICE + NOISE))
    )
    [torque] = result["loads"]
    assert in_order(torque) == pytest.approx(PEAKS, abs=1.5)
    assert torque["events"][0]["time_s"] == pytest.approx(26, abs=0.02)
    assert (result["kind"], result["unit"], result["open_water"]["source"]) == ("series", "kNm", "estimated")
    assert result["hours"] == pytest.approx(1 / 60)
    assert [row["events"] for row in torque["extremes"]["long_term"]] == pytest.approx([4.8e5, 4.8e6, 1.2e7])
    assert {"small-sample", "long-extrapolation", "not-deconvolved"} <= codes(result)


def test_open_water_from_a_column_or_given_and_a_threshold():
    level = 100 + 50 * (TIME > 30)
    by_column = analyse(table("t (s),torque (kNm),open water torque (Nm)", TIME, level + ICE, level * 1000))
    assert in_order(by_column["loads"][0]) == pytest.approx(PEAKS)
    given = analyse(table("torque_knm", 100 + ICE), sample_rate_hz=100, open_water=100, threshold=80)
    assert in_order(given["loads"][0]) == pytest.approx([95, 120, 83])


def test_thrust_has_two_directions():
    forward, backward = analyse(table("time_s,thrust_kn", TIME, 300 + ICE - 2 * np.roll(ICE, 200)))["loads"]
    assert (forward["id"], backward["id"]) == ("forward_thrust", "backward_thrust")
    assert (forward["greatest"], backward["greatest"]) == pytest.approx((120, 240))
    [listed] = analyse(table("Backward thrust (kN)", PEAKS))["loads"]
    assert listed["id"] == "backward_thrust"


@pytest.mark.parametrize("size", [7, 1000])
def test_separation_holds_across_blocks(size, monkeypatch):
    monkeypatch.setattr(channel.Channel.blocks, "__defaults__", (0, None, size))
    values = np.zeros(100)
    values[[5, 12, 20, 31, 60, 61]] = 3, 9, 4, 5, 7, 1
    events = find_events(Signal.of(values, 10), 2, 1.0)
    assert (events.first.tolist(), events.at.tolist(), events.peaks.tolist()) == (
        [5, 31, 60],
        [12, 31, 60],
        [9, 5, 7],
    )


def test_gaps_holes_and_uneven_steps_are_named():
    time = TIME + np.random.default_rng(1).uniform(-0.002, 0.002, len(TIME)) + 600 * (TIME > 30)
    load = 100 + ICE
    load[100] = np.nan
    result = analyse(table("time (s),torque (kNm)", time, load))
    assert {"gaps", "uneven-sampling", "empty-cells"} <= codes(result)
    assert "line 102" in json.dumps(result["warnings"])
    assert result["hours"] == pytest.approx(1 / 60, rel=1e-3)
    assert in_order(result["loads"][0]) == pytest.approx(PEAKS, rel=0.01)
    assert max(event["time_s"] for event in result["loads"][0]["events"]) == pytest.approx(654, abs=0.02)


def test_a_saturated_gauge_is_named():
    assert "clipped" in codes(analyse(table("time (s),torque (kNm)", TIME, np.minimum(ICE + NOISE, 70))))


def test_deconvolution_gives_both_signals_their_spectra_and_the_ratio_of_peaks():
    omega = 2 * np.pi * 4.2
    shaft = signal.lsim(([omega**2], [1, 0.16 * omega, omega**2]), ICE, TIME)[1]
    data = table("time (s),torque (kNm)", TIME, 150 + shaft + NOISE)
    result = analyse(data, frequency_hz=4.2, damping_percent=8)
    [torque] = result["loads"]
    assert in_order(torque) == pytest.approx(PEAKS, rel=0.05)
    assert torque["peak_ratio"]["of_greatest"] == pytest.approx(120 / shaft.max(), rel=0.03)
    assert set(result["traces"]["greatest"]) == {"measured", "propeller"}
    spectra = result["traces"]["spectra"]
    resonance = np.argmin(np.abs(np.array(spectra["frequency_hz"]) - 4.2))
    assert spectra["shaft"][resonance] > 3 * spectra["propeller"][resonance]


def test_a_list_of_peaks_needs_its_hours_for_long_term_loads():
    data = write_xlsx({"Peaks": [["Event", "Torque (kNm)"], *enumerate(PEAKS, 1)]})
    assert "no-duration" in codes(analyse(data))
    [torque] = analyse(data, duration_hours=4, life_hours=500)["loads"]
    assert [row["events"] for row in torque["extremes"]["long_term"]] == [2000, 20_000, 1000]
    assert len(torque["extremes"]["other_fits"]) == 3


def test_listed_peaks_closer_than_the_separation_are_one_event():
    result = analyse(table("time (s),torque (kNm)", [0, 0.2, 50, 90, 200], [5, 9, 7, 3, 4]))
    assert in_order(result["loads"][0]) == [9, 7, 3, 4]
    assert {"peaks-joined", "no-fit"} <= codes(result)


@pytest.mark.parametrize(("heading", "power"), [("thrust (N)", 4), ("torque (Nm)", 5)])
def test_a_model_test_scales_by_its_coefficient(heading, power):
    result = analyse(table(heading, PEAKS), model_diameter_m=0.3, model_speed_rpm=600, duration_hours=1)
    coefficient = 120 / (1000 * 10**2 * 0.3**power)
    assert result["scaling"]["greatest_coefficient"] == pytest.approx(coefficient)
    assert result["loads"][0]["greatest"] == pytest.approx(coefficient * 1.025 * (209 / 60) ** 2 * 3**power)
    assert result["hours"] == pytest.approx(600 / 209)


def test_each_model_event_scales_by_its_own_speed():
    result = analyse(table("thrust (N),rps", [25, 49, 100], [5, 7, 10]), model_diameter_m=0.3)
    assert in_order(result["loads"][0]) == pytest.approx([1.025 * (209 / 60) ** 2 * 10] * 3)


def test_a_peak_without_its_time_is_kept_and_named():
    result = analyse(table("time (s),TORQUE (KNM)", [0, np.nan, 90, 200], [5, 9, 7, 3]))
    assert (result["loads"][0]["greatest"], result["hours"], result["record_unit"]) == (9, None, "kNm")
    assert "times-missing" in codes(result)


def test_dates_alone_neither_join_peaks_nor_give_the_hours():
    rows = (f"2025-03-{13 + index // 2},{peak}" for index, peak in enumerate(PEAKS))
    result = analyse("\n".join(["Date,Torque (kNm)", *rows]).encode())
    assert (result["loads"][0]["count"], result["hours"]) == (8, None)


def test_a_series_without_times_is_not_quietly_taken_for_peaks():
    assert "looks-like-series" in codes(analyse(table("torque (kNm)", 100 + ICE[:600])))


def test_trends():
    random = np.random.default_rng(3)
    strength, speed = random.uniform(1, 8, 60), random.uniform(1, 8, 60)
    load = 100 * strength**0.3
    header = "Pitch (deg),RPM,Speed (kn),Ice strength (MPa),Q (kNm)"
    [torque] = analyse(table(header, 50 - load / 5, [200] * 60, speed, strength, load))["loads"]
    trends = {trend["id"]: trend for trend in torque["trends"]}
    directions = {name: trend["direction"] for name, trend in trends.items()}
    assert directions == {"pitch": "falls", "ship_speed": "unclear", "ice_strength": "rises"}
    assert (trends["pitch"]["slope"], trends["ice_strength"]["exponent"]) == pytest.approx(
        (-5, 0.3), rel=1e-3
    )


def test_a_series_gives_each_event_its_conditions():
    [torque] = analyse(table("time (s),torque (kNm),rpm", TIME, ICE, 100 + TIME))["loads"]
    assert torque["events"][0]["rpm"] == pytest.approx(126)


LIST = table("torque (kNm)", PEAKS)


@pytest.mark.parametrize(
    ("data", "settings", "place", "words"),
    [
        (table("torque (kNm),thrust (kN)", PEAKS, PEAKS), {}, "column", '1 "torque (kNm)", 2 "thrust (kN)"'),
        (LIST, {"column": "force"}, "column", 'no column "force"'),
        (table("torque", PEAKS), {}, "unit", "states no unit"),
        (table("torque (kN)", PEAKS), {}, "unit", "not a unit of torque"),
        (LIST, {"unit": "Nm"}, "unit", 'file says "kNm"'),
        (table("load (kN)", PEAKS), {}, "quantity", "thrust or the force on one blade"),
        (LIST, {"kind": "series"}, "sample_rate_hz", "time column"),
        (LIST, {"threshold": 500}, "threshold", "No ice load passes"),
        (LIST, {"frequency_hz": 5, "damping_percent": 3}, "response", "only from a time series"),
        (LIST, {"frequency_hz": 5}, "damping_percent", "both"),
        (LIST, {"response": "shaft_line"}, "response", "no shaft line"),
        (LIST, {"model_diameter_m": 0.3}, "model_speed_rpm", "speed of rotation"),
        (LIST, {"treshold": 1}, "treshold", "did you mean threshold"),
        (b"time,torque (kNm)\n1 s,5\n2 s,6", {}, "trial.csv, line 2", "not a number"),
        (LIST + b"\n9.9e37", {}, "trial.csv, line 10", "too large to be a measurement"),
        (table("time (s),torque (kNm)", TIME % 40, ICE), {}, "trial.csv, line 4002", "is not later"),
        (table("time (s),torque (kNm)", TIME * 100, ICE), {}, "kind", "1 s apart"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_place_and_the_cause(data, settings, place, words):
    with pytest.raises(InputError) as refusal:
        analyse(data, **settings)
    fault = refusal.value.faults[0]
    assert fault.place.startswith(place)
    assert words in fault.message


@pytest.mark.parametrize("seed", range(40))
def test_a_damaged_file_gives_a_result_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    data = bytearray(table("time (s),thrust (kN),rpm", TIME[450:550], ICE[450:550], TIME[:100]))
    for position in random.integers(0, len(data) // (1 + 20 * (seed % 2)), 2):
        data[position : position + random.integers(0, 30)] = random.choice(
            [b"", b",", b"\n", b"-", b"e9", b'"']
        )
    try:
        assert analyse(bytes(data))["loads"]
    except InputError as refusal:
        assert refusal.faults[0].message
