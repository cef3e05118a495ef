"""What the editions say about the shaft line, the propeller's fitting and azimuthing thrusters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from calcs.editions.edition import carried_over, read_in_2021
from calcs.shaft_line.excitation import BladeOrders, Impacts
from calcs.working.sources import DERIVED, RECALLED, Coefficient, Source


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


_SOURCES = {
    "resonance": read_in_2021("6.5.3.3"),
    "engine_torque": read_in_2021("6.5.3.3", "table 6-10"),
    "estimate": read_in_2021("6.5.3.3", "equations 6.27 and 6.28"),
    "time_domain": read_in_2021("6.5.3.4.1", "equations 6.29 and 6.30, table 6-11"),
    "milling": read_in_2021("6.5.3.4.1", "equation 6.31"),
    "frequency_domain": read_in_2021("6.5.3.4.2", "equation 6.34, table 6-12"),
    "fitting": read_in_2021("6.6.3"),
    "shafts": read_in_2021("6.6.4"),
    "shafts.failure": read_in_2021("6.6.4.1"),
    "thruster_blade_failure": read_in_2021("6.6.5.1"),
    "impact": read_in_2021("6.6.5.2", "equations 6.46 and 6.47, table 6-16"),
    "impact_ice": read_in_2021("6.6.5.2", "table 6-17"),
    "impact_speed": read_in_2021("6.6.5.2", "tables 6-18 and 6-19"),
    "ridge": read_in_2021("6.6.5.3", "equation 6.48, table 6-20"),
    "ridge_ice": read_in_2021("6.6.5.3", "tables 6-21 and 6-22"),
    "thruster_strength": read_in_2021("6.6.5.4"),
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
)

FSICR_2017 = replace(FSICR_2021, sources=carried_over(_SOURCES))

FSICR_2010 = Driveline(
    {**FSICR_2017.sources, "time_domain": RECALLED},
    impacts=dict.fromkeys(range(2, 10), _IMPACTS[4][:3]),
    blade_orders={},
    thruster_ice={},
)

UR_I3_2023 = replace(
    FSICR_2017,
    thruster_ice={},
    friction=RECALLED,
    keyless_factor=Coefficient(2.0, RECALLED),
    keys_forbidden=RECALLED,
)
