"""A calculation sheet: named numbers, and formulas that are both evaluated and printed.

An input that is absent reads as NaN and is noted in `missing`. The calculation runs on, so that
every missing key is named at once, and the sheet can then give neither a value nor a pass.
"""

import math

from calcs.errors import ProgrammingError
from calcs.working.formula import evaluate, require_sound, sides_of, symbols_in
from calcs.working.quantity import Quantity, Table
from calcs.working.sources import DERIVED, Coefficient, Source


class Undetermined(Exception):
    """The calculation cannot go on. The message, if any, tells the user why."""


class Sheet:
    def __init__(self, source: Source = DERIVED) -> None:
        self.source = source
        self.quantities: dict[str, Quantity] = {}
        self.steps: list[Quantity] = []
        self.assumptions: list[str] = []
        self.missing: list[str] = []
        self.notes: list[str] = []
        self.tables: list[Table] = []
        self.unverified: list[str] = []
        self.rests_on_unverified = False

    def __getitem__(self, symbol: str) -> float:
        if symbol not in self.quantities and self.missing:
            return math.nan
        return self.quantities[symbol].value

    def put(self, quantity: Quantity) -> float:
        self.quantities[quantity.symbol] = quantity
        return quantity.value

    def given(
        self, symbol: str, value: float | Coefficient, unit: str, title: str, source: Source | None = None
    ) -> float:
        """A coefficient of the rule, or another number that needs no working."""
        if isinstance(value, Coefficient):
            source = value.source
            value = value.value
        source = source or self.source
        self.note_source(title, source)
        return self.put(Quantity(symbol, title, float(value), unit, source))

    def let(self, equation: str, unit: str, title: str, source: Source | None = None) -> float:
        """Evaluates `symbol = formula` and records it as a step."""
        symbol, formula = sides_of(equation)
        require_sound(formula)
        try:
            values = {name: self[name] for name in symbols_in(formula)}
        except KeyError as unknown:
            raise ProgrammingError(f"{equation!r} uses {unknown}, which is not on the sheet.") from None
        inputs = tuple([self.quantities[name] for name in values if name in self.quantities])
        if any(map(math.isnan, values.values())) and self.missing:
            value = math.nan
        else:
            try:
                value = float(evaluate(formula, values))
            except (ArithmeticError, ValueError, TypeError):
                # In a sound formula, a TypeError is a root of a negative number, which Python makes complex.
                value = math.nan
            if not math.isfinite(value):
                raise Undetermined(f"{title} cannot be calculated: {equation} has no value for these inputs.")
        return self._step(Quantity(symbol, title, value, unit, source or self.source, formula, inputs=inputs))

    def found(
        self,
        symbol: str,
        value: float,
        unit: str,
        title: str,
        method: str,
        inputs: str = "",
        source: Source | None = None,
        rests_on: tuple[str, ...] = (),
    ) -> float:
        """Records a step found numerically. `inputs` lists the symbols that went in, space-separated.

        `rests_on` names the keys of the design that went in without being on the sheet.
        """
        if not self.missing and not math.isfinite(value):
            raise Undetermined(f"{title} cannot be calculated for these inputs.")
        used = tuple(self.quantities[name] for name in inputs.split() if name in self.quantities)
        return self._step(
            Quantity(
                symbol,
                title,
                float(value),
                unit,
                source or self.source,
                method=method,
                inputs=used,
                rests_on=rests_on,
            )
        )

    def _step(self, quantity: Quantity) -> float:
        assert quantity.source is not None
        self.note_source(quantity.title, quantity.source)
        self.steps.append(quantity)
        return self.put(quantity._replace(inputs=()))

    def note_source(self, title: str, source: Source) -> None:
        if source.provenance == "unverified":
            self.unverified.append(title)
            self.rests_on_unverified = True

    def assume(self, text: str) -> None:
        self.assumptions.append(text)

    def lack(self, *keys: str) -> None:
        self.missing.extend(keys)

    def require(self) -> None:
        """Stops here if an input is missing. Call it before code that cannot work with NaN."""
        if self.missing:
            raise Undetermined
