"""Small files that ask for much work, each with its reader and with words of its refusal."""

import io
import json
import zipfile

from calcs import read_design
from calcs.readers.blades import Wanted, read_blade
from calcs.readers.form import read_form
from calcs.readers.shaft_line import read_shaft_line
from calcs.readers.stresses import read_stresses

_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(rows="", strings="", styles="", sheets=1, before="", packing=zipfile.ZIP_DEFLATED):
    def links(**targets):
        entries = (f'<Relationship Id="{k}" Type="{_KINDS}/{k}" Target="{v}"/>' for k, v in targets.items())
        return f"<Relationships>{''.join(entries)}</Relationships>"

    listed = "".join(f'<sheet name="S{n}" r:id="worksheet"/>' for n in range(sheets))
    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(worksheet="a.xml", sharedStrings="b.xml", styles="c.xml"),
        "xl/workbook.xml": f'<workbook xmlns:r="{_KINDS}"><sheets>{listed}</sheets></workbook>',
        "xl/a.xml": f"{before}<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/b.xml": f"<sst>{strings}</sst>",
        "xl/c.xml": f"<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", packing, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return packed.getvalue()


def as_design(suffix):
    return lambda data: read_design(data, f"design.{suffix}")


def as_blade(data):
    return read_blade(data, "blade.txt", Wanted(4, 4))


def as_shaft_line(data):
    return read_shaft_line(data, "line.txt")


def as_stresses(data):
    return read_stresses(io.BytesIO(data), "case.txt", 4)


def as_form(field):
    return lambda data: read_form({field: data.decode()})[0].design()


def sections(rows):
    return json.dumps({"blade": {"sections": rows}})


def offsets(value):
    return sections([{"offsets": dict.fromkeys(("x", "back_mm", "face_mm"), [value] * 500)}] * 200)


XLSX, JSON, YAML = map(as_design, ("xlsx", "json", "yaml"))
_ONE, _SHARED = "<c><v>1</v></c>", '<c t="s"><v>0</v></c>'
_BLADE = "r/R,c/D,t/c,P/D\n"
_NODES = "Node,Mises (MPa)\n" + "1,2.5\n" * 2000

# Refused at once.
QUICK = {
    "a row of empty cells": (XLSX, lambda: workbook(f"<row>{'<c/>' * 6_000_000}</row>"), "too many columns"),
    "cells far to the right": (XLSX, lambda: workbook('<row><c r="IV1"><v>1</v></c></row>' * 9000), "cells"),
    "one text in many cells": (
        XLSX,
        lambda: workbook(f"<row>{_SHARED * 200}</row>" * 2000, f"<si><t>{'a' * 30_000}</t></si>"),
        "more text",
    ),
    "one sheet many times": (XLSX, lambda: workbook(f"<!--{'a' * 99_000}-->", sheets=400), "unpacked"),
    "many sheets": (XLSX, lambda: workbook(sheets=5000), "too many sheets"),
    "deep XML": (XLSX, lambda: workbook("<a>" * 1_000_000 + "</a>" * 1_000_000), "damaged"),
    "entities": (XLSX, lambda: workbook("&a;", before='<!DOCTYPE w [<!ENTITY a "b">]>'), "damaged"),
    "another packing": (XLSX, lambda: workbook(packing=zipfile.ZIP_BZIP2), "damaged"),
    "a file of 11 MB": (JSON, lambda: " " * 11 * 2**20, "10 MB"),
    "deep JSON": (JSON, lambda: "[" * 100_000, "nested too deeply"),
    "a wide YAML block": (YAML, lambda: "".join(f"key{n}: 1\n" for n in range(190_000)), "too many keys"),
    "a long YAML text repeated": (
        YAML,
        lambda: f"a: &a {'x' * 1_000_000}\nb: [{'*a, ' * 90}]",
        "too many values",
    ),
    "a pile of accents": (JSON, lambda: json.dumps({"name": "a" + "\u0301\u0316" * 300_000}), "name"),
    "a long list in a field": (as_form("bolts.angles_deg"), lambda: "1;" * 5_000_000, "too long"),
    "ruled lines": (as_blade, lambda: ("-" * 490 + "x\n") * 2000, "no table"),
    "empty columns": (as_blade, lambda: ("," * 90_000 + "\n") * 100, "no table"),
    "many .frd headings": (as_stresses, lambda: "    1C\n" + "x\n" * 2_000_000, "too many headings"),
}
# Read up to a limit, which takes longer.
SLOW = {
    "rows of empty cells": (XLSX, lambda: workbook(f"<row>{'<c/>' * 9000}</row>" * 700), "more cells"),
    "a full sheet": (XLSX, lambda: workbook(f"<row>{_ONE * 5}</row>" * 99_000), "not a design workbook"),
    "a full blade sheet": (as_blade, lambda: workbook(f"<row>{_ONE * 5}</row>" * 99_000), "limit"),
    "many texts": (XLSX, lambda: workbook(strings="<si/>" * 5_000_000), "more cells"),
    "many styles": (XLSX, lambda: workbook(styles="<xf/>" * 5_000_000), "styles"),
    "unknown JSON keys": (JSON, lambda: json.dumps({f"key{n}": 1 for n in range(390_000)}), "unknown key"),
    "unknown YAML keys": (
        YAML,
        lambda: sections([{f"key{n}": 1 for n in range(900)}] * 200),
        "unknown key",
    ),
    "empty sections": (JSON, lambda: sections([{}] * 190_000), "sections"),
    "words as offsets": (JSON, lambda: offsets("a"), "must be a number"),
    "control characters": (JSON, lambda: offsets("\x01"), "control character"),
    "all offsets in YAML": (YAML, lambda: offsets(0.125), "required"),
    "all offsets in a form": (
        lambda data: read_form(
            {
                "table:blade.sections": "relative_radius\tchord_mm\n"
                + "".join(f"0.{n}5\t900\n" for n in range(100, 300)),
                "table:blade.sections[].offsets": data.decode(),
            }
        )[0].design(),
        lambda: (
            "sections.relative_radius\tx\tback_mm\tface_mm\n"
            + "".join(f"0.{n}5\t0.5\t12.25\t-3.5\n" * 500 for n in range(100, 300))
        ),
        "required",
    ),
    "a long blade table": (as_blade, lambda: _BLADE + "0.5,1.250,3,-4e1\n" * 119_000, "limit"),
    "words between numbers": (as_blade, lambda: "a\n1,2,3\n" * 59_000, ""),
    "a long IST file": (as_blade, lambda: "PROPGEOM\n\n\n" + ("1 " * 20 + "\n") * 230_000, "should hold"),
    "a long shaft table": (as_shaft_line, lambda: "Name,J,k\n" + "a1,2,3\n" * 119_000, "limit"),
    "empty TORS elements": (
        as_shaft_line,
        lambda: json.dumps({"components": [{"elements": [{}] * 500}] * 300}),
        "too many elements",
    ),
    "comments between nodes": (as_stresses, lambda: _NODES + "#\n1,2.5\n" * 5_000_000, "plain numbers"),
    "endless pages": (as_stresses, lambda: "NODE S1 S2 S3\n1 2 3 4\n" * 5_000_000, "more pages"),
    "a long listing": (as_stresses, lambda: "NODE S1 S2 S3\n" + "1 2 -3 4\n" * 20_000_000, "too many rows"),
    "endless nodes": (as_stresses, lambda: _NODES + "1,2.5\n" * 30_000_000, "too many rows"),
    "blank lines": (as_stresses, lambda: _NODES + "\n" * 190_000_000, "too many rows"),
}


def content(make):
    made = make()
    return made.encode() if isinstance(made, str) else made
