"""What the checks of the parts behind the hub share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from calcs.checks.materials import ductility_source, judge_ductility, judge_toughness, undeclared_elongation
from calcs.fatigue.parts import judge_fatigue, read_notch
from calcs.result import Kind
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.study import Study
from calcs.working.sources import Coefficient, Source

Work = Callable[[CheckSheet], None]


@dataclass(frozen=True)
class Member:
    """A part behind the hub. `topic` names the clause that asks for its safety factors.

    `dimension` is the key of the main dimension of the checks that name no other.
    """

    study: Study
    id: str
    title: str
    key: str
    topic: str = "shafts"
    dimension: str | None = None

    @classmethod
    def named(
        cls,
        study: Study,
        member_id: str,
        name: str,
        key: str,
        dimension: str | None = None,
        topic: str = "shafts",
    ) -> "Member":
        """A part that the design file names."""
        return cls(study, member_id, name[0].upper() + name[1:], key, topic, dimension)

    @property
    def material(self) -> str:
        return f"{self.key}.material"

    def limit(self, name: str) -> Coefficient | None:
        """The edition's own figure for this kind of part, if it has one."""
        return self.study.edition.connections.limits.get(f"{self.topic}.{name}")

    def _clause(self, case: str) -> str | None:
        if (limit := self.limit(case)) and limit.source.clause:
            return limit.source.clause
        edition = self.study.edition
        sources = {**edition.driveline.sources, **edition.connections.sources}
        return sources.get(f"{self.topic}.{case}", sources[self.topic]).clause

    def mechanics(self, case: str, how: str | None = None) -> Source:
        """The source of a check for which the edition gives a safety factor but no formula."""
        return Source("derived", self._clause(case), how)

    def check(
        self,
        name: str,
        title: str,
        work: Work,
        source: Source | None = None,
        *,
        kind: Kind = "other",
        dimension: str | None = None,
    ) -> None:
        with self.study.check(
            f"{self.id}.{name}",
            f"{self.title}, {title}",
            source or self.mechanics(name),
            kind=kind,
            dimension=dimension or self.dimension,
            subject=self.title,
        ) as sheet:
            work(sheet)

    def not_described(self, name: str, title: str, *keys: str, kind: Kind = "other") -> None:
        """For a detail of which the file says nothing. `keys` are relative to the part."""
        lacking = [f"{self.key}.{key}" for key in keys]
        self.study.not_described(
            f"{self.id}.{name}", f"{self.title}, {title}", lacking, self.mechanics(name), kind=kind
        )

    def required(self, case: str) -> Coefficient:
        """The edition's factor for `ice`, `failure` or `fatigue`."""
        if own := self.limit(case):
            return own
        factors = self.study.edition.factors
        by_case = {"ice": factors.part_yield, "failure": factors.blade_failure, "fatigue": factors.fatigue}
        factor = by_case[case]
        return replace(factor, source=replace(factor.source, clause=self._clause(case)))

    def judge_yield(self, sheet: CheckSheet, case: str, material: str | None = None) -> None:
        sheet.material(material or self.material, σ_y="yield_mpa")
        # The rule asks "greater than" of the fitting, and "at least" of the shaft line.
        sheet.judge("σ_y / σ", self.required(case), strictly=self.topic == "fitting")

    def check_toughness(self, *, bolt: bool = False) -> None:
        cold = self.study.edition.sources["cold_materials"]
        self.check(
            "charpy",
            "impact energy",
            partial(judge_toughness, self.material, bolt=bolt),
            cold,
            kind="material",
        )
        self._check_ductility()

    def _check_ductility(self) -> None:
        source = ductility_source(self.study)
        if lacking := undeclared_elongation(self.study, self.material):
            title = f"{self.title}, elongation"
            self.study.not_described(f"{self.id}.elongation", title, lacking, source, kind="material")
        else:
            work = partial(judge_ductility, self.material)
            self.check("elongation", "elongation", work, source, kind="material")


def read_bore(sheet: DesignSheet, symbol: str, key: str) -> None:
    if not sheet.declared(symbol, key):
        sheet.given(symbol, 0, "mm", "Bore")
        sheet.assume("No bore is declared, so the shaft is solid.")


def shaft_cycles(sheet: CheckSheet) -> str:
    sheet.use("load.cycles")
    sheet.read(Z="propeller.blades")
    sheet.let("N = Z * N_ice", "", "Number of ice loads from all blades")
    return "N"


def shear_fatigue(sheet: CheckSheet, member: Member, shear: str, size: str) -> None:
    """`shear` is the formula of the shear stress, with {} for the torque."""
    sheet.let(f"σ_a = {shear.format('Q_a')}", "MPa", "Nominal shear stress amplitude")
    sheet.let(f"σ_m = sqrt(3) * {shear.format('abs(Q_peak - Q_a)')}", "MPa", "Equivalent mean stress")
    read_notch(sheet, member.key)
    judge_fatigue(sheet, member.material, size, "shear", shaft_cycles(sheet))
