"""Blade fatigue at many points at once, by the very lines that print one point's working."""

from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calcs.fatigue.miner import Floats
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study
from calcs.working.formula import FUNCTIONS, evaluate, sides_of, symbols_in
from calcs.working.quantity import Quantity
from calcs.working.sources import DERIVED, Source

_ARRAY_FUNCTIONS = FUNCTIONS | {
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "ln": np.log,
    "log": np.log10,
    "sqrt": np.sqrt,
}


class FieldSheet(DesignSheet):
    """A sheet whose numbers may be arrays. It keeps no working."""

    def hold(self, symbol: str, values: Any) -> float:
        return self.put(Quantity(symbol, symbol, values))

    def let(self, equation: str, unit: str = "", title: str = "", source: Source | None = None) -> Any:
        symbol, formula = sides_of(equation)
        values = {name: self[name] for name in symbols_in(formula)}
        return self.hold(symbol, evaluate(formula, values, _ARRAY_FUNCTIONS))


def safety_factors(
    study: Study, amplitude_mpa: ArrayLike, thickness_mm: ArrayLike, mean_mpa: ArrayLike | None = None
) -> Floats:
    """The edition's fatigue safety factor at each point. Raises `Undetermined` when data is missing."""
    sheet = FieldSheet(study, DERIVED)
    sheet.use("load.cycles")
    sheet.hold("σ_a", np.maximum(amplitude_mpa, 1e-6))
    sheet.hold("t", np.maximum(thickness_mm, 1e-3))
    if mean_mpa is not None:
        sheet.hold("σ_m", np.asarray(mean_mpa, float))
    factors = sheet.let(f"S = {study.edition.blade_fatigue.work(sheet)}")
    sheet.require()
    return np.asarray(factors)
