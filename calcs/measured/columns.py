"""What each column of a load record holds, judged by its name and unit."""

import re
from dataclasses import dataclass

import numpy as np

from calcs.errors import InputError
from calcs.measured.settings import Quantity
from calcs.readers.stream import TableStream
from calcs.readers.table import Column
from calcs.readers.text import fold, quoted
from calcs.readers.units import factor, kind_of

UNITS: dict[Quantity, str] = {
    "torque": "kNm",
    "thrust": "kN",
    "blade_force": "kN",
    "blade_moment": "kNm",
    "in_plane_moment": "kNm",
    "spindle_torque": "kNm",
}
OF_ONE_BLADE = ("blade_force", "blade_moment", "in_plane_moment", "spindle_torque")
CONDITIONS = {
    "pitch": "Pitch",
    "rpm": "Speed of rotation",
    "ship_speed": "Ship speed",
    "ice_strength": "Ice strength",
    "ice_thickness": "Ice thickness",
    "azimuth": "Azimuth angle",
    "depth_of_cut": "Depth of cut",
}

# Whole words of a folded name; the first role that fits is taken.
_NAMES = {
    "open_water": r"open_?water|baseline|hydrodynamic",
    "spindle_torque": r"spindle_(ice_)?(torque|moment)|^(spindle|q_?smax|m_?st)$",
    "blade_force": r"blade_(ice_)?(force|load|thrust)",
    "torque": r"torque|^q(_?(ice|max|shaft|prop))?$",
    "thrust": r"thrust",
    "in_plane_moment": r"in_?plane_(blade_)?(bending|moment)|(bending|moment)_in_?plane|^m_?ip$",
    "blade_moment": r"out_of_plane_(bending|moment)|(blade|root)_(bending|moment)|^bending_moment|^m_?oop$",
    "depth_of_cut": r"depth_of_cut|(cut|cutting|milling)_depth|^doc$",
    "ice_strength": r"strength",
    "ice_thickness": r"thickness",
    "pitch": r"pitch|^p_d$",
    "blade_angle": r"blade_(angle|position|azimuth)|angular_position|(shaft|rotation)_angle",
    "azimuth": r"azimuth(ing)?|(pod|thruster|steering)_angle",
    "rpm": r"rpm|rps|rotation(al)?|revolutions_per|(shaft|propeller)_speed",
    "ship_speed": r"(ship|vessel|carriage)_(speed|velocity)|sog|stw",
    "time": r"time|timestamp|datetime|^(t|seconds|elapsed)$",
    "label": r"year|date|day|month|id|index|rank|number|^(no|nr|n|i|event|sample|row|run|unnamed_0)$|no$",
}
# A column with a unit of another kind has not this role, whatever its name says.
_ROLE_UNITS = {
    "blade_angle": "angle",
    "azimuth": "angle",
    "blade_moment": "torque",
    "in_plane_moment": "torque",
    "spindle_torque": "torque",
}
# With these words, a torque or a thrust is not that of the whole propeller, or may not be.
_OTHER_PARTS = {
    "torque": r"blade|bending|spindle|steering|slewing|rudder|servo|(azimuth|yaw|pitch)(ing)?_(torque|moment)"
    r"|^q_?s$",
    "thrust": r"blade|(nozzle|duct|side|lateral)_thrust",
}
_UNIT_ROLES = {"torque": "torque", "rate": "rpm", "speed": "ship_speed", "time": "time"}


@dataclass(frozen=True)
class Columns:
    load: Column
    time: Column | None
    open_water: Column | None
    conditions: dict[str, Column]
    step_s: float | None = None  # between samples, where the file's header stands in for a time column
    other_rates: tuple[Column, ...] = ()  # conditions that were sampled at another rate than the load
    blade_angle: Column | None = None
    as_text: tuple[Column, ...] = ()  # conditions whose cells are not plain numbers


def choose_columns(stream: TableStream, wanted: str | None, quantity: Quantity | None = None) -> Columns:
    numeric = [column for column in stream.columns if _is_meant_as_numbers(stream, column)]
    roles = {column: "time" if stream.is_time(column) else role_of(column) for column in numeric}
    load = _named(stream, wanted) if wanted else _likely_load(stream, roles, quantity)

    step = stream.steps.get(load.index)
    apart = [column for column in numeric if step and stream.steps.get(column.index, step) != step]
    for column in apart:
        if roles[column] == "open_water":
            raise InputError.at(column.place, "The open-water load has another sample rate than the load.")

    def having(role: str) -> list[Column]:
        return [column for column in numeric if roles[column] == role and column not in (load, *apart)]

    # Beside a date, the clock or the elapsed time is the one that tells samples apart.
    times = sorted(having("time"), key=lambda column: -len(set(map(str, stream.head.cells(column)))))
    if stream.steps:
        # A logger may give each channel a clock of its own, on its left, and may round it too coarsely.
        times.sort(key=lambda column: (column.index > load.index, abs(column.index - load.index)))
        times = [
            column for column in times[:1] if not step or stream.is_time(column) or _rises(stream, column)
        ]
    if not load.heading:
        times = times or [
            c for c in numeric[:1] if c != load and _counts_up(stream, c) and not _whole(stream, c)
        ]
    levels = [c for c in having("open_water") if not (c.unit and load.unit) or factor(c.unit, load.unit)]
    if len(levels) > 1:
        raise InputError.at(levels[1].place, "Several columns hold an open-water load. Keep one of them.")
    conditions = {role: found[0] for role in CONDITIONS if (found := having(role))}
    other_rates = tuple(column for column in apart if roles[column] in CONDITIONS)
    time = next(iter(times), None)
    level, angle = next(iter(levels), None), next(iter(having("blade_angle")), None)
    as_text = tuple(
        column
        for column in stream.columns
        if column not in numeric and role_of(column) in CONDITIONS and _has_digits(stream, column)
    )
    return Columns(load, time, level, conditions, None if time else step, other_rates, angle, as_text)


def role_of(column: Column) -> str | None:
    role = _named_role(column)
    return "other_load" if _has_word(column, _OTHER_PARTS.get(role or "")) else role


def _has_word(column: Column, words: str | None) -> bool:
    return bool(words and re.search(rf"(?<![^_])(?:{words})(?![^_])", column.key))


def _named_role(column: Column) -> str | None:
    kind = kind_of(column.unit) if column.unit else None
    if column.key in ("speed", "velocity", "v", "vs", "v_s") and kind != "rate":
        return "ship_speed"  # its "kn" are knots
    for role, words in _NAMES.items():
        if role in ("time", "label") and kind in ("force", "torque"):
            continue
        if column.unit and _ROLE_UNITS.get(role, kind) != kind:
            continue
        if _has_word(column, words):
            return "rpm" if role == "label" and kind == "rate" else role
    return _UNIT_ROLES.get(kind or "")


def quantity_of(load: Column, given: Quantity | None, unit: str | None) -> Quantity:
    role = given or role_of(load)
    if not role and kind_of(unit or "") == "torque" and not _has_word(load, _OTHER_PARTS["torque"]):
        role = "torque"
    for quantity in UNITS:
        if quantity == role:
            return quantity
    raise InputError.at(
        "quantity",
        f"Say whether {describe(load)} holds torque, thrust or the force on one blade, or a blade's bending "
        "moment or spindle torque. Torque and thrust are those of the whole propeller.",
    )


def describe(column: Column) -> str:
    return quoted(column.heading) if column.heading else f"column {column.index + 1}"


def _is_meant_as_numbers(stream: TableStream, column: Column) -> bool:
    """A time or a load whose cells read "12 kNm" must be refused, not passed over."""
    if stream.head.is_numeric(column):
        return True
    return role_of(column) in (*UNITS, "other_load", "time", "open_water") and _has_digits(stream, column)


def _has_digits(stream: TableStream, column: Column) -> bool:
    with_digits = [bool(re.search(r"\d", str(cell))) for cell in stream.head.cells(column)]
    return 2 * sum(with_digits) > len(with_digits)


def _named(stream: TableStream, wanted: str) -> Column:
    columns = stream.columns
    found = [column for column in columns if fold(column.heading) == fold(wanted) != ""]
    found = found or [column for column in columns if column.key == fold(wanted) != ""]
    found = found or [column for column in columns if str(column.index + 1) == wanted.strip()]
    if len(found) == 1:
        return found[0]
    problem = "Several columns are called" if found else "There is no column"
    raise InputError.at("column", f"{problem} {quoted(wanted)}. {_choice(found or columns)}")


def _likely_load(stream: TableStream, roles: dict[Column, str | None], quantity: Quantity | None) -> Column:
    if len(roles) == 1 and not stream.is_time(next(iter(roles))):
        return next(iter(roles))
    unknown = [column for column, role in roles.items() if role is None]
    loads = [c for c, role in roles.items() if role in UNITS or (c in unknown and factor(c.unit or "", "N"))]
    others = [column for column, role in roles.items() if role == "other_load"]
    loads = [column for column in loads if roles[column] == quantity] or loads or others or unknown
    if len(loads) > 1 and loads[0] == next(iter(roles)) and _counts_up(stream, loads[0]) and loads == unknown:
        loads = loads[1:]
    if len(loads) == 1:
        return loads[0]
    problem = (
        "Several columns could hold the load."
        if loads
        else "No column has a name that shows it to be a load."
    )
    raise InputError.at("column", f"{problem} {_choice(loads or stream.columns)}")


def _choice(columns: list[Column]) -> str:
    listed = (f"{c.index + 1} {quoted(c.heading)}" if c.heading else str(c.index + 1) for c in columns[:20])
    return f"Choose a column by its name or number: {', '.join(listed)}."


def _counts_up(stream: TableStream, column: Column) -> bool:
    """Even steps upward mark a counter or a clock, which no load is."""
    steps = np.diff(stream.head.numbers(column, gaps=True))
    return (
        len(steps) > 2
        and bool(np.all(steps > 0))
        and np.mean(np.isclose(steps, np.median(steps), 0.05)) > 0.8
    )


def _rises(stream: TableStream, column: Column) -> bool:
    times = stream.head.numbers(column, gaps=True)
    return bool(np.all(np.diff(times[~np.isnan(times)]) > 0))


def _whole(stream: TableStream, column: Column) -> bool:
    return bool(np.all(stream.head.numbers(column, gaps=True) % 1 == 0))
