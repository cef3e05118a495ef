"""The blade: its shape, its material and the stresses that its maker declares."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Discriminator, Tag

from calcs.design.block import Block, Number, Text, entry, optional
from calcs.design.comparisons import Against, Fits, Usual
from calcs.design.materials import Material
from calcs.errors import Fault

MAX_SECTIONS = 200
MAX_STATIONS = 500

# A declared mass may include the fillet and the foot, which the sections do not describe.
MASS_RANGE = (0.9, 1.6)
GRAVITY_RADIUS_RANGE = (0.8, 1.1)
# A blade tapers towards its tip and its edges, so it weighs less than a plate as thick as its root.
PLATE_SHARES = (0.2, 1.3)
# More than a blade changes from one section to the next, and less than a slip of the decimal point.
GREATEST_STEP = 4
# A plate's peak stress lies above the mean across its section, which the beam formula gives only roughly.
LEAST_SHARE_OF_BEAM = 0.7
# No metal is still elastic at this strain.
LEAST_CURVE_PERCENT = 3
# A test necks before it reaches its elongation, and so ends a little below the curve made from its figures.
LEAST_SHARE_OF_CURVE = 0.95
# In r/R. A table that starts this little outside the hub speaks for the whole blade.
NEAR_HUB = 0.01

MASS_OF_SECTIONS = Against("file", "{} to {} times what the sections give".format(*MASS_RANGE))
GRAVITY_OF_SECTIONS = Against("file", "{} to {} times what the sections give".format(*GRAVITY_RADIUS_RANGE))
MASS_OF_PLATE = Against(
    "usual", "without sections, {} to {} times the mass of a plate as thick as the root".format(*PLATE_SHARES)
)
ROOT_OF_SECTIONS = Against("file", "the sections at the root, and the most stressed one inside 0.5R")
NEIGHBOURS = Against("file", f"the two nearest sections, to within a factor of {GREATEST_STEP}")
START_AT_HUB = Against(
    "file", f"where the failure loads are analysed, a first section within {NEAR_HUB}R of the hub"
)
PEAK_OF_PROFILE = Against("file", "where the failure loads are analysed, a greatest value within 3 % of 1")
FAIR_LINE = Against("usual", "a fair line through the two nearest sections")
THICKNESS_OF_SECTION = Against("file", "the section's `thickness_mm`")
BEAM_STRESS = Against(
    "usual",
    f"without Iceprop's own finite elements, at least {LEAST_SHARE_OF_BEAM} times the sections' beam stress",
)
FORCE_RATIO = Against(
    "usual",
    "without Iceprop's own finite elements, the point's other stress in the ratio of the two forces, to "
    f"within a factor of {GREATEST_STEP}",
)
STRESS_RATIO_DEFAULT = Against("usual", "no less than the rule's default for C₁")
REDUCTION_DEFAULT = Against("usual", "no more than the rule's default")
SPECIFIED_CURVE = Against(
    "file",
    f"at least {LEAST_SHARE_OF_CURVE} times the curve of the material's own figures, since a weak blade "
    "lowers F_ex",
)
_RISING = Fits("a list that rises from 0 to 1")
_DIAMETER = "propeller.diameter_m"


def _table_conflicts(table: Block, *columns: str) -> Iterator[Fault]:
    x = table.get("x")
    if x is None:
        return
    if x[0] != 0 or x[-1] != 1 or any(a >= b for a, b in pairwise(x)):
        yield Fault("x", "must rise from 0 at the leading edge to 1 at the trailing edge")
    for column in columns:
        if (values := table.get(column)) is not None and len(values) != len(x):
            yield Fault(column, f"has {len(values)} values, but x has {len(x)}")


class Profile(Block):
    x: tuple[Number, ...] = entry(
        "Chordwise position",
        "The positions run from 0 at the leading edge to 1 at the trailing edge.",
        compared=_RISING,
        min_length=3,
        max_length=MAX_STATIONS,
    )
    thickness: tuple[Number, ...] = entry(
        "Thickness",
        "The value at each position, divided by the greatest value.",
        compared=(Fits("between 0 and 1, and reach 1"), PEAK_OF_PROFILE),
        max_length=MAX_STATIONS,
    )
    camber: tuple[Number, ...] = entry(
        "Camber",
        "The value at each position, divided by the greatest value.",
        compared=Fits("between −1 and 1"),
        max_length=MAX_STATIONS,
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from _table_conflicts(self, "thickness", "camber")
        if self.thickness and (min(self.thickness) < 0 or not 0.9 <= max(self.thickness) <= 1.01):
            yield Fault("thickness", "must lie between 0 and 1, and reach 1 at the thickest point")
        if self.camber and max(map(abs, self.camber)) > 1.01:
            yield Fault("camber", "must lie between −1 and 1")


class Offsets(Block):
    """One section's own shape. Ordinates run from the chord line, positive towards the back."""

    x: tuple[Number, ...] = entry(
        "Chordwise position",
        "The positions run from 0 at the leading edge to 1 at the trailing edge.",
        compared=_RISING,
        min_length=3,
        max_length=MAX_STATIONS,
    )
    back_mm: tuple[Number, ...] = entry(
        "Back ordinate",
        "The back is the suction side.",
        compared=THICKNESS_OF_SECTION,
        max_length=MAX_STATIONS,
    )
    face_mm: tuple[Number, ...] = entry(
        "Face ordinate",
        "The face is the pressure side.",
        compared=THICKNESS_OF_SECTION,
        max_length=MAX_STATIONS,
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from _table_conflicts(self, "back_mm", "face_mm")
        if any(back < face for back, face in zip(self.back_mm or (), self.face_mm or (), strict=False)):
            yield Fault("back_mm", "lies below face_mm; both are positive towards the back")


ProfileName = Literal["naca66-a0.8", "wageningen-b", "kaplan"]
AnyProfile = Annotated[
    Annotated[ProfileName, Tag("<name>")] | Annotated[Profile, Tag("<table>")],
    Discriminator(lambda value: "<name>" if isinstance(value, str) else "<table>"),
]


class Section(Block):
    relative_radius: Number = entry(
        "Relative radius",
        "The section's radius divided by the propeller's radius, r/R.",
        compared=(Fits("between the radii of its neighbours"), START_AT_HUB),
        ge=0.05,
        le=1,
    )
    chord_mm: Number = entry(
        "Chord",
        "The expanded length of the section. It may be 0 at the tip.",
        compared=NEIGHBOURS,
        ge=0,
        le=15_000,
    )
    thickness_mm: Number = entry("Greatest thickness", compared=NEIGHBOURS, ge=0, le=1500)
    pitch_mm: Number = entry("Pitch", compared=NEIGHBOURS, ge=30, le=40_000)
    skew_mm: Number = entry(
        "Skew",
        "The distance along the helix from the spindle axis to mid-chord, positive towards the trailing "
        "edge.",
        compared=FAIR_LINE,
        default=0,
        ge=-15_000,
        le=15_000,
    )
    rake_mm: Number = entry(
        "Rake",
        "The rake of the generator line, positive aft. It excludes the rake that the skew causes.",
        compared=FAIR_LINE,
        default=0,
        ge=-5000,
        le=5000,
    )
    camber_mm: Number | None = optional(
        "Greatest camber",
        "It is positive towards the back. If left out, wageningen-b and kaplan get a flat face, and other"
        " profiles get no camber.",
        compared=FAIR_LINE,
        ge=-1000,
        le=1000,
    )
    offsets: Offsets | None = optional("Offsets", "This section's own shape, in place of the profile.")

    def conflicts(self) -> Iterator[Fault]:
        if self.relative_radius is None or self.relative_radius >= 0.99:
            return
        for key, least in (("chord_mm", 10), ("thickness_mm", 0.5)):
            if (value := self.get(key)) is not None and value < least:
                yield Fault(key, f"{value:g} mm is too small away from the tip; was it given in m?")
                return
        yield from self.unless_less("thickness_mm", "chord_mm")


class Root(Block):
    radius_mm: Number = entry(
        "Root radius",
        "The radius of the weakest section outside the fillet.",
        compared=(Fits("between the hub and 0.75R"), ROOT_OF_SECTIONS),
        ge=15,
        le=6000,
    )
    chord_mm: Number = entry(
        "Root chord", compared=(ROOT_OF_SECTIONS, Usual(0.1, 0.6, of=_DIAMETER)), ge=15, le=10_000
    )
    thickness_mm: Number = entry(
        "Root thickness",
        "The greatest thickness of the root section.",
        compared=(ROOT_OF_SECTIONS, Usual(0.015, 0.1, of=_DIAMETER)),
        ge=2,
        le=1500,
    )
    stress_ratio: Number | None = optional(
        "Stress ratio C₁",
        "The actual stress divided by the beam stress. It replaces the rule's default of 1.6.",
        compared=STRESS_RATIO_DEFAULT,
        ge=0.5,
        le=5,
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from self.unless_less("thickness_mm", "chord_mm")


class StaticStresses(Block):
    case_1: Number | None = optional("Stress in load case 1", compared=BEAM_STRESS, alias="1", ge=1, le=5000)
    case_2: Number | None = optional("Stress in load case 2", compared=BEAM_STRESS, alias="2", ge=1, le=5000)
    case_3: Number | None = optional("Stress in load case 3", compared=BEAM_STRESS, alias="3", ge=1, le=5000)
    case_4: Number | None = optional("Stress in load case 4", compared=BEAM_STRESS, alias="4", ge=1, le=5000)
    case_5: Number | None = optional("Stress in load case 5", compared=BEAM_STRESS, alias="5", ge=1, le=5000)


class FatiguePoint(Block):
    name: Text = entry(
        "Place",
        "Say where the point lies on the blade, and which load cases it belongs to.",
        min_length=1,
        max_length=200,
    )
    forward_mpa: Number = entry(
        "Stress under forward load",
        "The principal stress, with its sign.",
        compared=(BEAM_STRESS, FORCE_RATIO),
        ge=-5000,
        le=5000,
    )
    backward_mpa: Number = entry(
        "Stress under backward load",
        "The principal stress, with its sign.",
        compared=(BEAM_STRESS, FORCE_RATIO),
        ge=-5000,
        le=5000,
    )
    mean_mpa: Number | None = optional(
        "Mean stress",
        "The steady stress from thrust and rotation.",
        compared=Usual(10, 100),
        ge=-2000,
        le=2000,
    )
    thickness_mm: Number | None = optional(
        "Section thickness",
        "The thickness of the section on which this point lies.",
        compared=Usual(0.005, 0.1, of=_DIAMETER),
        ge=1,
        le=1500,
    )

    def conflicts(self) -> Iterator[Fault]:
        if self.forward_mpa is not None and self.backward_mpa is not None:
            same_sign = self.forward_mpa * self.backward_mpa > 0
            if same_sign or self.forward_mpa == self.backward_mpa:
                yield Fault(
                    "backward_mpa",
                    "must have the opposite sign to forward_mpa: the two loads bend the blade opposite "
                    "ways, and compression is negative",
                )


class DeclaredStresses(Block):
    static_mpa: StaticStresses | None = optional(
        "Static stresses", "Peak von Mises stress from 0.5R outward, by load case."
    )
    fatigue_points: tuple[FatiguePoint, ...] | None = optional("Fatigue points", max_length=200)


class FatigueFactors(Block):
    gamma_e: Number | None = optional(
        "γ_ε1·γ_ε2",
        "The reduction factor for scatter and specimen size.",
        compared=REDUCTION_DEFAULT,
        ge=0.1,
        le=1,
    )
    gamma_v: Number | None = optional(
        "γ_ν", "The reduction factor for variable amplitude.", compared=REDUCTION_DEFAULT, ge=0.1, le=1
    )
    gamma_m: Number | None = optional(
        "γ_m", "The reduction factor for mean stress.", compared=REDUCTION_DEFAULT, ge=0.1, le=1
    )


class CurvePoint(Block):
    strain_percent: Number = entry(
        "Strain",
        "The engineering strain, elastic and plastic together.",
        compared=(Fits(f"a list that rises to at least {LEAST_CURVE_PERCENT} %"), SPECIFIED_CURVE),
        ge=0,
        le=80,
    )
    stress_mpa: Number = entry("Stress", "The engineering stress.", compared=SPECIFIED_CURVE, ge=0, le=2500)


def _curve_conflicts(curve: tuple[CurvePoint, ...]) -> Iterator[Fault]:
    strains = [point.strain_percent if point else None for point in curve]
    for index, (before, strain) in enumerate(pairwise(strains), start=1):
        place = f"stress_strain_curve[{index}].strain_percent"
        if before is not None and strain is not None and strain <= before:
            yield Fault(place, f"{strain:g} follows {before:g}; list the points in order of rising strain")
        elif index == len(curve) - 1 and strain is not None and strain < LEAST_CURVE_PERCENT:
            yield Fault(
                place,
                f"the curve ends at {strain:g} % and must reach {LEAST_CURVE_PERCENT} %; was the strain "
                "given as a fraction?",
            )
    for index, point in enumerate(curve):
        if (
            point
            and (point.strain_percent or 0) >= 0.2
            and point.stress_mpa is not None
            and point.stress_mpa < 50
        ):
            place = f"stress_strain_curve[{index}].stress_mpa"
            yield Fault(place, f"{point.stress_mpa:g} MPa is too low for a metal at this strain")
            return


class Blade(Block):
    material: Material = entry("Blade material")
    construction: Literal["solid", "built-up"] | None = optional(
        "Construction", "A solid propeller has no blade bolts or pins."
    )
    mass_kg: Number | None = optional(
        "Blade mass", "The mass of one blade.", compared=(MASS_OF_SECTIONS, MASS_OF_PLATE), ge=0.1, le=60_000
    )
    gravity_radius_mm: Number | None = optional(
        "Radius of the centre of gravity",
        compared=(GRAVITY_OF_SECTIONS, Usual(0.17, 0.38, of=_DIAMETER)),
        ge=15,
        le=7500,
    )
    root: Root | None = optional("Root section")
    profile: AnyProfile | None = optional("Profile", "A name, or a table of thickness and camber.")
    sections: tuple[Section, ...] | None = optional(
        "Sections", "List the sections from the hub to the tip.", min_length=3, max_length=MAX_SECTIONS
    )
    declared_stresses: DeclaredStresses | None = optional(
        "Declared stresses", "The manufacturer's own finite element results."
    )
    fatigue_factors: FatigueFactors | None = optional(
        "Fatigue reduction factors", "Actual values, which replace the rule's defaults."
    )
    failure_method: Literal["formula", "analysis"] | None = optional(
        "Method for the blade failure loads",
        "By default the rule's formulas give them. A plastic analysis needs the society's agreement.",
    )
    stress_strain_curve: tuple[CurvePoint, ...] | None = optional(
        "Stress-strain curve",
        "A tensile test of the blade's material, for the plastic analysis. If left out, the curve is made "
        "from the strengths and the elongation.",
        min_length=2,
        max_length=MAX_STATIONS,
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from _curve_conflicts(self.stress_strain_curve or ())
        radii = [section.relative_radius if section else None for section in self.sections or ()]
        for index, (inner, outer) in enumerate(pairwise(radii), start=1):
            if inner and outer and outer <= inner:
                yield Fault(
                    f"sections[{index}].relative_radius",
                    f"{outer:g} follows {inner:g}; list each radius once, from the hub to the tip",
                )
