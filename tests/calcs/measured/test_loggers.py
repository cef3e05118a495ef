"""Each logger's file gives the load, its unit and its times."""

import io

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

from calcs import InputError
from calcs.measured.record import read_record
from calcs.measured.settings import RecordSettings

STEP = 0.005
TIMES = np.arange(60) * STEP
LOADS = (300 + 50 * np.sin(np.arange(60))).round(2)


def read(content, **settings):
    data = content.encode("cp1252") if isinstance(content, str) else content
    return read_record(io.BytesIO(data), "record", RecordSettings(**settings))


def catman(digits=3, separator="\t", clock=True, rpm_step="5 ms"):
    rows = [
        ["Shaft torque", "Shaft speed", "Time  1 - default sample rate"],
        ["kN m", "rpm", "s"],
        ["T0 =03.03.2025 10:15:00"] * 3,
        ["dt =5 ms", f"dt ={rpm_step}", "dt =5 ms"],
        ["0", "0", "0"],
        [],
        *([f"{load}", "120.0", f"{time:.{digits}f}", ""] for time, load in zip(TIMES, LOADS, strict=True)),
    ]
    table = "\r\n".join(separator.join(row[: 4 if clock else 2]) for row in rows)
    head = f"HBM_CATMAN_DATAFILE_40\n\n03.03.2025\nCHANNELS: 3\nSEPARATOR: {ord(separator)}\nMAXLINES: 60\n"
    return f"{head}\n{table.replace('.', ',')}\n"


def lvm(x="One", segments=1, restart=False, comment="", last_step=STEP):
    """Two channels. With `restart`, each segment counts its time from zero."""
    gap, text = "\t\t" if x == "Multi" else "\t", "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n"
    text += f"X_Columns\t{x}\nDate\t2025/03/03\n***End_of_Header***\t\n"
    for number, rows in enumerate(np.split(np.arange(60), segments), 1):
        step = last_step if number == segments else STEP
        text += (
            "\t\n***Start_Special***\n1\t2\t3\n***End_Special***\nNotes\tA trial\nChannels\t2\n"
            f"Samples\t60{gap}60\nY_Unit_Label\trpm{gap}kNm\nX_Dimension\tTime{gap}Time\nX0\t0.0{gap}0.0\n"
            f"Delta_X\t{step}{gap}{step}\n***End_of_Header***\t\n"
            f"X_Value\tSpeed\t{'X_Value' + chr(9) if x == 'Multi' else ''}Torque\tComment\n"
        )
        for row in rows:
            time = "" if x == "No" else f"{TIMES[row - rows[0] * restart]:.6f}"
            cells = [time, "120.0", *[time] * (x == "Multi"), str(LOADS[row]), *[comment] * int(row % 7 == 0)]
            text += "\t".join(cells) + "\n"
    return text


def tdms(stamps=False):
    file, start = io.BytesIO(), np.datetime64("2025-03-03T10:15:00", "us")
    timing = {} if stamps else {"wf_increment": STEP}
    with TdmsWriter(file) as writer:
        for rows in np.split(np.arange(60), 3):
            moments = ChannelObject("Trial", "Stamp", start + rows * np.timedelta64(5, "ms"))
            writer.write_segment(
                [
                    ChannelObject("Trial", "Remarks", ["ice"]),
                    ChannelObject("Trial", "Speed", np.full(20, 120), {"unit_string": "rpm", **timing}),
                    ChannelObject("Trial", "Torque", LOADS[rows], {"unit_string": "kNm", **timing}),
                    *[moments] * stamps,
                ]
            )
    return file.getvalue()


FILES = {
    "catman": catman,
    "catman with a rounded clock": lambda: catman(digits=2),
    "catman without a clock": lambda: catman(clock=False, separator=";"),
    "catman with a clock of no stated rate": lambda: catman().replace("dt =5 ms\r", "-\r"),
    "one X column": lambda: lvm(comment="ridge, 2 m"),
    "no X column": lambda: lvm("No", segments=3).replace(".", ","),
    "an X column each": lambda: lvm("Multi", segments=2),
    "segments from zero": lambda: lvm("Multi", segments=3, restart=True),
    "commas": lambda: lvm().replace("\t", ",").replace(",Tab", ",Comma"),
    "a label left at volts": lambda: lvm().replace("kNm", "Volts").replace("Torque", "Torque (kNm)"),
    "TDMS": tdms,
    "TDMS with time stamps": lambda: tdms(stamps=True),
}


@pytest.mark.parametrize("name", FILES)
def test_names_units_and_times_are_kept(name):
    record = read(FILES[name]())
    assert (record.is_series, record.unit, record.notices) == (True, "kNm", [])
    assert record.load.read() == pytest.approx(LOADS)
    assert record.time.read() == pytest.approx(TIMES, abs=2e-6)
    assert record.conditions["rpm"].read() == pytest.approx([120] * 60)


def test_a_channel_of_another_rate_is_not_laid_beside_the_load():
    record = read(catman(rpm_step="100 ms"))
    assert (record.conditions, [notice.code for notice in record.notices]) == ({}, ["other-rate"])


def test_a_tdms_file_that_was_cut_short_says_so():
    assert "not closed properly" in read(tdms()[:-8]).notices[0].text


REFUSALS = {
    "another rate": (lambda: lvm(segments=2, last_step=0.1), "line 62: This segment has other"),
    "a broken cell": (lambda: lvm().replace("342.07", "3a2"), r"line 21, column 3 \(Torque\)"),
    "no names": (lambda: lvm().replace("X_Value", "X"), "no row of names"),
    "an empty catman file": (lambda: "HBM_CATMAN_DATAFILE_40\n", "no names, units and values"),
    "an index": (lambda: b"TDSh" + tdms()[4:], "index of a TDMS file"),
    "damage": (lambda: tdms()[:32] + b"\xff" * 400, "damaged"),
    "endless segments": (lambda: (b"TDSm" + bytes(24)) * 60_000, "too many segments"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_refusals(case):
    make, words = REFUSALS[case]
    with pytest.raises(InputError, match=words):
        read(make())
