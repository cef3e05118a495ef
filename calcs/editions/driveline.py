"""What the editions say about the shaft line, the propeller's fitting and azimuthing thrusters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from calcs.editions.edition import Lines, carried_over, read_in_2021, read_in_2023
from calcs.shaft_line.excitation import BladeOrders, Impacts
from calcs.working.sources import DERIVED, RECALLED, Coefficient, Source

if TYPE_CHECKING:
    from calcs.sheets.design_sheet import DesignSheet


@dataclass(frozen=True)
class ThrusterIce:
    """One ice class's column of tables 6-17 to 6-22. Speeds are in m/s."""

    block_thickness_m: float
    block_mass_kg: float
    magnification: float
    ahead: float
    reversing: float
    transverse: float
    transverse_sheltered: float  # aft on the centre line, going bow first
    ridge_thickness_m: float
    ridge_bow_first: tuple[float, float]  # longitudinal, transverse
    ridge_thruster_first: tuple[float, float]


@dataclass(frozen=True)
class ShaftDiameters:
    """The constants of an edition's own formulas for a shaft's least diameter, and their safety factors."""

    bending: Coefficient
    plain: Coefficient
    notched: Coefficient
    plain_factor: Coefficient
    notched_factor: Coefficient


@dataclass(frozen=True)
class ShaftFatigue:
    """Where an edition gives its own stress-cycle diagram for shafts, and what goes with it."""

    strength: Source
    diagram: Source
    spectrum: Source
    vibration: Source
    waiver: Source


def baltic_window(sheet: "DesignSheet") -> None:
    sheet.let("f_low = Z * min(n_min, 0.8 * n_b)", "Hz", "Lowest blade-order frequency that counts")
    sheet.let("f_high = Z * max(n_n, 1.2 * n_b)", "Hz", "Highest blade-order frequency that counts")
    sheet.let("Δn = 0.2 * n_b", "rev/s", "Margin about the bollard speed, where no barred range counts")


def polar_window(sheet: "DesignSheet") -> None:
    sheet.let("Δn = 0.2 * n_n", "rev/s", "Margin about the bollard speed, where no barred range counts")
    sheet.let("f_low = Z * max(0, n_b - Δn)", "Hz", "Lowest blade-order frequency that counts")
    sheet.let("f_high = Z * (n_b + Δn)", "Hz", "Highest blade-order frequency that counts")


@dataclass(frozen=True)
class Driveline:
    sources: Mapping[str, Source]
    # The excitation cases by number of blades. An edition without a frequency-domain method has no orders.
    impacts: Mapping[int, tuple[Impacts, ...]]
    blade_orders: Mapping[int, tuple[BladeOrders, ...]]
    # By ice class; empty in an edition that gives no formulas for the thruster's body.
    thruster_ice: Mapping[str, ThrusterIce]
    friction: Source = DERIVED
    # Where given, this replaces the yield factor against the slipping of a keyless fit.
    keyless_factor: Coefficient | None = None
    keys_forbidden: Source | None = None
    # Asks that parts be judged by the torque at blade failure. None where the text leaves that torque out.
    failure_torsion: Source | None = None
    # Where given, each shaft that is judged by its stresses has a `required_diameter`.
    shaft_diameters: ShaftDiameters | None = None
    shaft_fatigue: ShaftFatigue | None = None
    # Puts f_low, f_high and Δn on the sheet: where a resonance rules the estimate out.
    resonance_window: Lines = baltic_window
    # Where given, runs start just above the resonances of blade and engine. Otherwise, at the blade's.
    starts_above_resonances: Source | None = None
    # Asks for special consideration of a large inertia at the engine's free end.
    free_end_inertia: Source | None = None
    # By ice class, where the manufacturer estimates a thruster's loads: what gives the least impact force.
    least_thruster_ice: Mapping[str, ThrusterIce] = field(default_factory=dict)
    # Where given, the frequency domain takes the prime mover's greatest torque at each speed.
    engine_torque_at_speed: Source | None = None


_SOURCES = {
    "resonance": read_in_2021("6.5.3.3"),
    "engine_torque": read_in_2021("6.5.3.3", "table 6-10"),
    "estimate": read_in_2021("6.5.3.3", "equations 6.27 and 6.28"),
    "time_domain": read_in_2021("6.5.3.4.1", "equations 6.29 and 6.30, table 6-11"),
    "milling": read_in_2021("6.5.3.4.1", "equation 6.31"),
    "frequency_domain": read_in_2021("6.5.3.4.2", "equation 6.34, table 6-12"),
    "shafts": read_in_2021("6.6.4"),
    "shafts.failure": read_in_2021("6.6.4.1"),
    "shafts.bending": read_in_2021("6.6.4.1"),
    "gear_shafts": read_in_2021("6.6.4"),
    "impact": read_in_2021("6.6.5.2", "equations 6.46 and 6.47, table 6-16"),
    "impact_ice": read_in_2021("6.6.5.2", "table 6-17"),
    "impact_speed": read_in_2021("6.6.5.2", "tables 6-18 and 6-19"),
    "ridge": read_in_2021("6.6.5.3", "equation 6.48, table 6-20"),
    "ridge_ice": read_in_2021("6.6.5.3", "tables 6-21 and 6-22"),
    "thruster_vibration": read_in_2021("6.6.5.5"),
}

_IMPACTS = {
    blades: (Impacts(0.75, long), Impacts(1.0, 135), Impacts(0.5, short, blocks=2), Impacts(0.5, short))
    for blades, long, short in ((3, 90, 45), (4, 90, 45), (5, 72, 36), (6, 60, 30))
}

# As printed, though they are not the exact Fourier series of the impacts.
_SHORT_IMPACTS = BladeOrders(0.2, 0.25, 0.05)
_BLADE_ORDERS = {
    3: (BladeOrders(0.375, 0.36, 0), BladeOrders(0.7, 0.33, 0.05), BladeOrders(0.25, 0.25, 0, 2)),
    4: (BladeOrders(0.45, 0.36, 0.06), BladeOrders(0.9375, 0, 0.0625), BladeOrders(0.25, 0.25, 0, 2)),
    5: (BladeOrders(0.45, 0.36, 0.06), BladeOrders(1.19, 0.17, 0.02), BladeOrders(0.3, 0.25, 0.048, 2)),
    6: (BladeOrders(0.45, 0.36, 0.05), BladeOrders(1.435, 0.1, 0), BladeOrders(0.3, 0.25, 0.048, 2)),
}

FSICR_2021 = Driveline(
    _SOURCES,
    _IMPACTS,
    {blades: (*cases, _SHORT_IMPACTS) for blades, cases in _BLADE_ORDERS.items()},
    {
        "IA Super": ThrusterIce(1.17, 8670, 1.3, 6, 4, 4, 3, 8, (4, 2), (6, 3)),
        "IA": ThrusterIce(1.0, 5460, 1.2, 5, 3, 3, 2, 8, (2, 1), (4, 2)),
        "IB": ThrusterIce(0.8, 2800, 1.1, 5, 3, 3, 2, 6.5, (2, 1), (4, 2)),
        "IC": ThrusterIce(0.67, 1600, 1.0, 5, 3, 3, 2, 5, (2, 1), (4, 2)),
    },
    failure_torsion=_SOURCES["shafts.failure"],
)

_CARRIED = carried_over(_SOURCES)
FSICR_2017 = replace(FSICR_2021, sources=_CARRIED, failure_torsion=_CARRIED["shafts.failure"])

FSICR_2010 = Driveline(
    {**FSICR_2017.sources, "time_domain": RECALLED},
    impacts=dict.fromkeys(range(2, 10), _IMPACTS[4][:3]),
    blade_orders={},
    thruster_ice={},
    failure_torsion=FSICR_2017.failure_torsion,
)

_POLAR_SOURCES = {
    "resonance": read_in_2023("5.6.4"),
    "engine_torque": read_in_2023("5.6.4", "table 11"),
    "estimate": read_in_2023("5.6.4", "equations 36 and 37"),
    "time_domain": read_in_2023("5.6.3.1", "equation 32, table 9"),
    "milling": read_in_2023("5.6.3.1", "equation 33"),
    "frequency_domain": read_in_2023("5.6.3.2", "equation 34, table 10, and equation 38 of 5.7"),
    "shafts": read_in_2023("6.5"),
    "shafts.failure": read_in_2023("6.5"),
    "shafts.bending": read_in_2023("6.5.2.1"),
    "gear_shafts": read_in_2023("6.5.5.1"),
    "amplitude": read_in_2023("5.6.3.2", "equation 35"),
    "shafts.diameter": read_in_2023("6.5.2", "equations 65 to 67"),
    **{
        name: Source("derived", "6.6", f"a lower bound, from the Finnish-Swedish {_SOURCES[name].reference}")
        for name in ("impact", "impact_ice", "impact_speed")
    },
}

# Table 10 differs from table 6-12 of the Finnish-Swedish rules in three amplitudes.
_POLAR_BLADE_ORDERS = {
    3: (BladeOrders(0.375, 0.375, 0), *_BLADE_ORDERS[3][1:]),
    4: (*_BLADE_ORDERS[4][:2], BladeOrders(0.25, 0.251, 0, 2)),
    5: _BLADE_ORDERS[5],
    6: (BladeOrders(0.45, 0.375, 0.05), *_BLADE_ORDERS[6][1:]),
}

UR_I3_2023 = Driveline(
    _CARRIED | _POLAR_SOURCES,
    _IMPACTS,
    {blades: (*cases, _SHORT_IMPACTS) for blades, cases in _POLAR_BLADE_ORDERS.items()},
    thruster_ice={},
    friction=read_in_2023("6.5.1.1"),
    keyless_factor=Coefficient(2.0, read_in_2023("6.5.1.1", "equation 62")),
    keys_forbidden=read_in_2023("6.5.1.2"),
    # 6.5 names only axial and bending loads, and 6.5.2.1 lays the force parallel to the shaft.
    failure_torsion=None,
    shaft_diameters=ShaftDiameters(
        bending=Coefficient(160, read_in_2023("6.5.2.1", "equation 65")),
        plain=Coefficient(210, read_in_2023("6.5.2.2", "equation 66")),
        notched=Coefficient(210, read_in_2023("6.5.2.2", "equation 67")),
        plain_factor=Coefficient(1.5, read_in_2023("6.5.2.2")),
        notched_factor=Coefficient(1.0, read_in_2023("6.5.2.2")),
    ),
    shaft_fatigue=ShaftFatigue(
        strength=read_in_2023("6.5.2.4", "equation 68"),
        diagram=read_in_2023("6.5.2.4"),
        spectrum=read_in_2023("6.5", "equations 60 and 61, and equation 39 of 6.2"),
        vibration=read_in_2023("6.5.2.3"),
        waiver=read_in_2023("6.5"),
    ),
    resonance_window=polar_window,
    starts_above_resonances=read_in_2023("5.6.3.1"),
    engine_torque_at_speed=read_in_2023("5.7", "equation 38"),
    free_end_inertia=read_in_2023("6.5.8"),
    # PC7 has the design ice block of IA. That of every other class is at least as large as IA Super's.
    least_thruster_ice={
        f"PC{number}": FSICR_2021.thruster_ice["IA" if number == 7 else "IA Super"] for number in range(1, 8)
    },
)
