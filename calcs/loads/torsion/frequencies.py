"""The shaft line's natural frequencies, and the rule's test for a resonance with the blade order."""

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.from_design import barred_speeds
from calcs.shaft_line.model import MassElastic
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.quantity import Table
from calcs.working.sources import derived

RESONANCES = "shaft_line.resonances"
_LISTED = 6


def add_frequencies(study: Study, model: MassElastic) -> None:
    for number, omega in enumerate(model.omega, start=1):
        with study.value(f"shaft_line.frequency_{number}", derived("undamped free vibration")) as sheet:
            method = (
                "a root of det(K − ω²·I) = 0, with stiffnesses and inertias reduced to the propeller's speed"
            )
            sheet.found("ω", omega, "rad/s", "Angular frequency", method)
            sheet.let(f"f_{number} = ω / (2 * π)", "Hz", f"Torsional natural frequency {number}")
            if number == 1:
                sheet.tables += _reduced_model(study, model)


def _reduced_model(study: Study, model: MassElastic) -> list[Table]:
    line = study.get("shaft_line")
    masses = zip(
        (mass.name for mass in line.masses), model.mass_ratio.tolist(), model.inertia.tolist(), strict=True
    )
    shafts = zip(
        (shaft.name for shaft in line.shafts),
        model.shaft_ratio.tolist(),
        (model.stiffness / 1e6).tolist(),
        model.inertia_share.tolist(),
        strict=True,
    )
    return [
        Table("Masses at the propeller's speed", ("Mass", "Speed ratio", "Inertia, kg·m²"), tuple(masses)),
        Table(
            "Shafts at the propeller's speed",
            ("Shaft", "Speed ratio", "Stiffness, MNm/rad", "I_e / I_t"),
            tuple(shafts),
        ),
    ]


def add_resonance_test(study: Study, model: MassElastic) -> None:
    with study.value(RESONANCES, study.edition.driveline.sources["resonance"]) as sheet:
        sheet.use("load.bollard_speed")
        sheet.read(Z="propeller.blades")
        sheet.read("rev/s", n_n="propeller.speed_rpm")
        if not sheet.declared("n_min", "shaft_line.min_speed_rpm", "rev/s"):
            sheet.given("n_min", 0, "rev/s", "Lowest operating speed", derived("the safe default"))
        study.edition.driveline.resonance_window(sheet)
        used = {given.symbol for step in sheet.steps for given in step.inputs}
        if "n_min" in used and not study.get("shaft_line.min_speed_rpm"):
            sheet.assume(
                "No lowest operating speed is declared, so a resonance at any speed below MCR counts."
            )
        inside = (model.frequencies_hz >= sheet["f_low"]) & (model.frequencies_hz <= sheet["f_high"])
        if (barred := inside & _barred(sheet, model)).any():
            inside &= ~barred
            sheet.assume("A resonance in a barred speed range is outside the operating range.")
        rows = tuple(
            (str(mode), float(hertz), float(60 * hertz / sheet["Z"]), "yes" if hit else "no")
            for mode, (hertz, hit) in enumerate(zip(model.frequencies_hz, inside, strict=True), start=1)
            if hit or mode <= _LISTED
        )
        columns = ("Mode", "Frequency, Hz", "Resonant speed, rpm", "In the range")
        sheet.tables.append(Table("Where the first blade order meets each mode", columns, rows))
        sheet.found(
            "N_res",
            int(inside.sum()),
            "",
            "First blade order resonances",
            "the number of natural frequencies from f_low to f_high",
            "f_low f_high",
        )


def _barred(sheet: DesignSheet, model: MassElastic) -> NDArray[np.bool_]:
    """By mode. Near the bollard speed a resonance counts even so."""
    speeds = model.frequencies_hz / sheet["Z"]
    barred = np.zeros(len(speeds), dtype=bool)
    for low, high in barred_speeds(sheet.study.design, 2 * np.pi * sheet["n_b"]):
        barred |= (low < 2 * np.pi * speeds) & (2 * np.pi * speeds < high)
    return barred & (np.abs(speeds - sheet["n_b"]) > sheet["Δn"])
