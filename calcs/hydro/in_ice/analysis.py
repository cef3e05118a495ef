"""All that the unsteady panel method says about a design. It informs, and never changes a verdict."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from calcs.advice.outcome import Progress, unwatched
from calcs.blade.interpolation import Floats
from calcs.blade.model import one_thread
from calcs.design import Design
from calcs.design.faults import validated
from calcs.errors import InputError
from calcs.hydro.analysis import PressureMap
from calcs.hydro.blade_load import BladeLoad
from calcs.hydro.fatigue_effect import study_as_assessed
from calcs.hydro.in_ice import remarks
from calcs.hydro.in_ice.cavitation import at_limit, limited, suction_limit_kpa
from calcs.hydro.in_ice.inflow import Inflow
from calcs.hydro.in_ice.loads import blade_loads, forward_forces, shaft_loads
from calcs.hydro.in_ice.placing import block_at, placed_block, require_resolved
from calcs.hydro.in_ice.request import InIceRequest
from calcs.hydro.in_ice.result import Case, Cavitation, InIce, WorstPressure
from calcs.hydro.in_ice.revolution import blade_angles, mean_advance, revolution
from calcs.hydro.in_ice.stresses import stresses_under
from calcs.hydro.propeller import Flow, PanelModel
from calcs.hydro.rating import unit_thrust_kn
from calcs.hydro.scope import panel_model
from calcs.hydro.unsteady import NotSettled
from calcs.study import Study


def loads_in_ice(design: Design, *, progress: Progress = unwatched, **parameters: Any) -> InIce:
    """At the free-running speed and pitch. `parameters` are those of `InIceRequest`. Raises `InputError`."""
    asked = validated(InIceRequest, parameters)
    require_resolved(design, asked)
    gaps = [*sorted(set(asked.gaps_mm)), None]
    progress(0, len(gaps) + 1, "Calculating the steady flow")
    model, assessed = panel_model(design), study_as_assessed(design, {})
    block = placed_block(design, asked, assessed.ice_class.thickness_m.value)
    setting = _Setting(design, model, assessed)
    angles = blade_angles(model.blades, math.radians(asked.step_deg))
    oblique, towards = math.radians(asked.oblique_deg), math.radians(asked.oblique_towards_deg)
    open_water = Inflow(asked.advance, oblique, towards, asked.wake)

    solved = []
    for done, gap in enumerate(gaps, 1):
        progress(done, len(gaps) + 1, f"Stepping in time, {remarks.named(gap)}")
        inflow = replace(open_water, block=block_at(model, block, gap) if block and gap else None)
        try:
            with one_thread():
                solved.append(setting.case(gap, revolution(model, inflow, angles), angles))
        except NotSettled:
            reason = f"the flow does not settle {remarks.named(gap)}"
            raise InputError.at("gaps_mm" if gap else "advance", reason) from None

    cases = [case for case, _ in solved]
    worst = setting.worst(*max(solved, key=lambda each: abs(each[0].blade.out_of_plane_knm.peak)))
    return InIce(
        mean_kt=cases[0].mean_kt,
        mean_kq=cases[0].mean_kq,
        blade_kt=cases[0].blade_kt,
        advance=asked.advance,
        speed_rpm=design.propeller.speed_rpm,
        diameter_m=design.propeller.diameter_m,
        hub_diameter_m=model.geometry.hub * design.propeller.diameter_m,
        angles_deg=[360 * step / len(angles) for step in range(len(angles))],
        root_radius_mm=setting.root * model.geometry.radius,
        forward_force_kn=setting.forward_force_kn,
        suction_limit_kpa=setting.suction_kpa,
        block=block,
        cases=cases,
        worst=worst,
        warnings=list(remarks.warnings(cases, worst, setting.forward_force_kn)),
        notes=list(remarks.notes(design, model, mean_advance(model, open_water, angles), block, worst)),
    )


@dataclass(frozen=True, eq=False)
class _Setting:
    """What turns flows into this design's loads."""

    design: Design
    model: PanelModel
    assessed: Study

    @property
    def root(self) -> float:
        geometry = self.model.geometry
        return max((self.design.get("blade.root.radius_mm") or 0) / geometry.radius, geometry.hub)

    @property
    def forward_force_kn(self) -> float | None:
        force = self.assessed.values.get("load.forward_force")
        return force.value if force else None

    @property
    def suction_kpa(self) -> float:
        depth = self.design.installation.shaft_depth_m
        return suction_limit_kpa(self.design.propeller.diameter_m if depth is None else depth)

    @cached_property
    def _per_kt(self) -> float:
        return unit_thrust_kn(self.design.propeller.diameter_m, self.design.propeller.speed_rpm / 60)

    @cached_property
    def _suction(self) -> float:
        return self.suction_kpa * self.design.propeller.diameter_m**2 / self._per_kt

    def _loads(self, flows: list[Flow]) -> list[BladeLoad]:
        speed = self.design.propeller.speed_rpm / 60
        return [BladeLoad(self.model, flow, flow.kt * self._per_kt, speed, scaled=False) for flow in flows]

    def case(
        self, gap_mm: float | None, unlimited: list[Flow], angles: Floats
    ) -> tuple[Case, list[BladeLoad]]:
        flows = [limited(self.model, flow, self._suction) for flow in unlimited]
        loads, areas = self._loads(flows), self.model.grid.surface.areas
        blade, vapour = blade_loads(loads, self.root), np.array([at_limit(f, self._suction) for f in flows])
        rule = self.forward_force_kn
        return Case(
            gap_mm=gap_mm,
            mean_kt=float(np.mean([flow.kt for flow in flows])),
            mean_kq=float(np.mean([flow.kq for flow in flows])),
            blade_kt=[flow.kt / self.model.blades for flow in flows],
            blade=blade,
            shaft=shaft_loads(loads, angles),
            of_forward_force=blade.force_kn.greatest / rule if rule else None,
            cavitation=Cavitation(
                area_shares=(vapour @ areas / areas.sum()).tolist(),
                unlimited_force_kn=forward_forces(self._loads(unlimited)).greatest,
                text=remarks.where_limited(self.model.grid, vapour),
            ),
        ), loads

    def worst(self, case: Case, loads: list[BladeLoad]) -> WorstPressure:
        bending = case.blade.out_of_plane_knm
        load = loads[bending.values.index(bending.peak)]
        face, back = self.model.grid.sides(at_limit(load.flow, self._suction).astype(float))
        return WorstPressure(
            gap_mm=case.gap_mm,
            angle_deg=bending.peak_angle_deg,
            pressure=PressureMap.of(load),
            back_limited=(back > 0).tolist(),
            face_limited=(face > 0).tolist(),
            stresses=stresses_under(load, self.assessed),
            required_safety_factor=self.assessed.edition.factors.blade.value,
        )
