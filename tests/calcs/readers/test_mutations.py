"""Good files, damaged at random from a fixed seed, only ever give a design or a clear refusal."""

import io
import json
import os
import random
import re
import zipfile

import pytest

from calcs import Design, InputError, parse_design
from calcs.readers.assemble import Companions, NamedFile, assemble
from calcs.readers.spreadsheet import write_xlsx
from calcs.readers.template import write_workbook
from calcs.readers.yaml_design import write_yaml
from tests.input_samples import LENGTHS, NAME, ansys_text, as_text, frd_text, ist_text, pff_text, rows_of
from tests.support import example, example_path, reference_file

ROUNDS = int(os.environ.get("ICEPROP_MUTATION_ROUNDS", "1"))
JUNK = [
    *(
        b"",
        b" ",
        b"\n",
        b"\t",
        b",",
        b";",
        b'"',
        b"-",
        b"0",
        b"-1",
        b"1e308",
        b"1e999",
        b"1e-320",
        b"NaN",
        b"1,250",
    ),
    *(
        b"9" * 400,
        b"[",
        b"]",
        b"{}",
        b"[]",
        b"null",
        b"true",
        b"*a",
        b"&a",
        b"#",
        b"\x00",
        b"\xff",
        b"(mm)",
        b"(deg)",
    ),
    *(
        b"\xe2\x88\x92",
        b"\xc2\xb2",
        b"\xd9\xa3",
        b"31/31/2025",
        b"12:61",
        b"\\ud800",
        b"=A1",
        b"r/R",
        b"Total",
    ),
]


def mutated(data, rng):
    for _ in range(rng.choice((1, 1, 2, 5))):
        at, lines = rng.randrange(len(data) + 1), data.split(b"\n")
        line, other = rng.randrange(len(lines)), rng.randrange(len(lines))
        words = list(re.finditer(rb"[\w./+-]+", data)) or [re.match(b"", data)]
        word = rng.choice(words[: rng.choice((30, None))])
        data = rng.choice(
            [
                data[:at],
                data[:at] + bytes([rng.randrange(256)]) + data[at + 1 :],
                data[:at] + rng.choice(JUNK) + data[at:],
                data[:at] + data[at + rng.randrange(1, 40) :],
                *[data[: word.start()] + rng.choice(JUNK) + data[word.end() :]] * 4,
                data[: word.start()] + rng.choice(words)[0] + data[word.end() :],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], lines[other], *lines[line:]]),
            ]
        )
    return data


def mutated_workbook(data, rng):
    """Mostly a cell's content or a part's XML, since damage to the archive stops at its checksum."""
    if rng.random() < 0.1:
        return mutated(data, rng)
    source, buffer = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    chosen = rng.choice([name for name in source.namelist() if re.search(r"sheet[1-5]\.xml|workbook", name)])
    with zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for _ in range(3 * (name == chosen)):
                cells = list(re.finditer(rb"(?<=<[vt]>)[^<]*", part))
                if cells and rng.random() < 0.9:
                    cell = rng.choice(cells)
                    new = rng.choice([b"0", b"-1", b"1e308", b"7", rng.choice(cells)[0], rng.choice(JUNK)])
                    part = part[: cell.start()] + new + part[cell.end() :]
                else:
                    part = mutated(part, rng)
            target.writestr(name, part)
    return buffer.getvalue()


def real(name):
    return lambda: reference_file(f"data/blades/{name}").read_bytes()


SAMPLES = {
    "design.json": (60, example_path(NAME).read_bytes),
    "design.yaml": (60, lambda: write_yaml(example(NAME))),
    "design.xlsx": (20, lambda: write_workbook(parse_design(example(NAME)).to_dict())),
    "blade.csv": (60, lambda: as_text(rows_of(), ",").encode()),
    "blade.txt": (60, lambda: as_text(zip(*rows_of(LENGTHS), strict=True)).encode()),
    "blade.xlsx": (30, lambda: write_xlsx({"Blade": rows_of()})),
    "blade.ist": (40, lambda: ist_text().encode()),
    "blade.pff": (40, lambda: pff_text().encode()),
    "blade.openprop": (30, real("DefaultPropeller_Geometry.txt")),
    "blade.pptc": (30, real("pptc-blade-radii.csv")),
    "stress.txt": (60, lambda: ansys_text().encode()),
    "stress.frd": (60, lambda: frd_text().encode()),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_design_or_a_clear_refusal(name):
    count, make = SAMPLES[name]
    good, refused = make(), 0
    blades = {"blade.openprop": 2, "blade.pptc": 5}.get(name, 4)
    design = NamedFile.of(json.dumps(example(NAME, {"propeller.blades": blades})).encode(), "design.json")
    for seed in range(count * ROUNDS):
        damage = mutated_workbook if name.endswith("xlsx") else mutated
        upload = NamedFile.of(damage(good, random.Random(seed)), name)
        try:
            if name.startswith("design"):
                reading = assemble(upload)
            else:
                reading = assemble(
                    design, Companions(upload) if "blade" in name else Companions(stresses={1: upload})
                )
        except InputError as error:
            refused += 1
            assert all(fault.message and len(str(fault).encode()) < 1500 for fault in error.faults), seed
            assert error.faults[0].place, seed
        else:
            assert isinstance(reading.design, Design)
            assert "\\u0000" not in json.dumps(reading.account.to_dict(), allow_nan=False), seed
    assert refused > count * ROUNDS / 5
