"""Blade tables with named columns: OpenProp's output, and designers' own in CSV, text or xlsx."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from calcs.design.blade import MAX_SECTIONS
from calcs.errors import Fault, InputError
from calcs.readers import units
from calcs.readers.blades.blade_file import BladeFile, Source, Understood, Wanted, check_count
from calcs.readers.blades.finish import finish
from calcs.readers.blades.headings import heading_of, read_particulars
from calcs.readers.blades.measures import Frame, Measure, examples
from calcs.readers.grid import SPACES, Grid, Row, is_value, make_row, unmerged
from calcs.readers.meanings import HOW_TO_SAY, IGNORE, ColumnFault
from calcs.readers.refusal import refuse
from calcs.readers.table import Column, Table, holds_numbers, with_other_sheets
from calcs.readers.text import quoted

# In the order in which they can be worked out, each with the key that it ends up in.
_KEYS = {
    "radius": "relative_radius",
    "chord": "chord_mm",
    "thickness": "thickness_mm",
    "pitch": "pitch_mm",
    "skew": "skew_mm",
    "leading edge": "skew_mm",
    "rake": "rake_mm",
    "total rake": "rake_mm",
    "camber": "camber_mm",
}
_REQUIRED = ("radius", "chord", "thickness", "pitch")
_TOLD = {"sweep": "skew", "warp": "skew"}
_TELLING = re.compile("skew|sweep|warp|rake|camber", re.IGNORECASE)
_ADDED_PITCH = re.compile(r"setting|(?=.*pitch).*(?:correct|offset|delta|change|add)|^(?:d|delta_?)p(?:_|$)")
# Of the flow, and of the edges. Neither is a skew, a rake or a camber.
_HARMLESS = re.compile(
    r"(?:^|_)(?:alpha|beta|aoa)|attack|inflow|ideal|thick|radius|^(?:[rt]_?)?[lt]e(?:_|$)|^t_"
)


def _names_quantity(cell: object) -> bool:
    return isinstance(cell, str) and heading_of(*units.split_unit(cell))[0] is not None


def find_blade_table(grids: list[Grid], filename: str) -> Grid:
    def named(grid: Grid) -> bool:
        return sum(_names_quantity(cell) for row in grid.rows[:60] for cell in row.cells[:40]) >= len(
            _REQUIRED
        )

    found = list(filter(named, grids)) if len(grids) > 1 else grids
    if not found and len(numeric := list(filter(holds_numbers, grids))) == 1:
        found = numeric
    if len(found) == 1:
        return with_other_sheets(found[0], grids)
    if found:
        sheets = ", ".join(quoted(grid.sheet) for grid in found)
        raise InputError.at(
            filename,
            f"Several sheets hold a blade table ({sheets}). Keep only the sheet that should be read.",
        )
    raise InputError.at(filename, "No sheet has a table with columns for radius, chord, thickness and pitch.")


def could_be_blade_table(grid: Grid) -> bool:
    """Whether any row holds several numbers, or names several quantities."""
    return any(sum(map(is_value, row.cells[:40])) > 2 for row in grid.rows[:1000]) or any(
        sum(map(_names_quantity, row.cells[:40])) > 2 for row in grid.rows[:60]
    )


def _label(row: Row, grid: Grid) -> tuple[str, list[object]]:
    """A row's leading words, with its unit in brackets, and its values."""
    start = next((index for index, cell in enumerate(row.cells) if is_value(cell)), len(row.cells))
    words = [str(cell) for cell in row.cells[:start] if cell is not None]
    if len(words) > 1 and units.kind_of(words[-1]) and grid.separator != SPACES:
        words[-1] = f"({words[-1].strip('()[]')})"
    return " ".join(words), list(row.cells)


def upright(grid: Grid) -> tuple[Table, list[str]]:
    """The table with a column for each quantity, even if the file has a row for each; and other lines."""
    wide = [row for row in grid.rows[:300] if sum(map(is_value, row.cells)) >= 3]
    labels = {row.number: _label(row, grid)[0] for row in wide}
    if sum(map(_names_quantity, labels.values())) < 3:
        table = Table(grid)
        return table, [*table.preamble, *(row.text for row in table.layout.left_out)]
    wide = unmerged(grid.rows[:300], grid, across=True) if grid.merged else wide
    wide = [row for row in wide if sum(map(is_value, row.cells)) >= 3]
    labels = {row.number: _label(row, grid)[0] for row in wide}
    starts = {row.number: next(i for i, cell in enumerate(row.cells) if is_value(cell)) for row in wide}
    first = max(starts.values()) if grid.separator == SPACES else min(starts.values())
    lines: dict[int, tuple[object, ...]] = {}
    for row in wide:
        values = row.cells[starts[row.number] if grid.separator == SPACES else first :]
        if grid.separator == SPACES and len(values) != len(wide[0].cells) - starts[wide[0].number]:
            raise InputError.at(
                grid.place(row.number), "This row does not have the same number of values as the first row."
            )
        check_count(len(values), grid.place(row.number))
        lines[row.number] = (*[None] * (first - 1), labels[row.number], *values)
    turned = [
        make_row(index + 1, [Row(n, lines.get(n, ())).get(index) for n in range(1, max(lines) + 1)])
        for index in range(min(max(map(len, lines.values())), MAX_SECTIONS + 10))
    ]
    note = "The table has a row for each quantity and a column for each radius."
    turned_grid = replace(
        grid,
        rows=[row for row in turned if row.cells],
        turned=True,
        merged=(),
        separator="\t",
        notes=(*grid.notes, note),
    )
    return Table(turned_grid), [row.text for row in grid.rows if row.number not in lines]


@np.errstate(all="ignore")  # absurd numbers are refused at the end
def read_blade_table(grid: Grid, wanted: Wanted) -> BladeFile:
    table, preamble = upright(grid)
    check_count(len(table), grid.name)
    listed = list(table.columns)
    table.rename(wanted.columns, by_number=True)
    measures, unused = _measures(table)
    stated = read_particulars(preamble, table.decimal_mark, grid.name)
    notes = list(table.notes)
    frame = Frame(_diameter(measures, stated.diameter_mm, wanted, table, notes))
    chosen: dict[str, Measure] = {}
    for quantity, key in _KEYS.items():
        for measure in (m for m in measures if m.heading.quantity == quantity):
            values = frame.millimetres(measure) * (wanted.rake_sign if key == "rake_mm" else 1)
            if quantity == "leading edge":
                values = frame.known["chord"] / 2 - values
            elif quantity == "total rake":
                values = values - frame.skew_induced_rake()
            name = "radius" if quantity == "radius" else key.removesuffix("_mm")
            if key in chosen:
                refuse(_disagreements(table, measure, values, chosen[key], frame.known[name], frame.diameter))
                continue
            chosen[key], frame.known[name] = measure, values
            frame.has_lengths |= quantity == "chord" and measure.form == "mm"

    columns = {"relative_radius": 2 * frame.known["radius"] / frame.diameter}
    columns |= {key: frame.known[key.removesuffix("_mm")] for key in chosen if key.endswith("_mm")}

    def place(row: int | None, key: str) -> str:
        return chosen[key].column.place if row is None else table.place(row, chosen[key].column)

    openprop = any("Propeller Geometry Table" in line for line in preamble)
    source = Source(
        grid.name,
        "OpenProp" if openprop else "table",
        frame.diameter,
        columns,
        place,
        list(_understood(listed, measures, chosen)),
        blades=_blades(stated.blade_counts, wanted, table),
        hub_diameter_mm=stated.hub_diameter_mm,
        area_ratio=stated.area_ratio,
        notes=notes,
        warnings=table.warnings,
    )
    if missing := _lacking(chosen):
        source.notes.append(f"The table gives no {missing}, so the design's defaults apply.")
    if numeric := [column for column in unused if _could_matter(table, column)]:
        names = ", ".join(quoted(column.heading) if column.heading else column.place for column in numeric)
        source.warnings.append(f"These columns were not used: {names}.")
    if openprop:
        source.notes.append(
            "OpenProp's mean line and thickness form are not read: the design's profile is used."
        )
    return finish(source, wanted)


def _blades(counts: tuple[int, ...], wanted: Wanted, table: Table) -> int | None:
    if len(counts) < 2 or (wanted.blades and wanted.blades not in counts):
        return next(iter(counts), None)
    table.warnings.append(
        f"The file's comments give both {counts[0]} and {counts[1]} as the number of blades, so neither is "
        "used. Make sure that the table belongs to this propeller."
    )
    return None


def _could_matter(table: Table, column: Column) -> bool:
    """Any numbers but zeros and a count of the rows."""
    cells = [str(cell) for cell in table.cells(column)]
    counts = [[str(n) for n in range(first, len(cells) + first)] for first in (0, 1)]
    return table.is_numeric(column) and cells not in counts and any(cell.strip("0.,") for cell in cells)


def _lacking(keys: Container[str]) -> str:
    return " or ".join(name for name in ("skew", "rake", "camber") if f"{name}_mm" not in keys)


def _measures(table: Table) -> tuple[list[Measure], list[Column]]:
    if not any(column.heading for column in table.columns):
        message = (
            "Above this row, there is no row with one name for each column. Name the columns, for example "
            f"r/R, c/D, t/c, P/D, skew (deg), rake/D, f/c. Or, for each column, {HOW_TO_SAY}."
        )
        raise InputError([ColumnFault(table.place(0), message)])
    measures, unused = [], []
    faults: list[Fault] = []
    for column in table.columns:
        heading, unit = heading_of(column.name, column.unit)
        if heading is None and column.written is not None:
            message = (
                f"{quoted(column.heading)} is not a quantity of a blade. Write it like c/D, chord (mm) or "
                f"skew (deg), or write {IGNORE}."
            )
            faults.append(ColumnFault(column.place, message))
        is_idle_twist = _is_twist(column) and not _could_matter(table, column)
        if heading is None or is_idle_twist or all(cell is None for cell in table.cells(column)):
            unused.append(column)
            continue
        try:
            measures.append(Measure(column, heading, unit, _numbers(table, column, heading.over)))
        except InputError as error:
            faults += error.faults
    refuse(faults)
    found = {_KEYS[measure.heading.quantity] for measure in measures}
    if missing := [name for name in _REQUIRED if _KEYS[name] not in found]:
        present = ", ".join(quoted(column.heading) for column in table.columns[:20])
        message = (
            f"There is no {' or '.join(missing)} among the columns {present}. Name a column "
            f"{'; and one '.join(map(examples, missing))}. Or, for each such column, {HOW_TO_SAY}."
        )
        raise InputError([ColumnFault(table.grid.name, message)])
    for column in filter(table.is_numeric, unused):
        unclear, telling = (
            f"It is not clear what {quoted(column.heading)} holds",
            _TELLING.search(column.heading),
        )
        if telling and _KEYS[word := _TOLD.get(telling[0].lower(), telling[0].lower())] not in found:
            message = f"{unclear}. Name the column {examples(word)}, or {HOW_TO_SAY}."
            faults.append(ColumnFault(column.place, message))
        elif (lacking := _lacking(found)) and _could_hide(table, column, lacking):
            message = (
                f"{unclear}, and the table has no {lacking}. Name the column "
                f"{examples(lacking.split()[0])}, or {HOW_TO_SAY}."
            )
            faults.append(ColumnFault(column.place, message))
        elif (_is_twist(column) or _ADDED_PITCH.match(column.key)) and _could_matter(table, column):
            faults.append(ColumnFault(column.place, f"{unclear}. Remove the column, or {HOW_TO_SAY}."))
    refuse(faults)
    # A pitch is more exact than its angle, and r/R than a radius.
    return sorted(measures, key=lambda m: (m.form is None, m.form == "deg", m.form != "R")), unused


def _could_hide(table: Table, column: Column, lacking: str) -> bool:
    """Whether an unknown column could be the skew, rake or camber that the table lacks."""
    if not column.heading.isascii():
        return True  # another language, or a Greek letter in a code page that is not known
    if _HARMLESS.search(column.key) or not _could_matter(table, column):
        return False
    kind = units.kind_of(column.unit) if column.unit else None
    if kind == "angle":
        return lacking != "camber"
    if re.search("/ ?c$", column.name):
        return "camber" in lacking
    return kind == "length" or re.search("/ ?[DR]$", column.name) is not None


def _is_twist(column: Column) -> bool:
    """Some programs mean the pitch angle by it, and others what is added to the pitch angle."""
    return "twist" in column.key


def _numbers(table: Table, column: Column, over: str | None) -> np.ndarray:
    """A ratio over a chord of zero has no value: at the tip, designers leave it empty or it reads NaN."""
    if over == "c":
        values = table.numbers(column, gaps=True)
        radius = next(
            (c for c in table.columns if (h := heading_of(c.name, c.unit)[0]) and h.quantity == "radius"),
            None,
        )
        chord = next(
            (c for c in table.columns if (h := heading_of(c.name, c.unit)[0]) and h.quantity == "chord"), None
        )
        if radius and chord and not (np.isnan(values) & (table.numbers(chord) != 0)).any():
            return np.nan_to_num(values)
    return table.numbers(column)


def _diameter(
    measures: list[Measure], stated: float | None, wanted: Wanted, table: Table, notes: list[str]
) -> float:
    """The diameter at which the file's own lengths hold, in mm."""
    radii = [measure for measure in measures if measure.heading.quantity == "radius"]
    given = stated or (wanted.diameter_m and 1000 * wanted.diameter_m)
    for measure in radii:
        if measure.form is None:
            most = measure.values.max()
            if most <= 1.0005:
                measure.form, measure.settled_by = "R", "the values end at 1 or just below 1"
            elif given and 0.9 <= 2 * most / given <= 1.001:
                measure.form, measure.settled_by = "mm", "the values end at the tip's radius"
            else:
                raise measure.unclear()
    length = next((m.values for m in radii if m.form == "mm"), None)
    ratio = next((m.values * (2 if m.form == "D" else 1) for m in radii if m.form != "mm"), None)
    if length is not None and ratio is not None and not stated:
        stated = float(f"{np.median(2 * length / ratio):.5g}")
        if not 50 <= stated <= 15_000:
            raise InputError.at(
                radii[-1].column.place, f"The radii give a diameter of {stated:g} mm. Check the unit."
            )
        notes.append(f"The radii give the file's diameter as {stated:g} mm.")
    if stated:
        return stated
    if not given:
        raise InputError.at(
            table.grid.name,
            "The file does not state the propeller's diameter. Give it (on the command line: "
            "--diameter-m), or "
            'write a line like "Diameter = 4.2 m" above the table.',
        )
    if length is not None and not 0.9 <= 2 * length.max() / given <= 1.001:
        raise InputError.at(
            radii[0].column.place,
            f"The radii end at {length.max():g} mm, but the propeller's radius is {given / 2:g} mm. "
            "If the table is "
            f'at another scale, write its own diameter above it, like "Diameter = {2 * length.max():g} mm".',
        )
    return given


def _disagreements(
    table: Table, measure: Measure, values: np.ndarray, first: Measure, known: np.ndarray, diameter: float
) -> Iterator[Fault]:
    """Two columns for one quantity check each other."""
    chord_is_zero = (values == 0) | (known == 0) if "c" in (measure.form, first.form) else False
    differs = np.abs(values - known) > 0.02 * np.abs(known) + 3e-4 * diameter
    rows = np.flatnonzero(differs & ~np.array(chord_is_zero))
    if len(rows) > 2:
        what = measure.heading.quantity + " angle" * (measure.form == first.form == "deg")
        yield ColumnFault(
            measure.column.place,
            f"Both {first.column.heading} and {measure.column.heading} are given, and they differ in "
            f"{len(rows)} rows. Say which is the {what}: remove the other column, or have it ignored (on the "
            "command line: --column).",
        )
        return
    for row in rows:
        yield Fault(
            table.place(int(row), measure.column),
            f"This cell gives {values[row]:.5g} mm, but {quoted(first.column.heading)} in the same row "
            f"gives {known[row]:.5g} mm. Correct one of the values, or remove one of the columns.",
        )


def _understood(
    columns: list[Column], measures: list[Measure], chosen: dict[str, Measure]
) -> Iterator[Understood]:
    """`columns` have the file's own headings."""
    for column in columns:
        measure = next((m for m in measures if m.column.index == column.index), None)
        if measure is None:
            yield Understood(column.heading, "not used")
        elif (first := chosen[key := _KEYS[measure.heading.quantity]]) is measure:
            extra = (
                "; the part that skew causes is subtracted"
                if measure.heading.quantity == "total rake"
                else ""
            )
            yield Understood(column.heading, measure.meaning + extra, key)
        else:
            yield Understood(column.heading, f"{measure.meaning}; agrees with {first.column.heading}")
