"""The worst pressure on the finite element blade, alone and together with each of the rule's load cases."""

from calcs.blade.fe.surface import von_mises
from calcs.blade.interpolation import Floats
from calcs.checks.blade.stresses import blade_model, place, was_analysed
from calcs.hydro.blade_load import BladeLoad
from calcs.hydro.in_ice.result import Stress
from calcs.study import Study


def stresses_under(load: BladeLoad, assessed: Study) -> list[Stress]:
    """Empty where the assessment has no finite element stresses."""
    if not was_analysed(assessed):
        return []
    model, strength = blade_model(assessed), assessed.values.get("blade.reference_strength")

    def peak_of(stress: Floats, case: int | None = None, rule_mpa: float | None = None) -> Stress:
        field = von_mises(stress)
        worst = model.mesh.worst(field)
        peak = float(field[worst])
        factor = strength.value / peak if strength else None
        return Stress(case, rule_mpa, peak, place(model.mesh, worst)["place"], factor)

    from_water = model.stress_under(load.pressure_on(model.mesh.columns))
    found = [peak_of(from_water)]
    for case, per_kn, peak in zip(model.cases, model.stresses, model.peaks, strict=True):
        force = assessed.values[f"load.case_{case}"].value
        found.append(peak_of(from_water + force * per_kn, case, force * float(peak)))
    return found
