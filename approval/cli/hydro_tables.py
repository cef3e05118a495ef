"""The panel method's results as text for the terminal."""

from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from approval.cli.terminal import factor_text, plain_console, status_text, table_of
from approval.reports import in_ice
from calcs.hydro.analysis import Hydrodynamics
from calcs.hydro.curves import OpenWater


def _figure(value: float | None, digits: int) -> str:
    return "" if value is None else f"{value:.{digits}f}"


def _print_table(
    console: Console, headings: Sequence[str], numeric: slice, rows: Iterable[Sequence[str | Text]]
) -> None:
    table = table_of(*headings, numeric=headings[numeric])
    for row in rows:
        table.add_row(*row)
    if table.row_count:
        console.print(table, "")


def print_open_water(curves: OpenWater) -> None:
    console = plain_console()
    console.print(Text(f"Open water at P/D = {curves.pitch_ratio:.3f}", "bold"))
    rows = (
        (f"{p.advance:.3f}", f"{p.kt:.4f}", f"{10 * p.kq:.4f}", _figure(p.efficiency, 3), p.doubt or "")
        for p in curves.points
    )
    _print_table(console, ("J", "K_T", "10 K_Q", "Efficiency", "Not trusted"), slice(4), rows)
    console.print(*curves.notes, sep="\n")


def print_hydrodynamics(found: Hydrodynamics) -> None:
    console = plain_console()
    for warning in found.warnings:
        console.print(Text(f"Warning: {warning}", "bold yellow"))
    for print_part in (_print_rating, _print_conditions, _print_fatigue):
        print_part(console, found)
    console.print(*found.open_water.notes, *found.notes, sep="\n")


def _print_rating(console: Console, found: Hydrodynamics) -> None:
    console.print(Text(f"Thrust and power: {found.rating.status.replace('_', ' ')}", "bold"))
    console.print(found.rating.text)
    rows = (
        (
            f"the declared {p.given}",
            f"{p.advance:.3f}",
            f"{p.thrust_kn:.0f}",
            f"{p.power_kw:.0f}",
            p.doubt or "",
        )
        for p in found.rating.points
    )
    _print_table(console, ("At", "J", "Thrust, kN", "Power, kW", "Not trusted"), slice(1, 4), rows)


def _print_conditions(console: Console, found: Hydrodynamics) -> None:
    rows = [
        (
            condition.name,
            f"{condition.thrust_kn:.0f}",
            f"{condition.pitch_ratio:.3f}",
            _figure(condition.mean_stress_mpa, 1),
            _figure(condition.root_mean_stress_mpa, 1),
            _figure(condition.spindle_torque.holding_knm if condition.spindle_torque else None, 1),
        )
        for condition in found.conditions
    ]
    assessed = _figure(found.assessed_mean_stress_mpa, 1), "", _figure(found.declared_holding_knm, 1)
    headings = (
        "Condition",
        "Thrust, kN",
        "P/D",
        "Mean stress, MPa",
        "At the root, MPa",
        "Holding torque, kNm",
    )
    _print_table(console, headings, slice(1, 6), [*rows, ("as assessed", "", "", *assessed)])


def _print_fatigue(console: Console, found: Hydrodynamics) -> None:
    rows = (
        (
            effect.assessed.title,
            factor_text(effect.assessed.safety_factor, effect.assessed.required),
            factor_text(effect.computed.safety_factor, effect.computed.required),
            factor_text(effect.computed.required),
            status_text(effect.computed.status),
            "none" if effect.change == "none" else f"{effect.change}, {effect.condition}",
        )
        for effect in found.fatigue
    )
    headings = ("Safety factor", "As assessed", "Computed load", "Required", "Status", "Change")
    _print_table(console, headings, slice(1, 4), rows)


def print_in_ice(found: in_ice.Findings) -> None:
    console = plain_console()
    for warning in found["warnings"]:
        console.print(Text(f"Warning: {warning}", "bold yellow"))
    console.print(*(f"{label}: {text}" for label, text in in_ice.facts(found)), "", sep="\n")
    for caption, table in in_ice.tables(found).values():
        console.print(Text(caption, "bold"))
        rows = ([str(cell) for cell in row] for row in table.rows)
        _print_table(console, list(map(str, table.head)), slice(table.align.index("r"), None), rows)
    console.print(*in_ice.vapour_limits(found), *found["notes"], sep="\n")
