"""Each shaft's peak torque and torque amplitude, by the method in use."""

import numpy as np

from calcs.loads.torsion import estimate, harmonic, simulated
from calcs.loads.torsion.prime_mover import ENGINE_TORQUE
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.terms import require_drive
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.sheet import Undetermined
from calcs.working.sources import derived

_HALF_RANGE = derived("half the torque's range")
_METHODS = {
    "estimate": (estimate.peak, estimate.amplitude),
    "frequency-domain": (harmonic.peak, harmonic.amplitude),
    "time-domain": (simulated.peak, simulated.amplitude),
}


def shaft_id(index: int) -> str:
    return f"shaft_line.shaft_{index + 1}"


def add_shaft_torques(study: Study, torsion: Torsion) -> None:
    source = study.edition.driveline.sources[torsion.method.replace("-", "_")]
    half_range = study.edition.driveline.sources.get("amplitude", _HALF_RANGE)
    peak, amplitude = _METHODS[torsion.method]
    for index, shaft in enumerate(torsion.line.shafts):
        for name, symbol, title, lines, origin in (
            ("peak_torque", "Q_peak", "Peak torque", peak, source),
            (
                "torque_amplitude",
                "Q_a",
                "Torque amplitude",
                amplitude,
                half_range if torsion.method == "time-domain" else _HALF_RANGE,
            ),
        ):
            with study.value(f"{shaft_id(index)}.{name}", origin) as sheet:
                _require_inputs(sheet, torsion)
                if _lacks_firing(study, torsion, index):
                    sheet.notes.append(
                        "The engine's vibratory torque is not given, so the real torque may be higher."
                    )
                sheet.let(f"{symbol} = {lines(sheet, torsion, index)}", "kNm", f"{title}, {shaft.name}")


def use_torque(sheet: DesignSheet, torsion: Torsion | None, index: int, *names: str) -> None:
    """Brings a shaft's torques to a check, which cannot pass while the engine's part in them is unknown."""
    if torsion is None:
        sheet.lack("shaft_line")
        return
    if reason := _lacks_firing(sheet.study, torsion, index):
        sheet.lack("shaft_line.harmonics")
        sheet.notes.append(reason)
    sheet.use(*(f"{shaft_id(index)}.{name}" for name in names))


def _lacks_firing(study: Study, torsion: Torsion, index: int) -> str | None:
    """Why the shaft's torque needs a vibratory torque from the engine that the design does not give."""
    line = torsion.line
    given = line.harmonics or line.shafts[index].vibratory_torque_knm is not None
    if given or study.design.installation.prime_mover != "diesel":
        return None
    needs = "needs the engine's harmonics, or each shaft's vibratory_torque_knm."
    if torsion.direct_diesel:
        return (
            f"A diesel without a flexible coupling {needs} If it has one, set that shaft's kind to coupling."
        )
    return f"The frequency domain {needs}" if torsion.method == "frequency-domain" else None


def _require_inputs(sheet: DesignSheet, torsion: Torsion) -> None:
    sheet.use(ENGINE_TORQUE, "load.ice_torque")
    require_drive(sheet, torsion)
    if torsion.obstacle:
        raise Undetermined(torsion.obstacle)
    sheet.require()
    if not torsion.line.cylinders and not any(mass.drive_percent for mass in torsion.line.masses):
        sheet.assume(f"The prime mover acts on {torsion.line.masses[np.argmax(torsion.shares or 0)].name}.")
