"""The built-in propeller materials."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["bronze", "cast-steel", "forged-steel", "austenitic-steel", "nodular-iron"]


@dataclass(frozen=True)
class Grade:
    """The fatigue strength is from table 6 of Perälä and Koskinen, and the rest from the grade's `standard`.

    `recalled` names any property that was not read there. `least_charpy_j` is for ships with an ice class.
    """

    name: str
    kind: Kind
    yield_mpa: float
    tensile_mpa: float
    fatigue_1e7_mpa: float
    elongation_percent: float
    recalled: tuple[str, ...] = ()
    least_charpy_j: float | None = None

    @property
    def standard(self) -> str:
        return "IACS UR W24" if self.kind == "bronze" else "IACS UR W27"


_MARTENSITIC = "martensitic stainless steel"
GRADES = {
    "CU1": Grade("Mn bronze", "bronze", 175, 440, 80, 20),
    "CU2": Grade("Mn-Ni bronze", "bronze", 175, 440, 80, 20),
    "CU3": Grade("Ni-Al bronze", "bronze", 245, 590, 120, 16),
    "CU4": Grade("Mn-Al bronze", "bronze", 275, 630, 105, 18),
    "12Cr1Ni": Grade(_MARTENSITIC, "cast-steel", 440, 590, 120, 15, least_charpy_j=20),
    "13Cr4Ni": Grade(_MARTENSITIC, "cast-steel", 550, 750, 150, 15, least_charpy_j=30),
    "16Cr5Ni": Grade(_MARTENSITIC, "cast-steel", 540, 760, 165, 15, least_charpy_j=30),
    "19Cr10Ni": Grade("austenitic stainless steel", "austenitic-steel", 180, 440, 130, 30),
}


@dataclass(frozen=True)
class Elasticity:
    modulus_mpa: float
    poisson: float
    density_kg_m3: float


BRONZE = Elasticity(120_000, 0.32, 7650)
STEEL = Elasticity(200_000, 0.30, 7750)
