"""The errors of the unsteady panel method, and how far its loads rest on its own choices."""

from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import numpy as np

from approval.paths import EXAMPLES
from benchmarks import unsteady_references as known
from benchmarks.timing import report
from calcs import read_design
from calcs.design import Design
from calcs.hydro import loads_in_ice, open_water
from calcs.hydro.in_ice import block
from calcs.hydro.in_ice.result import InIce
from calcs.hydro.scope import panel_model

OPEN = ("open-fp-pc2", "open-cp-pc4", "ferry-cp-ia-2017")
CHOICES: dict[str, dict[str, float]] = {
    "ice panels half as large": {"PANEL": block.PANEL / 2, "MOST_PANELS_BEFORE_DISC": 1000},
    "lee's edges half as wide": {"SPREADING": block.SPREADING / 2},
    "lee's edges twice as wide": {"SPREADING": block.SPREADING * 2},
}


def _report(name: str, ratios: Any, at_most: float = 5) -> None:
    report(f"{name}, greatest difference in %", 100 * abs(np.array(ratios) - 1).max(), at_most=at_most)


def _exact_flows() -> None:
    times, frequencies = np.array([0.5, 1, 2, 4, 10, 20]), (0.1, 0.5, 1, 2)
    _report("Wagner", known.lift_after_start(times) / [known.wagner(time) for time in times])
    _report("Theodorsen", [known.lift_in_waves(k, gust=False) / known.heaving(k) for k in frequencies])
    _report("Sears", [known.lift_in_waves(k, gust=True) / known.sears(k) for k in frequencies])
    distances = (1.05, 1.1, 1.25, 1.5, 2, 5)
    _report("sphere", [known.added_mass_by_steps(h) / known.added_mass_near_wall(h) for h in distances])


def _peaks(found: InIce) -> Any:
    case = found.cases[0]
    return np.array([series.peak for loads in (case.blade, case.shaft) for series in vars(loads).values()])


def _propeller(design: Design) -> None:
    pitch = panel_model(design).pitch_ratio
    ratios = []
    for steady in open_water(design, [share * pitch for share in (0.4, 0.6, 0.85)]).points:
        stepped = loads_in_ice(design, advance=steady.advance)
        ratios += [stepped.mean_kt / steady.kt, stepped.mean_kq / steady.kq]
    _report("  uniform inflow against the steady method", ratios, 2)

    asked: dict[str, Any] = {"advance": 0.6 * pitch, "gaps_mm": [round(5 * design.propeller.diameter_m, 1)]}
    usual = loads_in_ice(design, **asked)
    _report("  half the time step", _peaks(loads_in_ice(design, **asked, step_deg=2.5)) / _peaks(usual), 3)
    for name, constants in CHOICES.items():
        with ExitStack() as changes:
            for constant, value in constants.items():
                changes.enter_context(patch.object(block, constant, value))
            force = loads_in_ice(design, **asked).cases[0].blade.force_kn.peak
        print(f"  {name}: peak force {100 * (force / usual.cases[0].blade.force_kn.peak - 1):+.1f} %")


def main() -> None:
    _exact_flows()
    for name in OPEN:
        print(name)
        _propeller(read_design((EXAMPLES / f"{name}.json").read_bytes(), "design.json"))


if __name__ == "__main__":
    main()
