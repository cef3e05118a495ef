"""The loads on one cross-section of a shaft, and the stresses that they cause."""

from collections.abc import Callable
from dataclasses import dataclass

from calcs.checks.driveline.member import Member
from calcs.fatigue.parts import read_notch
from calcs.loads.failure_torque import FAILURE_TORQUE
from calcs.loads.shaft_bending import is_bent, moment_share
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import CheckSheet, DesignSheet


@dataclass(frozen=True)
class Section:
    """A section of the shaft `index`, or of the propeller shaft where no line is described.

    `diameters` puts d and d_i on a sheet, in mm. `material` is a key of the design.
    """

    member: Member
    torsion: Torsion | None
    index: int
    diameters: Callable[[DesignSheet], None]
    material: str

    @property
    def key(self) -> str:
        return f"shaft_line.shafts.{self.index}"

    @property
    def bent(self) -> bool:
        return self.torsion is None or is_bent(self.torsion, self.index)

    @property
    def pushed(self) -> bool:
        """The thrust bearing's place is not declared, so all that turns with the propeller takes thrust."""
        return self.torsion is None or bool(self.torsion.model.shaft_ratio[self.index] == 1)

    @property
    def meshing(self) -> bool:
        return bool(self.member.study.get(f"{self.key}.mesh_moment_percent"))

    def read(self, sheet: DesignSheet) -> None:
        self.diameters(sheet)
        sheet.let("w = 1 - (d_i / d)^4", "", "Reduction for the bore")

    def read_notch(self, sheet: CheckSheet) -> None:
        if self.torsion is None:
            sheet.lack("shaft_line")
            sheet.require()
        read_notch(sheet, self.key)

    def torques(self, sheet: DesignSheet, *names: str) -> None:
        use_torque(sheet, self.torsion, self.index, *names)

    def failure_torque(self, sheet: DesignSheet) -> None:
        if self.torsion:
            sheet.use(f"{shaft_id(self.index)}.failure_torque")
        else:
            sheet.use(Q_fail=FAILURE_TORQUE)
            sheet.assume("No shaft line is described, so the shaft takes the blade's whole torque.")

    def moment_share(self, sheet: DesignSheet) -> None:
        sheet.read(D="propeller.diameter_m")
        if self.torsion:
            moment_share(sheet, self.torsion, self.index)
        else:
            sheet.given("k_M", 1, "", "Share of the blade's moment")

    def mesh_moment(self, sheet: DesignSheet, torque: str) -> str:
        """The formula of the moment with which a gear's teeth bend the shaft."""
        sheet.read(p_mesh=f"{self.key}.mesh_moment_percent")
        return f"p_mesh / 100 * {torque}"

    def moments(self, sheet: DesignSheet, blade: str, torque: str) -> list[str]:
        """The terms of the bending moment, from the blade's moment and from a gear's teeth."""
        if self.bent:
            self.moment_share(sheet)
        return [f"k_M * {blade}"] * self.bent + ([self.mesh_moment(sheet, torque)] if self.meshing else [])

    def normal_stress(self, sheet: DesignSheet, symbol: str, moments: list[str], force: str) -> None:
        """Puts `symbol` on the sheet. The axial `force` counts only in a shaft that takes thrust."""
        terms = [f"1000 * 4 * {force} / (π * (d^2 - d_i^2))"] * self.pushed
        if moments:
            moment = symbol.replace("σ", "M")
            sheet.let(f"{moment} = {' + '.join(moments)}", "kNm", "Bending moment")
            terms.insert(0, f"1e6 * 32 * {moment} / (π * d^3 * w)")
        sheet.let(f"{symbol} = {' + '.join(terms) or 0}", "MPa", "Bending and axial stress")


def shear(torque: str) -> str:
    return f"1e6 * 16 * {torque} / (π * d^3 * w)"
