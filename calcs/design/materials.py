"""A part's material, and the notch at which its fatigue is judged."""

from collections.abc import Iterator

from calcs.design.block import Block, Number, Text, entry, optional
from calcs.design.comparisons import Against, Usual
from calcs.design.grades import BRONZE, GRADES, STEEL, Elasticity, Kind
from calcs.design.names import GradeName
from calcs.errors import Fault

# Foundries commonly promise a little more than a grade's minimum.
GRADE_MARGIN, ELONGATION_MARGIN = 1.1, 1.25
# The yield and tensile strengths of the strongest alloys in common use for large marine parts.
STRONGEST_MPA: dict[Kind, tuple[float, float]] = {
    "bronze": (400, 800),
    "cast-steel": (750, 950),
    "forged-steel": (950, 1200),
    "austenitic-steel": (450, 800),
    "nodular-iron": (500, 800),
}
USUAL_CHARPY_J, USUAL_IRON_CHARPY_J = (15, 150), (3, 30)
# The least usual K_t, and that of an ordinary fillet. A fillet concentrates torsion less than bending.
FILLET, FILLET_IN_TORSION = (1.3, 2), (1.1, 1.5)
SENSITIVITY = (0.6, 0.8)

BLADE_GRADE = Against("file", "for the blade, no less than its grade, since a weak blade lowers F_ex")
BLADE_ELONGATION = Against(
    "usual",
    f"for a blade whose failure loads are analysed, up to {ELONGATION_MARGIN} times its grade's, since slow "
    "hardening lowers F_ex",
)
USUAL_STRENGTH = Against(
    "usual",
    f"up to {GRADE_MARGIN} times the grade's value. Without a grade, a blade lies within the built-in grades "
    "of its kind, and another part has a yield and tensile strength of up to "
    + ", ".join(f"{proof} and {tensile} MPa for {kind}" for kind, (proof, tensile) in STRONGEST_MPA.items()),
)
USUAL_TOUGHNESS = Against(
    "usual", f"up to {USUAL_CHARPY_J[1]} J, or {USUAL_IRON_CHARPY_J[1]} J for nodular iron"
)
FATIGUE_DEFAULT = Against(
    "usual", "no more than the default. For a blade, see [fatigue strengths](rules.md#unusual-values)"
)
SLOPE_DEFAULT = Against("usual", "the default slope or, for a blade, no steeper than the rule's curve")
MILD_NOTCH = Against(
    "usual",
    f"K_t from {FILLET[0]}, or from {FILLET_IN_TORSION[0]} in the shaft line, and q from {SENSITIVITY[0]}. "
    "For bolts, no milder than the default notch",
)


class Material(Block):
    grade: GradeName | None = optional(
        "Grade", "A built-in grade. A property that you declare replaces that of the grade."
    )
    kind: Kind | None = optional(
        "Kind", "Give this for a material without a grade, together with its yield and tensile strengths."
    )
    library: Text | None = optional(
        "Library material", "The name of a material in the company's library.", max_length=200
    )
    yield_mpa: Number | None = optional(
        "Yield strength",
        "Minimum 0.2 % proof strength.",
        compared=(BLADE_GRADE, USUAL_STRENGTH),
        ge=50,
        le=2000,
    )
    tensile_mpa: Number | None = optional(
        "Tensile strength",
        "The specified minimum value.",
        compared=(BLADE_GRADE, USUAL_STRENGTH),
        ge=100,
        le=2500,
    )
    elongation_percent: Number | None = optional(
        "Elongation",
        "It is measured on a gauge length of five diameters.",
        compared=(Usual(None, 60), BLADE_ELONGATION),
        ge=1,
        le=80,
    )
    charpy_j: Number | None = optional(
        "Charpy V energy", "Mean of three tests at −10 °C.", compared=USUAL_TOUGHNESS, ge=0, le=500
    )
    fatigue_1e7_mpa: Number | None = optional(
        "Fatigue strength at 10⁷ cycles",
        "The mean fatigue strength, as a stress amplitude. For a blade, give the value in sea water.",
        compared=FATIGUE_DEFAULT,
        ge=10,
        le=1200,
    )
    fatigue_1e8_mpa: Number | None = optional(
        "Fatigue strength at 10⁸ cycles",
        "The mean fatigue strength, as a stress amplitude. For a blade, give the value in sea water.",
        compared=FATIGUE_DEFAULT,
        ge=10,
        le=1200,
    )
    sn_slope: Number | None = optional(
        "S-N slope",
        "The slope of an S-N curve that has one slope. If left out, a blade has the curve with two slopes.",
        compared=SLOPE_DEFAULT,
        ge=3,
        le=30,
    )

    @property
    def family(self) -> Kind:
        """The kind, whether declared or the grade's."""
        family = GRADES[self.grade].kind if self.grade else self.kind
        assert family is not None, "a material without grade or kind is refused on reading"
        return family

    @property
    def elasticity(self) -> Elasticity:
        return BRONZE if self.family == "bronze" else STEEL

    def property_value(self, name: str) -> float | None:
        """A declared property, else the grade's."""
        declared: float | None = getattr(self, name)
        if declared is None and self.grade:
            return getattr(GRADES[self.grade], name, None)
        return declared

    def conflicts(self) -> Iterator[Fault]:
        stated = self.model_fields_set
        if not self.grade and not self.kind and not stated & {"grade", "kind"}:
            hint = "; a library material is filled in only when uploaded" if self.library else ""
            yield Fault("grade", f"give a grade, or a kind with yield_mpa and tensile_mpa{hint}")
        if self.kind and "grade" not in stated:
            for key in sorted({"yield_mpa", "tensile_mpa"} - stated):
                yield Fault(key, "is required for a material without a grade")
        if self.grade and self.kind and self.kind != self.family:
            yield Fault("kind", f"{self.grade} is {self.family}, not {self.kind}")

        proof, tensile = self.property_value("yield_mpa"), self.property_value("tensile_mpa")
        if proof and tensile and proof > tensile:
            yield Fault(
                "yield_mpa" if self.yield_mpa else "tensile_mpa",
                f"the yield strength, {proof:g} MPa, is above the tensile strength, {tensile:g} MPa",
            )
        for key in ("fatigue_1e7_mpa", "fatigue_1e8_mpa"):
            if tensile and (fatigue := getattr(self, key)) and fatigue >= tensile:
                yield Fault(key, f"{fatigue:g} MPa must be less than the tensile strength, {tensile:g} MPa")
        if self.fatigue_1e7_mpa and self.fatigue_1e8_mpa and self.fatigue_1e8_mpa > self.fatigue_1e7_mpa:
            yield Fault("fatigue_1e8_mpa", "cannot be above fatigue_1e7_mpa: strength falls with cycles")


class Notch(Block):
    stress_concentration: Number = entry(
        "Stress concentration factor", "The geometric factor K_t.", compared=MILD_NOTCH, ge=1, le=10
    )
    sensitivity: Number = entry(
        "Notch sensitivity", "The factor q, from 0 to 1.", compared=MILD_NOTCH, ge=0, le=1
    )
    roughness_um: Number = entry(
        "Surface roughness", "The mean roughness Ra.", compared=Usual(0.4, 50), ge=0.01, le=100
    )
