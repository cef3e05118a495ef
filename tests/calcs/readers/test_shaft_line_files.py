import json
import random

import numpy as np
import opentorsion as ot
import pytest

from calcs.design import parse_design
from calcs.errors import InputError
from calcs.readers.shaft_line import read_shaft_line
from calcs.shaft_line.from_design import model_of
from tests.support import example, reference_file

CHAIN = """Mass;Speed ratio;Inertia (kg m²);Stiffness (MNm/rad);Relative damping (Nms/rad);Supplier
Engine;4;350;0,4;120;A
Gear wheel;1;400;21;;B
Propeller;1;9000;;;C
"""


def disk(name, inertia):
    return {"name": name, "type": "Disk", "inertia": inertia, "damping": 0}


def shaft(name, stiffness):
    return {"name": name, "type": "ShaftDiscrete", "stiffness": stiffness, "damping": 0}


def gear(name, inertia, teeth, **parent):
    return {"name": name, "type": "GearElement", "inertia": inertia, "teeth": teeth, **parent}


GEARED = {
    "components": [
        {"name": "Motor", "elements": [disk("rotor", 300), shaft("shaft", 4e6)]},
        {"name": "Box", "elements": [gear("pinion", 6, 23), gear("wheel", 500, 97, parent="pinion")]},
        {"name": "Line", "elements": [shaft("shaft", 2e7), disk("propeller", 9000), disk("cap", 50)]},
    ],
    "structure": [["Motor.shaft", "Box.pinion"], ["Box.wheel", "Line.shaft"]],
}


def line_of(data, name="line.csv"):
    data = json.dumps(data) if isinstance(data, dict) else data
    block = read_shaft_line(data if isinstance(data, bytes) else data.encode(), name).block
    return parse_design(example("open-cp-pc4", {"shaft_line": block})).shaft_line


def refusal(data):
    with pytest.raises(InputError) as error:
        line_of(data)
    return str(error.value)


def test_the_published_marine_drive_has_its_three_frequencies():
    """Gunter and Chen, 2001: a geared steam turbine plant, in inch-pound units."""
    line = line_of(reference_file("data/shaft-lines/marine_steam_turbine_mass_elastic.csv").read_bytes())
    assert 60 * model_of(line).frequencies_hz[:3] == pytest.approx([177.7, 220.2, 1282.6], rel=1e-3)
    assert line.masses[0].inertia_kgm2 == pytest.approx(2454000 * 0.1129848, rel=1e-6)


@pytest.mark.parametrize("name", ["tors_windmill.json", "tors_test-diskandgear.json"])
def test_real_tors_files_agree_with_opentorsion(name):
    data = json.loads(reference_file(f"data/shaft-lines/{name}").read_text())
    eigenvalues = np.sort(ot.Assembly.from_tors(data).undamped_modal_analysis()[0].real)
    assert model_of(line_of(data)).omega == pytest.approx(np.sqrt(eigenvalues[1:]), rel=1e-8)


def test_a_geared_tors_file_agrees_with_opentorsion_and_puts_the_propeller_first():
    eigenvalues = np.sort(ot.Assembly.from_tors(GEARED).undamped_modal_analysis()[0].real)
    line = line_of(GEARED)
    assert model_of(line).omega == pytest.approx(np.sqrt(eigenvalues[1:]), rel=1e-8)
    assert (line.masses[0].name, line.masses[0].inertia_kgm2) == ("Line.propeller", 9050)
    assert model_of(line).shaft_ratio == pytest.approx([1, 97 / 23])


def test_a_shaft_given_by_its_dimensions_keeps_them_and_lends_its_inertia_to_its_ends():
    bar = {
        "name": "bar",
        "type": "ShaftContinuous",
        "length": 5000,
        "outerDiameter": 400,
        "innerDiameter": 100,
    }
    line = line_of({"components": [{"name": "A", "elements": [disk("propeller", 900), bar, disk("m", 700)]}]})
    reference = ot.Shaft(0, 1, L=5000, odl=400, idl=100)
    assert line.shafts[0].stiffness_nm_per_rad == pytest.approx(reference.k)
    assert line.masses[1].inertia_kgm2 == pytest.approx(700 + reference.M().sum() / 2)
    assert (line.shafts[0].diameter_mm, line.shafts[0].bore_mm) == (400, 100)


def test_two_shafts_with_no_disk_between_act_in_series():
    elements = [disk("propeller", 100), shaft("a", 3e6), shaft("b", 6e6), disk("motor", 100)]
    model = model_of(line_of({"components": [{"name": "A", "elements": elements}]}))
    assert model.omega[0] == pytest.approx(np.sqrt(2e6 / 50), rel=1e-5)


def test_a_chain_from_the_engine_end_is_turned_round_and_says_how_it_was_read():
    file = read_shaft_line(CHAIN.encode("cp1252"), "line.csv")
    assert [mass["name"] for mass in file.block["masses"]] == ["Propeller", "Gear wheel", "Engine"]
    model = model_of(line_of(CHAIN))
    assert model.stiffness == pytest.approx([21e6, 0.4e6 * 16])
    assert model.springs[1].damping == 120
    assert {"Each row's shaft leads to the next row.", 'The column "Supplier" is not read.'} <= set(
        file.notes
    )


def test_a_design_keeps_what_the_file_does_not_give():
    own = {"shafts": [{"name": "Propeller – Gear wheel", "diameter_mm": 400}], "method": "time-domain"}
    merged = read_shaft_line(CHAIN.encode(), "line.csv").merged(own)
    assert merged["method"] == "time-domain"
    assert [row.get("diameter_mm") for row in merged["shafts"]] == [400, None]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Inertia (kg m²)", "Inertia", "has no unit"),
        ("9000;;", "9000;5;", "not clear which masses"),
        ("Relative damping", "Damping", '"absolute damping" or "relative damping"'),
        ("Gear wheel", "engine", "used twice"),
        ("Engine;4", "Engine;0", "line 2"),
        ("Engine;", "Prop 2;", "could be the propeller"),
        (";400;", ";-400;", "inertia_kgm2"),
    ],
)
def test_a_doubtful_table_is_refused(old, new, message):
    assert message in refusal(CHAIN.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"parent": "pinion"', '"parent": "idler"', "not an earlier gear"),
        ('"teeth": 23', '"diameter": 0.2', "both give teeth"),
        ('"Box.wheel"', '"Box.wheal"', "which is not an element"),
        ('"Line.shaft"]', '"Line.cap"]', "first element"),
        (', ["Box.wheel", "Line.shaft"]', "", "not joined to the rest"),
        ('"stiffness": 4000000.0', '"k": 1', "needs stiffness"),
        ('"inertia": 300', '"inertia": "heavy"', "components.0.elements.0.inertia"),
    ],
)
def test_a_broken_tors_file_is_refused(old, new, message):
    assert message in refusal(json.dumps(GEARED).replace(old, new))


@pytest.mark.parametrize("good", [CHAIN, json.dumps(GEARED)], ids=["table", "tors"])
def test_mutated_files_give_a_model_or_a_refusal(good):
    rng, read = random.Random(1), 0
    for _ in range(300):
        at = rng.randrange(len(good))
        text = (
            good[:at]
            + rng.choice(["", "0", "-", ";", '"', "\n", "e99", ".", "9"])
            + good[at + rng.randrange(3) :]
        )
        try:
            line = line_of(text)
        except InputError:
            continue
        assert np.isfinite(model_of(line).omega).all()
        read += 1
    assert 10 < read < 290


def test_a_mass_named_in_bold_is_not_taken_for_a_comment():
    text = "** Ferry\nName,J (kgm2),k (Nm/rad)\n**propeller**,9000,2e7\ngear,400,4e5\nengine,350,\n"
    masses = read_shaft_line(text.encode(), "line.csv").block["masses"]
    assert [mass["inertia_kgm2"] for mass in masses] == [9000, 400, 350]


def test_a_table_can_describe_a_clutch():
    table = """Mass;Inertia (kg m²);Stiffness (MNm/rad);Kind;Rated torque (kNm);Dynamic torque (Nm)
Engine;350;90;Clutch;300;210000
Gear wheel;400;21;;;
Propeller;9000;;;;
"""
    clutch = read_shaft_line(table.encode(), "line.csv").block["shafts"][-1]
    assert (clutch["kind"], clutch["rated_torque_knm"], clutch["dynamic_torque_knm"]) == ("clutch", 300, 210)
