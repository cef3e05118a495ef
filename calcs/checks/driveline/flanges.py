"""The flange couplings between shafts, and what they share with the propeller's flange."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from calcs.checks.driveline.line_part import check_failure_torque, takes_thrust, use_failure_torque
from calcs.checks.driveline.member import Member, shear_fatigue
from calcs.loads.shaft_bending import failure_moment, is_bent, moment_share
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import shaft_id, use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient, Source

_SHEAR = "1000 * 2 * {} / (PCD * A)"
# Gives the formula of the least size, from its share k of the shaft's diameter.
Least = Callable[[CheckSheet], str]


def add_flanges(study: Study, torsion: Torsion) -> None:
    for row, flange in enumerate(torsion.line.flanges or ()):
        key = f"shaft_line.flanges.{row}"
        whole = Member.named(study, f"shaft_line.flange_{row + 1}", flange.name, key, topic="flanges")
        _Flange(whole, torsion, torsion.shaft_named(flange.shaft)).add_checks()
    if not torsion.line.flanges:
        key, source = "shaft_line.flanges", study.edition.connections.sources["flanges"]
        study.not_described(key, "Flange couplings between shafts", [key], Source("derived", source.clause))


def _read_ring(sheet: CheckSheet, key: str, parts: str) -> None:
    sheet.read(z=f"{key}.count", d=f"{key}.diameter_mm")
    sheet.read("m", PCD=f"{key}.pitch_circle_mm")
    sheet.let("A = z * π * d^2 / 4", "mm²", f"Area of all the {parts}")


def judge_pins(pins: Member, case: str, sheet: CheckSheet) -> None:
    """The sheet holds Q_peak for the case `ice`, and Q_fail for `failure`."""
    if case == "ice" and (own := pins.limit("pins")):
        sheet.source = own.source
        sheet.read(z=f"{pins.key}.count", d=f"{pins.key}.diameter_mm")
        sheet.read("m", PCD=f"{pins.key}.pitch_circle_mm")
        sheet.material(pins.material, σ_y="yield_mpa")
        sheet.given("S_pin", own, "", "Safety factor of the pins")
        sheet.let("d_min = 66 * sqrt(Q_peak * S_pin / (PCD * z * σ_y))", "mm", "Least pin diameter")
        sheet.judge("S_pin * (d / d_min)^2", own)
        return
    _read_ring(sheet, pins.key, "pins")
    ring_stress(sheet, "Q_peak" if case == "ice" else "Q_fail")
    pins.judge_yield(sheet, case)


def judge_ring_fatigue(sheet: CheckSheet, ring: Member, parts: str) -> None:
    """The sheet holds Q_peak and Q_a."""
    _read_ring(sheet, ring.key, parts)
    shear_fatigue(sheet, ring, _SHEAR, "d")


def ring_stress(sheet: CheckSheet, torque: str = "Q_peak") -> None:
    sheet.let(f"σ = sqrt(3) * {_SHEAR.format(torque)}", "MPa", "Equivalent stress")


def check_shape(flange: Member, thickness: Least, fillet: Least) -> None:
    """The flange's thickness and fillet, in an edition that sets least sizes for them."""
    for name, key, title, least in (
        ("thickness", "thickness_mm", "thickness", thickness),
        ("fillet", "fillet_radius_mm", "fillet radius", fillet),
    ):
        if not (share := flange.limit(name)):
            continue
        if flange.study.get(f"{flange.key}.thickness_mm") or flange.study.get(
            f"{flange.key}.fillet_radius_mm"
        ):
            size = f"{flange.key}.{key}"
            flange.check(name, title, partial(_judge_size, size, share, least), share.source, dimension=size)
        else:
            flange.not_described(name, title, key)


def _judge_size(key: str, share: Coefficient, least: Least, sheet: CheckSheet) -> None:
    sheet.read(a=key)
    sheet.given("k", share, "", "Share of the shaft's diameter")
    sheet.let(f"a_min = {least(sheet)}", "mm", "Least size")
    sheet.assume("No recess for a bolt's head cuts into the fillet.")
    sheet.judge("a / a_min", Coefficient(1, share.source))


def use_required_diameter(sheet: CheckSheet, index: int) -> None:
    sheet.use(f"{shaft_id(index)}.required_diameter")
    sheet.assume("The open-water rules require no thicker shaft than the ice rules do.")


class _Flange:
    def __init__(self, whole: Member, torsion: Torsion, index: int) -> None:
        self.whole, self.torsion, self.index = whole, torsion, index
        self.bolts = replace(whole, title=f"{whole.title} bolts", dimension=f"{whole.key}.diameter_mm")
        key = f"{whole.key}.pins"
        pins = Member(
            whole.study, f"{whole.id}.pins", f"{whole.title} pins", key, whole.topic, f"{key}.diameter_mm"
        )
        self.pins = pins if whole.study.get(key) else None
        self.thrust = takes_thrust(whole, torsion, index)
        self.pulled = self.thrust or is_bent(torsion, index)

    def add_checks(self) -> None:
        bolts, pins, fitted = self.bolts, self.pins, self.bolts.limit("fitted_bolts")
        if fitted and not pins:
            bolts.check("ice", "peak torque", partial(self._fitted, fitted), fitted.source, kind="ice")
            if self.thrust:
                bolts.check("thrust", "thrust and peak torque", self._ice, bolts.mechanics("ice"), kind="ice")
        elif self.pulled or not pins:
            bolts.check("ice", "ice loads" if pins else "peak torque", self._ice, kind="ice")
        if self.pulled:
            bolts.check("failure", "blade failure", self._failure, kind="failure")
        elif not pins:
            check_failure_torque(bolts, self.index, self._sheared_at_failure)
        if pins:
            pins.check("ice", "peak torque", partial(self._pins, pins), kind="ice")
            check_failure_torque(pins, self.index, partial(judge_pins, pins, "failure"))
            pins.check_toughness()
        (pins or bolts).check("fatigue", "fatigue", self._fatigue, kind="fatigue")
        bolts.check_toughness(bolt=True)
        check_shape(self.whole, self._least_thickness, self._least_fillet)

    def _peak(self, sheet: CheckSheet, *others: str) -> None:
        use_torque(sheet, self.torsion, self.index, "peak_torque", *others)

    def _fitted(self, required: Coefficient, sheet: CheckSheet) -> None:
        _read_ring(sheet, self.bolts.key, "bolts")
        self._peak(sheet)
        ring_stress(sheet)
        sheet.material(self.bolts.material, σ_y="yield_mpa")
        sheet.judge("σ_y / σ", required)

    def _pins(self, pins: Member, sheet: CheckSheet) -> None:
        self._peak(sheet)
        judge_pins(pins, "ice", sheet)

    def _ice(self, sheet: CheckSheet) -> None:
        pulls = []
        if self.thrust:
            sheet.use("load.design_thrust")
            pulls.append("T_r")
        # An edition with its own factor for fitted bolts disregards the bending by F_b and F_f.
        if is_bent(self.torsion, self.index) and (self.pins or not self.bolts.limit("fitted_bolts")):
            sheet.use("load.backward_force", "load.forward_force")
            sheet.read(D="propeller.diameter_m")
            moment_share(sheet, self.torsion, self.index, at_flange=True)
            sheet.let("M = k_M * max(F_b, F_f) * 0.4 * D", "kNm", "Bending moment")
            pulls.append("8/3 * M / PCD")
        if not self.pins:
            self._peak(sheet)
        self._judge_bolts(sheet, "ice", pulls, None if self.pins else "Q_peak")

    def _failure(self, sheet: CheckSheet) -> None:
        failure_moment(sheet, self.torsion, self.index, at_flange=True)
        sheared = not self.pins and use_failure_torque(sheet, self.index)
        pulls = [*["F_ex"] * self.thrust, "8/3 * M / PCD"]
        self._judge_bolts(sheet, "failure", pulls, "Q_fail" if sheared else None)

    def _sheared_at_failure(self, sheet: CheckSheet) -> None:
        self._judge_bolts(sheet, "failure", [], "Q_fail")

    def _judge_bolts(self, sheet: CheckSheet, case: str, pulls: list[str], torque: str | None) -> None:
        _read_ring(sheet, self.bolts.key, "bolts")
        squares = []
        if pulls:
            title = "Tension in the worst bolt, as the flange tips about a tangent to the bolt circle"
            if not sheet.let(f"σ_n = 1000 * ({' + '.join(pulls)}) / A", "MPa", title) and not torque:
                sheet.settle("not_applicable", "Neither thrust nor bending reaches these bolts.")
                return
            squares.append("σ_n^2")
        if torque:
            sheet.let(f"τ = {_SHEAR.format(torque)}", "MPa", "Shear stress")
            squares.append("3 * τ^2")
        sheet.let(f"σ = sqrt({' + '.join(squares)})", "MPa", "Equivalent stress")
        self.bolts.judge_yield(sheet, case)

    def _fatigue(self, sheet: CheckSheet) -> None:
        self._peak(sheet, "torque_amplitude")
        judge_ring_fatigue(sheet, self.pins or self.bolts, "pins" if self.pins else "bolts")

    def _shaft_key(self, sheet: CheckSheet) -> str:
        if (shaft := self.torsion.line.shafts[self.index]).rated:
            sheet.notes.append(f"{shaft.name} has no diameter. Name the shaft that has the flange.")
            sheet.lack(f"{self.whole.key}.shaft")
            sheet.require()
        return f"shaft_line.shafts.{self.index}"

    def _least_thickness(self, sheet: CheckSheet) -> str:
        shaft = self._shaft_key(sheet)
        use_required_diameter(sheet, self.index)
        if self.pins:
            return "k * d_req"
        sheet.material(f"{shaft}.material", σ_u="tensile_mpa")
        sheet.read(z=f"{self.bolts.key}.count", PCD=f"{self.bolts.key}.pitch_circle_mm")
        sheet.let(
            "d_b = 0.65 * sqrt(d_req^3 * (σ_u + 160) / (z * PCD * σ_u))",
            "mm",
            "Diameter of fitted bolts of the shaft's own steel, by UR M34.1",
        )
        return "max(k * d_req, d_b)"

    def _least_fillet(self, sheet: CheckSheet) -> str:
        sheet.read(d=f"{self._shaft_key(sheet)}.diameter_mm")
        return "k * d"
