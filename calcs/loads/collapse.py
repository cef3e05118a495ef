"""The plastic analysis beside the rule's formulas. It changes no verdict."""

from typing import Any

from calcs.blade.plastic.failure import Failure
from calcs.blade.plastic.summary import summary
from calcs.design import Design
from calcs.loads.blade_failure import add_formula_failure_loads
from calcs.loads.particulars import add_blade_particulars
from calcs.study import Study


def by_formulas(design: Design) -> tuple[float | None, float | None]:
    """F_ex and Q_sex. Each is None where the design lacks its inputs."""
    study = Study(design, fe=False)
    if design.propeller.expanded_area_ratio is None:
        add_blade_particulars(study)
    add_formula_failure_loads(study)
    force, torque = (study.values.get(f"load.failure_{name}") for name in ("force", "spindle_torque"))
    return force.value if force else None, torque.value if torque else None


def beside_formulas(design: Design, failure: Failure) -> dict[str, Any]:
    force, torque = by_formulas(design)
    return {"formula_kn": force, "formula_spindle_torque_knm": torque, **summary(failure)}
