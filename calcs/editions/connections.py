"""What the editions say about the fitting, flanges, couplings, gears, bearings and a thruster's strength."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from calcs.editions.edition import carried_over, read_in_2021, read_in_2023
from calcs.working.sources import Coefficient, Source, derived


@dataclass(frozen=True)
class Connections:
    # The clause that asks for a kind of part to be judged, or for one `kind.case` of it.
    sources: Mapping[str, Source]
    # The edition's own figures, by `kind.name`. One for `ice`, `failure` or `fatigue` replaces the general
    # safety factor. Any other is a requirement or an allowance that only this edition has.
    limits: Mapping[str, Coefficient] = field(default_factory=dict)
    # Where given, a thruster's body is judged under the ice loads that its manufacturer estimates.
    estimated_thruster_loads: Source | None = None


def _stated(value: float, clause: str, reference: str | None = None) -> Coefficient:
    return Coefficient(value, read_in_2023(clause, reference))


def _chosen(value: float, reason: str) -> Coefficient:
    return Coefficient(value, derived(reason))


_NO_DAMAGE = "no damage is taken as no yielding"
_ON_THE_LINE = (
    "flanges",
    "shrink-fit",
    "gear-wheel",
    "spline",
    "key",
    "clutch",
    "coupling",
    "component",
    "gears",
    "bearings",
    "thrust_bearing",
)

FSICR_2021 = Connections(
    {
        "fitting": read_in_2021("6.6.3"),
        **dict.fromkeys(_ON_THE_LINE, read_in_2021("6.6.4")),
        **{f"{kind}.failure": read_in_2021("6.6.4.1") for kind in _ON_THE_LINE},
        "thruster": read_in_2021("6.6.5.4"),
        "thruster.failure": read_in_2021("6.6.5.1"),
    },
    {
        "thruster.ice": Coefficient(1.3, read_in_2021("6.6.5.4")),
        "thruster.local": Coefficient(1.0, read_in_2021("6.6.5.4")),
        "thruster.failure": _chosen(1, _NO_DAMAGE),
    },
)

UR_I3_2007 = Connections(carried_over(FSICR_2021.sources))

_AS_SHAFTS = "the factor of a plain shaft, since the clause gives none for this load"
_AS_FSICR = "the factor of the Finnish-Swedish rules, since the clause gives none"

UR_I3_2023 = Connections(
    {
        "fitting": read_in_2023("6.4.1"),
        "flanges": read_in_2023("6.5.4.3"),
        "shrink-fit": read_in_2023("6.5.4.1"),
        "gear-wheel": read_in_2023("6.5.5.4"),
        "spline": read_in_2023("6.5.4.4"),
        "key": read_in_2023("6.5.4.2"),
        "clutch": read_in_2023("6.5.6"),
        "coupling": read_in_2023("6.5.7"),
        "component": read_in_2023("6.5"),
        "gears": read_in_2023("6.5.5.2"),
        "bearings": read_in_2023("6.5.9"),
        "thrust_bearing": read_in_2023("6.5.9"),
        "thruster": read_in_2023("6.6"),
    },
    {
        "fitting.glycerine": _stated(0.04, "6.5.1.1"),
        "fitting.hub_stress": _chosen(0.7, "the permissible stress in the boss of UR K3.1"),
        "fitting.thickness": _stated(0.25, "6.5.1.3"),
        "fitting.fillet": _stated(0.1, "6.5.1.3"),
        "fitting.pins": _stated(1.3, "6.5.1.3", "equation 63"),
        "fitting.bolt_diameter": _stated(1, "6.5.1.3", "equation 64"),
        "flanges.fitted_bolts": _stated(1.9, "6.5.4.3"),
        "flanges.pins": _stated(1.5, "6.5.4.3", "equation 63"),
        "flanges.ice": _chosen(1.5, _AS_SHAFTS),
        "flanges.failure": _stated(1, "6.5.4.3"),
        "flanges.thickness": _stated(0.2, "6.5.4.3", "with UR M34.3"),
        "flanges.fillet": _stated(0.08, "6.5.4.3", "with UR M34.4"),
        "shrink-fit.ice": _stated(1.8, "6.5.4.1", "equation 62"),
        "shrink-fit.thrust": _chosen(1.5, _AS_SHAFTS),
        "shrink-fit.failure": _stated(1, "6.5"),
        "shrink-fit.hub_stress": _chosen(0.7, "the permissible stress in the boss of UR K3.1"),
        "gear-wheel.ice": _stated(1.8, "6.5.5.4"),
        "gear-wheel.hub_stress": _stated(0.8, "6.5.5.4"),
        "spline.ice": _stated(1.5, "6.5.4.4"),
        "spline.torque_only": _stated(1, "6.5.4.4"),
        "clutch.ice": _stated(1.3, "6.5.6"),
        "clutch.dynamic": _stated(2 / 3, "6.5.6"),
        "coupling.ice": _stated(1 / 0.8, "6.5.7", "equation 69"),
        "coupling.fatigue": _stated(1.5, "6.5.7"),
        "coupling.repeated": _stated(1.5, "6.5.7", "equations 70, 72 and 75"),
        "coupling.vibratory": _stated(1.5, "6.5.7", "equations 70 and 73"),
        "coupling.amplitude": _stated(1.5, "6.5.7", "equations 71 and 74"),
        "coupling.range": _stated(1, "6.5.7", "equation 71 and figure 10"),
        "component.ice": _chosen(1.5, _AS_SHAFTS),
        "component.fatigue": _chosen(1.5, _AS_SHAFTS),
        "gears.ice": _chosen(1.5, "the factor for the tooth root, applied to a plain rating"),
        "gears.fatigue": _chosen(1.5, "the factor for the tooth root, applied to a plain rating"),
        "gears.tooth_root": _stated(1.5, "6.5.5.2"),
        "gears.pitting": _stated(1.2, "6.5.5.2"),
        "gears.scuffing": _stated(1.2, "6.5.5.2"),
        "bearings.ice": _chosen(1, "the factor of a thrust bearing, since the clause gives none"),
        "bearings.failure": _stated(1, "6.5.9"),
        "bearings.life": _stated(40_000, "6.5.9"),
        "thrust_bearing.ice": _stated(1, "6.5.9"),
        "thrust_bearing.failure": _stated(1, "6.5.9"),
        "thruster.ice": _chosen(1.3, _AS_FSICR),
        "thruster.local": _chosen(1, _AS_FSICR),
        "thruster.failure": _chosen(1, _NO_DAMAGE),
    },
    estimated_thruster_loads=read_in_2023("6.6"),
)
