"""The design as it was understood. It follows the design model, so a new key prints without a change here."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from approval.reports import digits, wording
from approval.reports.blocks import (
    Block,
    Caption,
    Cell,
    Chapter,
    Dimensions,
    Figure,
    Heading,
    Paragraph,
    Table,
)
from approval.reports.notation import powers_of_ten
from approval.reports.sketches import LETTERS, SKETCHES
from approval.reports.source import ReportSource
from calcs.design import Design
from calcs.design.block import unit_of
from calcs.design.materials import Material

SHOWN_ELSEWHERE = ("format", "name", "rules", "ice_class")
LONGEST_LIST = 60  # A longer one is left to the embedded design.
WIDEST_TABLE = 9


def chapter(source: ReportSource) -> Chapter:
    design = {key: value for key, value in source.design.to_dict().items() if key not in SHOWN_ELSEWHERE}
    materials = list(_take_materials(design))
    general = {key: value for key, value in design.items() if not isinstance(value, dict)}
    blocks: list[Block] = [
        Paragraph(
            "These values are as the manufacturer declared them. A number of more than seven digits is "
            "rounded to five here, but not in the calculations. A letter in brackets refers to a sketch."
        ),
        *_block("", general),
    ]
    for key, value in design.items():
        if isinstance(value, dict):
            blocks += [Heading(_title(key)), *_block(f"{key}.", value)]
    if source.details.get("model", {}).get("deviation"):
        blocks += [Heading("3D model"), Figure("model-deviation")]
    return Chapter("Inputs", [*blocks, Heading("Materials"), *_materials(materials)])


def _take_materials(
    block: dict[str, Any], key: str = "", part: str = ""
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Removes each material from the block, and gives it with the name of its part."""
    for name, value in list(block.items()):
        inner = f"{key}.{name}".lstrip(".")
        if name == "material":
            yield part, block.pop(name)
        elif name.endswith("_material"):
            yield f"{part}, {name.removesuffix('_material')}", block.pop(name)
        elif isinstance(value, dict):
            yield from _take_materials(value, inner, _title(inner))
        elif _is_records(value):
            for record in value:
                yield from _take_materials(record, inner, wording.capital(record.get("name", _title(inner))))


def _materials(materials: list[tuple[str, dict[str, Any]]]) -> Iterator[Block]:
    def name(material: dict[str, Any]) -> str:
        own = material.get("grade") or material.get("kind", "").replace("-", " ")
        return f"{material['library']} ({own})" if "library" in material else own

    keys = [
        key
        for key in Material.model_fields
        if any(isinstance(material.get(key), int | float) for _, material in materials)
    ]
    yield Table(
        ["Part", "Material", *(_column(f"blade.material.{key}") for key in keys)],
        [[part, name(given), *(_text("", given.get(key, "–")) for key in keys)] for part, given in materials],
        "ll" + "r" * len(keys),
        [2.6, 1.5, *[1] * len(keys)],
    )
    yield Paragraph(
        "A value that is not declared comes from the material's grade or from a default. The working shows "
        "which."
    )


def _column(key: str) -> str:
    return ", ".join(filter(None, (_title(key), unit_of(key))))


def _title(key: str) -> str:
    field = Design.field_at(key)
    return (field and field.title) or wording.words(key.rpartition(".")[2])


def _block(prefix: str, block: Mapping[str, Any]) -> Iterator[Block]:
    """A row for each value, then the sketches that show them, then the lists of parts."""
    rows: dict[str, tuple[Cell, Cell]] = {}
    tables: list[Block] = []

    def walk(prefix: str, block: Mapping[str, Any], within: str) -> None:
        for name, value in block.items():
            key = prefix + name
            label = _within(within, _title(key))
            if _is_records(value):
                tables.extend(_records(key, label, value))
            elif isinstance(value, dict):
                walk(f"{key}.", value, label)
            else:
                rows[key] = (f"{label} ({LETTERS[key]})" if key in LETTERS else label, _text(key, value))

    walk(prefix, block, "")
    yield Table((), list(rows.values()), widths=(50, 50) if prefix else (15, 85))
    for name, sketch in SKETCHES.items():
        if keys := [dimension.key for dimension in sketch.dimensions if dimension.key in rows]:
            yield Dimensions(name, keys)
    yield from tables


def _within(parent: str, title: str) -> str:
    """Names the parent too, unless the title says as much: "Rod material" needs no "Push-pull rod"."""
    if parent and parent.lower().split()[-1] in title.lower().split():
        parent = parent.rpartition(", ")[0]
    if not parent:
        return title
    return f"{parent}, {wording.in_sentence(title)}"


def _is_records(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _records(key: str, label: str, records: list[dict[str, Any]]) -> Iterator[Block]:
    if any("offsets" in record for record in records):
        label += ", with offsets that the embedded design.json gives point by point"
        records = [{name: part for name, part in record.items() if name != "offsets"} for record in records]
    names = list(dict.fromkeys(name for record in records for name in record))
    nested = any(isinstance(part, dict) for record in records for part in record.values())
    if nested or len(names) > WIDEST_TABLE:
        for place, record in enumerate(records, start=1):
            yield Caption(f"{label}, {place}" + (f": {record['name']}" if "name" in record else ""))
            yield from _block(f"{key}.", {name: part for name, part in record.items() if name != "name"})
        return
    yield Caption(label)
    textual = [any(isinstance(record.get(name), str | list) for record in records) for name in names]
    yield Table(
        [_column(f"{key}.{name}") for name in names],
        [[_text("", record[name]) if name in record else "–" for name in names] for record in records],
        "".join("l" if text else "r" for text in textual),
    )


def _text(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        value = digits.shown(value)
        figures = powers_of_ten(
            f"{Decimal(str(value)).normalize():e}" if abs(value) >= 1e6 else f"{value:.10g}"
        )
        return f"{figures}\N{NO-BREAK SPACE}{unit_of(key)}".strip().replace("\N{NO-BREAK SPACE}°", "°")
    if isinstance(value, list):
        if len(value) > LONGEST_LIST:
            return f"{len(value)} values, in the embedded design.json"
        return f"{', '.join(_text('', part) for part in value)} {unit_of(key)}".strip()
    return str(value)
