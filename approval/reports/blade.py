"""The blade's finite element results in words and a table, for the page and the report alike."""

from typing import Any

from approval.reports.blocks import Table
from calcs.checks.blade.evidence import falls_short

# The warnings that bear on the model or on what was declared beside it.
WARNINGS = (
    "declared-stress-low",
    "declared-fatigue-stress-low",
    "fe-not-converged",
    "blade-not-meshed",
    "stresses-not-verified",
    "stresses-estimated",
    "area-ratio-mismatch",
    "pitch-mismatch",
    "root-mismatch",
    "offsets-mismatch",
    "mass-mismatch",
)


def method(model: dict[str, Any]) -> str:
    rows, columns, layers = model["divisions"]
    return (
        f"The blade is modelled from its sections as {rows} × {columns} × {layers} brick elements with 20 "
        f"nodes each ({model['nodes']:,} nodes) with E = {model['modulus_mpa'] / 1000:g} GPa and ν\xa0=\xa0"
        f"{model['poisson']:g}. It is clamped at the hub. The analysis is linear and has no fillet, so its "
        f"stresses are used from {model['zone']:.3g}R outward. Closer to the hub, the root formula is used. "
        f"The error that is caused by the size of the elements is estimated at {100 * model['error']:.1f} %."
    )


def cases_table(model: dict[str, Any]) -> Table:
    head = (
        "Load case",
        "Force, kN",
        "Peak, MPa",
        "Place",
        "Declared, MPa",
        "Root zone, MPa",
        "Deflection, mm",
    )
    rows = [
        (
            str(case["case"]),
            f"{case['force_kn']:,.0f}",
            f"{case['peak_mpa']:.1f}",
            case["place"],
            _declared(case["declared_mpa"], case["peak_mpa"]),
            "–" if case["root_zone_mpa"] is None else f"{case['root_zone_mpa']:.0f}",
            f"{case['deflection_mm']:.2f}",
        )
        for case in model["cases"]
    ]
    return Table(head, rows, "lrrlrrr", (7, 9, 9, 33, 18, 12, 12))


def _declared(declared: float | None, computed: float) -> str:
    if declared is None:
        return "none"
    if falls_short(declared, computed):
        return f"{declared:g} ({100 * (1 - declared / computed):.0f} % low)"
    return f"{declared:g}"
