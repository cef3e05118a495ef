"""Shrink-fit couplings, the seats of gear wheels, splines and keys."""

from dataclasses import replace
from functools import partial

from calcs.checks.driveline.fits import judge_hub_stress, read_friction
from calcs.checks.driveline.line_part import check_failure_torque, takes_thrust, use_failure_torque
from calcs.checks.driveline.member import Member
from calcs.checks.driveline.ratings import check_amplitude
from calcs.design.line_parts import Connection
from calcs.loads.shaft_bending import moment_share
from calcs.loads.torsion.response import Torsion
from calcs.loads.torsion.torques import use_torque
from calcs.sheets.design_sheet import CheckSheet
from calcs.study import Study
from calcs.working.sources import Coefficient

_KEY = "shaft_line.connections"
_FITS = ("shrink-fit", "gear-wheel")


def add_connections(study: Study, torsion: Torsion) -> None:
    rows = torsion.line.connections or ()
    for row, joint in enumerate(rows):
        key = f"{_KEY}.{row}"
        size = "pressure_mpa" if joint.pressure_mpa else "rated_torque_knm"
        member = Member.named(
            study, f"shaft_line.connection_{row + 1}", joint.name, key, f"{key}.{size}", joint.kind
        )
        _Joint(member, joint, torsion).add_checks()
    if not rows:
        others = Member(study, _KEY, "Shrink-fit couplings, splines and keys", _KEY, "shrink-fit")
        study.not_described(_KEY, others.title, [_KEY], others.mechanics("ice"))
    seats = Member(study, _KEY, "Seats of the gear wheels", _KEY, "gear-wheel")
    if torsion.line.gears and seats.limit("ice") and not any(joint.kind == "gear-wheel" for joint in rows):
        keys = [f"a row of {_KEY} of the kind gear-wheel"]
        study.not_described(f"{_KEY}.gear_wheels", seats.title, keys, seats.mechanics("ice"))


class _Joint:
    def __init__(self, member: Member, joint: Connection, torsion: Torsion) -> None:
        self.member, self.joint, self.torsion = member, joint, torsion
        self.index = torsion.shaft_named(joint.shaft)

    def add_checks(self) -> None:
        member, kind = self.member, self.joint.kind
        if kind == "key" and member.study.edition.driveline.keys_forbidden:
            replace(member, dimension=None).check(
                "key",
                "key",
                lambda sheet: sheet.settle("fail", "This edition does not allow a keyed connection."),
                member.study.edition.connections.sources["key"],
            )
            return
        own = member.limit("ice")
        member.check("ice", "peak torque", self._peak_torque, own.source if own else None, kind="ice")
        # A gear wheel's seat is beside the thrust's path, unless the design says otherwise.
        if self.joint.carries_thrust if kind == "gear-wheel" else kind in _FITS and self._takes_thrust:
            member.check("thrust", "peak torque and thrust", self._thrust, kind="ice")
            member.check("failure", "blade failure", self._pulled_at_failure, kind="failure")
        else:
            check_failure_torque(member, self.index, self._turned_at_failure)
        if self.joint.rated_amplitude_knm:
            check_amplitude(member, self.torsion, self.index)
        elif kind not in _FITS:
            member.not_described("fatigue", "torque amplitude", "rated_amplitude_knm", kind="fatigue")
        if share := member.limit("hub_stress"):
            source = (
                share.source
                if share.source.clause
                else member.mechanics("hub_stress", share.source.reference)
            )
            work = partial(self._hub_stress, share)
            member.check("hub_stress", "hub stress", work, source, dimension=f"{member.material}.yield_mpa")
        elif self.joint.hub_stress_mpa:
            size = f"{member.material}.yield_mpa"
            member.check("hub_stress", "hub stress", self._hub_yield, dimension=size)
        elif kind in _FITS:
            member.not_described("hub_stress", "hub stress", "hub_stress_mpa")
        if only := member.limit("torque_only"):
            replace(member, dimension=None).check("place", "place in the line", self._place, only.source)

    @property
    def _takes_thrust(self) -> bool:
        return takes_thrust(self.member, self.torsion, self.index)

    def _capacity(self, sheet: CheckSheet) -> None:
        key = self.member.key
        if not (self.joint.pressure_mpa or self.joint.length_mm):
            sheet.read(Q_cap=f"{key}.rated_torque_knm")
            return
        sheet.read(p=f"{key}.pressure_mpa")
        sheet.read("m", D_S=f"{key}.diameter_mm", L=f"{key}.length_mm")
        read_friction(sheet, self.member.material, f"{key}.glycerine")
        sheet.let("Q_cap = 1000 * π * μ * p * D_S^2 * L / 2", "kNm", "Torque at which it slips")

    def _peak_torque(self, sheet: CheckSheet) -> None:
        self._capacity(sheet)
        use_torque(sheet, self.torsion, self.index, "peak_torque")
        sheet.judge("Q_cap / Q_peak", self.member.required("ice"))

    def _turned_at_failure(self, sheet: CheckSheet) -> None:
        self._capacity(sheet)
        sheet.judge("Q_cap / Q_fail", self.member.required("failure"))

    def _friction_force(self, sheet: CheckSheet) -> None:
        self._capacity(sheet)
        sheet.read("m", D_S=f"{self.member.key}.diameter_mm")
        sheet.let("F_μ = 2 * Q_cap / D_S", "kN", "Friction force")
        sheet.assume("Friction alone carries the thrust.")

    def _thrust(self, sheet: CheckSheet) -> None:
        self._friction_force(sheet)
        use_torque(sheet, self.torsion, self.index, "peak_torque")
        sheet.use("load.design_thrust")
        sheet.let("F = sqrt((2 * Q_peak / D_S)^2 + T_r^2)", "kN", "Resultant of torque and thrust")
        sheet.judge("F_μ / F", self.member.limit("thrust") or self.member.required("ice"))

    def _pulled_at_failure(self, sheet: CheckSheet) -> None:
        self._friction_force(sheet)
        sheet.use("load.failure_force")
        force = "sqrt((2 * Q_fail / D_S)^2 + F_ex^2)" if use_failure_torque(sheet, self.index) else "F_ex"
        sheet.let(f"F = {force}", "kN", "Force in the fit")
        sheet.judge("F_μ / F", self.member.required("failure"))

    def _hub_stress(self, share: Coefficient, sheet: CheckSheet) -> None:
        sheet.read(σ_E=f"{self.member.key}.hub_stress_mpa")
        judge_hub_stress(sheet, self.member.material, share)

    def _hub_yield(self, sheet: CheckSheet) -> None:
        """Where the edition has no limit for a hub, its general factor against yield holds."""
        sheet.read(σ=f"{self.member.key}.hub_stress_mpa")
        self.member.judge_yield(sheet, "ice")

    def _place(self, sheet: CheckSheet) -> None:
        """A spline may stand only where it carries neither an axial nor a bending load."""
        moment_share(sheet, self.torsion, self.index, at_flange=True)
        if self.joint.carries_thrust:
            sheet.settle("fail", "A spline may not carry the propeller's thrust.")
        elif self._takes_thrust:
            sheet.lack(f"{self.member.key}.carries_thrust")
            sheet.settle("incomplete", "The spline turns with the propeller, and may not carry its thrust.")
        elif sheet["k_M"] > 0 and self.torsion.line.bearing_places:
            sheet.settle("fail", "A failing blade bends this shaft, and a spline may not carry bending.")
        elif sheet["k_M"] > 0:
            sheet.lack("shaft_line.bearing_places")
            sheet.settle(
                "incomplete", "A failing blade may bend this shaft, and a spline may not carry that."
            )
        else:
            sheet.settle("pass", "Neither the propeller's thrust nor its bending reaches the spline.")
