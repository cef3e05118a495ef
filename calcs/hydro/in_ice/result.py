"""What the unsteady panel method gives. Lists over a revolution follow `InIce.angles_deg`."""

from dataclasses import dataclass

from calcs.advice.outcome import Advice
from calcs.hydro.analysis import PressureMap


@dataclass(frozen=True)
class Series:
    """A load over one revolution. `peak` is the value furthest from zero, and acts at `peak_angle_deg`."""

    values: list[float]
    mean: float
    least: float
    greatest: float
    peak: float
    peak_angle_deg: float


@dataclass(frozen=True)
class BladeLoads:
    """On one blade, from the water alone.

    `force_kn` acts forward, normal to the chord at 0.7R, as the rule's forward force does. The bending
    moments act on the root section: out of plane about its chord, and in plane about the chord's normal.
    The spindle torque is positive towards more pitch.
    """

    thrust_kn: Series
    torque_knm: Series
    spindle_torque_knm: Series
    out_of_plane_knm: Series
    in_plane_knm: Series
    force_kn: Series


@dataclass(frozen=True)
class ShaftLoads:
    """Of all blades. The side force and the bending moment are magnitudes, at the propeller's centre."""

    thrust_kn: Series
    torque_knm: Series
    side_force_kn: Series
    bending_moment_knm: Series


@dataclass(frozen=True)
class Cavitation:
    """Where suction is limited to the vapour pressure. `text` says it in a sentence.

    `area_shares` is the share of the back and of the face together that is at the limit, over a revolution.
    `unlimited_force_kn` is the greatest `BladeLoads.force_kn` without the limit.
    """

    area_shares: list[float]
    unlimited_force_kn: float
    text: str


@dataclass(frozen=True)
class Case:
    """One gap, or no ice where `gap_mm` is None. `of_forward_force` is the greatest force over the rule's."""

    gap_mm: float | None
    mean_kt: float
    mean_kq: float
    blade_kt: list[float]
    blade: BladeLoads
    shaft: ShaftLoads
    of_forward_force: float | None
    cavitation: Cavitation


@dataclass(frozen=True)
class PlacedBlock:
    """The block as it was used. It shields the radius 0.7R over `shielded_deg`."""

    length_m: float
    width_m: float
    height_m: float
    angle_deg: float
    distance_m: float
    offset_m: float
    shielded_deg: float


@dataclass(frozen=True)
class Stress:
    """Peak von Mises stress under the worst pressure, alone or with the rule's `load_case`.

    `rule_mpa` is that of the load case by itself. `safety_factor` is the reference strength over `peak_mpa`.
    """

    load_case: int | None
    rule_mpa: float | None
    peak_mpa: float
    place: str
    safety_factor: float | None


@dataclass(frozen=True)
class WorstPressure:
    """The moment of the greatest out-of-plane bending, among all cases.

    `back_limited` and `face_limited` are laid out like the tables of `pressure`, and are true where the
    vapour pressure acts. `stresses` is empty where the blade has no finite element model.
    """

    gap_mm: float | None
    angle_deg: float
    pressure: PressureMap
    back_limited: list[list[bool]]
    face_limited: list[list[bool]]
    stresses: list[Stress]
    required_safety_factor: float


@dataclass(frozen=True)
class InIce(Advice):
    """`cases` run from the least gap to the greatest, and end with the case without ice.

    `mean_kt`, `mean_kq` and `blade_kt` repeat those of the first case. `suction_limit_kpa` is how far the
    pressure can fall below that of still water at the shaft.
    """

    mean_kt: float
    mean_kq: float
    blade_kt: list[float]
    advance: float
    speed_rpm: float
    diameter_m: float
    hub_diameter_m: float
    angles_deg: list[float]
    root_radius_mm: float
    forward_force_kn: float | None
    suction_limit_kpa: float
    block: PlacedBlock | None
    cases: list[Case]
    worst: WorstPressure
    warnings: list[str]
    notes: list[str]
