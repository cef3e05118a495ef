"""What our own analysis has to say beside the declared stresses."""

from dataclasses import dataclass

from calcs.blade.model import TOLERANCE
from calcs.checks.blade.stresses import BladeStresses
from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sheet import Undetermined

GREATEST_SHORTFALL = 0.15


@dataclass(frozen=True)
class Evidence:
    """Our stresses, or the `problem` that kept us from them. Neither, where no analysis was to be made."""

    stresses: BladeStresses | None = None
    problem: str | None = None
    missing: tuple[str, ...] = ()

    def require_sound(self, sheet: CheckSheet, computed_factor: float | None) -> None:
        """Keeps a check from passing on a failed analysis, or within the error of a poor one."""
        if self.problem:
            sheet.lack(*self.missing)
            raise Undetermined(self.problem)
        if self.stresses is None or computed_factor is None or sheet.status != "pass":
            return
        error = self.stresses.error
        if error > TOLERANCE and computed_factor < sheet["S_req"] * (1 + error):
            raise Undetermined(
                f"The computed stresses may be wrong by {error:.0%}, which is more than this check's margin."
            )


def falls_short(declared: float, computed: float) -> bool:
    return declared < (1 - GREATEST_SHORTFALL) * computed


def shortfall(declared: float, computed: float) -> str:
    less = 100 * (1 - declared / computed)
    return f"{declared:.0f} MPa against the computed {computed:.0f} MPa, {less:.0f} % less"
