"""Von Mises plasticity at finite strain, with isotropic hardening.

The method is that of Simo and Hughes, Computational Inelasticity, chapter 9. Tensors are arrays
[3, 3, point], so that every operation runs along the points.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.design.grades import Elasticity

# In a tested curve, a smaller plastic strain than this counts as none.
ELASTIC_LIMIT = 2e-4

IDENTITY = np.eye(3)[:, :, None]


def product(a: Floats, b: Floats) -> Floats:
    return np.einsum("ijp,jkp->ikp", a, b)


def transposed(a: Floats) -> Floats:
    return a.swapaxes(0, 1)


def deviator(a: Floats) -> Floats:
    return a - IDENTITY * (np.trace(a) / 3)


@dataclass(frozen=True)
class Metal:
    """True stresses against plastic strains from 0. The curve is linear between them, and level beyond."""

    elasticity: Elasticity
    plastic_strains: tuple[float, ...]
    stresses_mpa: tuple[float, ...]
    is_tested: bool = False

    @classmethod
    def hardening_linearly(
        cls, elasticity: Elasticity, yield_mpa: float, tensile_mpa: float, elongation: float
    ) -> "Metal":
        """It reaches its tensile strength at its elongation, which is a fraction."""
        true_stress = tensile_mpa * (1 + elongation)
        strain = math.log1p(elongation) - true_stress / elasticity.modulus_mpa
        # A very brittle metal is still elastic at its elongation, and is then as strong as it can be at once.
        return cls(elasticity, (0.0, max(strain, 1e-4)), (yield_mpa, true_stress))

    @classmethod
    def tested(
        cls, elasticity: Elasticity, strains: Sequence[float], stresses_mpa: Sequence[float]
    ) -> "Metal":
        """From a tensile test's engineering values, of which the last must lie beyond yield."""
        # Past necking the engineering stress falls, but the true stress does not.
        true = np.maximum.accumulate(np.multiply(stresses_mpa, np.add(strains, 1)))
        plastic = np.log1p(strains) - true / elasticity.modulus_mpa
        # Where the test is stiffer than the model, its plastic strain would run backwards.
        rises = plastic < np.append(np.minimum.accumulate(plastic[::-1])[::-1][1:], np.inf)
        true, plastic = true[rises], plastic[rises]
        beyond = plastic > ELASTIC_LIMIT
        # With nothing listed between the origin and yield, the first stress beyond is the yield strength.
        listed = true > 0 if (true[~beyond] > 0).any() else beyond
        first = float(np.interp(ELASTIC_LIMIT, plastic[listed], true[listed]))
        return cls(elasticity, (0.0, *plastic[beyond].tolist()), (first, *true[beyond].tolist()), True)

    def stress_at(self, plastic_strain: float) -> float:
        return float(np.interp(plastic_strain, self.plastic_strains, self.stresses_mpa))

    @property
    def shear_mpa(self) -> float:
        return self.elasticity.modulus_mpa / (2 + 2 * self.elasticity.poisson)

    @property
    def bulk_mpa(self) -> float:
        return self.elasticity.modulus_mpa / (3 - 6 * self.elasticity.poisson)

    def respond(self, stretch: Floats, volume: Floats, hardened: Floats) -> "Response":
        """The radial return from an elastic trial.

        `stretch` is the trial's left Cauchy-Green tensor at constant volume, `volume` the ratio of volumes,
        and `hardened` the equivalent plastic strain so far.
        """
        shear = self.shear_mpa
        trial = shear * deviator(stretch)
        von_mises = np.sqrt(1.5 * np.einsum("ijp,ijp->p", trial, trial)) + 1e-30
        # The strain at which the curve meets the falling line of the return. Both are piecewise linear.
        strains = np.array([*self.plastic_strains, 1e3])
        stresses = np.array([*self.stresses_mpa, self.stresses_mpa[-1]])
        met = np.interp(von_mises + 3 * shear * hardened, stresses + 3 * shear * strains, strains)
        flow = np.maximum(met - hardened, 0)
        kept = 1 - 3 * shear * flow / von_mises
        return Response(self, trial * kept, volume, hardened + flow, flow > 0, kept, von_mises * kept)

    def slope_at(self, hardened: Floats) -> Floats:
        slopes = np.append(np.diff(self.stresses_mpa) / np.diff(self.plastic_strains), 0)
        return slopes[np.searchsorted(self.plastic_strains, hardened, side="right") - 1]


class Moduli(NamedTuple):
    """The spatial tangent: `lame` 1⊗1 + 2 `shear` I + `normal` ⊗ `partner` + `partner` ⊗ `normal`."""

    lame: Floats
    shear: Floats
    normal: Floats
    partner: Floats


class Response(NamedTuple):
    """`kept` is the share of the trial's deviatoric stress that is left after the return."""

    metal: Metal
    deviatoric: Floats
    volume: Floats
    hardened: Floats
    flowing: Floats
    kept: Floats
    von_mises: Floats

    @property
    def stress(self) -> Floats:
        """Kirchhoff's, which is the true stress times the ratio of volumes."""
        return self.deviatoric + IDENTITY * (self.metal.bulk_mpa / 2 * (self.volume**2 - 1))

    @property
    def stretch(self) -> Floats:
        """What is left of the trial's. Its trace keeps the volume, to the square of the elastic strain."""
        shear = self.metal.shear_mpa
        return self.deviatoric / shear + IDENTITY * (1 + (self.von_mises / (3 * shear)) ** 2)

    def moduli(self) -> Moduli:
        """Consistent with the return, but for terms that are smaller than the stress by a strain."""
        shear, bulk = self.metal.shear_mpa, self.metal.bulk_mpa
        size = math.sqrt(2 / 3) * self.von_mises
        normal = self.deviatoric / size
        hardening = 1 + self.metal.slope_at(self.hardened) / (3 * shear)
        softening = self.flowing * (1 / hardening - 1 + self.kept)
        partner = -softening * (shear * normal + size / self.kept * deviator(product(normal, normal)))
        partner -= IDENTITY * (2 / 3 * size)
        return Moduli(
            bulk * self.volume**2 - 2 / 3 * shear * self.kept,
            shear * self.kept - bulk / 2 * (self.volume**2 - 1),
            normal,
            partner,
        )
