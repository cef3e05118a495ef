"""The design file as a whole."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, ValidationError, model_validator

from calcs.design.blade import Blade
from calcs.design.block import Block, Text, entry, optional
from calcs.design.consistency import between_blocks
from calcs.design.faults import FAULTY_KEY, conflicts_in, faults_of, salvage, without_nulls
from calcs.design.fitting import Fitting
from calcs.design.hub import Bearing, Bolts, Mechanism, Pins
from calcs.design.misfits import misfits
from calcs.design.names import IceClass, Rules
from calcs.design.propeller import Installation, Propeller
from calcs.design.shaft_line import ShaftLine
from calcs.design.thruster import Thruster, beyond_the_hub
from calcs.errors import Fault, InputError

MOST_FAULTS = 101  # a hundred are listed, and one more shows that the list is not whole


def _calendar_date(value: object) -> object:
    if isinstance(value, date) or (isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value)):
        return value
    raise ValueError("write the date as year-month-day, such as 2025-04-03")


def _not_blank(name: str) -> str:
    if not name.strip():
        raise ValueError("must not be blank")
    return name


class Design(Block):
    """A propeller design, format 1."""

    format: Literal[1] = entry("Format", "Always 1.")
    name: Annotated[Text, AfterValidator(_not_blank)] = entry("Name", min_length=1, max_length=200)
    notes: Text | None = optional("Notes", max_length=10_000)
    rules: Rules = entry("Rules", "The edition to check against.")
    ice_class: IceClass = entry("Ice class")
    contract_date: Annotated[date, BeforeValidator(_calendar_date)] | None = optional(
        "Contract date",
        "The date of the ship's building contract. There is a warning if the edition does not apply to it.",
    )
    propeller: Propeller = entry("Propeller")
    installation: Installation = entry("Installation")
    blade: Blade = entry("Blade")
    bolts: Bolts | None = optional("Blade bolts", "Only a built-up propeller has these.")
    pins: Pins | None = optional("Shear pins", "Only a built-up propeller has these.")
    bearing: Bearing | None = optional("Blade bearing", "Only a controllable pitch propeller has this.")
    mechanism: Mechanism | None = optional(
        "Pitch mechanism", "The cross-head mechanism of a controllable pitch propeller."
    )
    shaft_line: ShaftLine | None = optional(
        "Shaft line", "This part is assessed only if the design describes it."
    )
    fitting: Fitting | None = optional("Propeller fitting", "The boss and its joint with the shaft.")
    thruster: Thruster | None = optional(
        "Azimuthing thruster", "This part is assessed only if the design describes it."
    )

    def conflicts(self) -> Iterator[Fault]:
        yield from between_blocks(self)
        yield from beyond_the_hub(self)

    @model_validator(mode="after")
    def _refuse_conflicts(self) -> Self:
        if faults := list(conflicts_in(self)):
            raise InputError(faults)
        return self

    def to_dict(self) -> dict[str, Any]:
        """The design as its JSON file holds it."""
        return self.model_dump(mode="json", exclude_none=True)

    def under(self, rules: str | None = None, ice_class: str | None = None) -> "Design":
        """This design under another edition or ice class."""
        changes = {key: new for key, new in (("rules", rules), ("ice_class", ice_class)) if new is not None}
        return self.changed(changes) if changes else self

    def changed(self, changes: Mapping[str, Any]) -> "Design":
        """A validated copy with new values at dotted keys. None removes a key.

        Its parts need not fit each other, so that any value can be tried. If they do not, it cannot pass.
        """
        data = self.to_dict()
        for key, value in changes.items():
            *parents, last = key.split(".")
            block: Any = data
            for parent in parents:
                block = block[int(parent)] if isinstance(block, list) else block.setdefault(parent, {})
            block[int(last) if isinstance(block, list) else last] = value
        return parse_stored(data)


def parse_design(data: object) -> Design:
    """A design from what its JSON file holds. Raises `InputError` with every fault."""
    return _parsed(data, new=True)


def parse_stored(data: object) -> Design:
    """Likewise for a design that was accepted earlier, and so must open even if it cannot be built."""
    return _parsed(data, new=False)


def _parsed(data: object, *, new: bool) -> Design:
    if not isinstance(data, Mapping):
        raise InputError.at("file", "a design is one object of keys and values, in braces")
    data, unfit = without_nulls(data)
    del unfit[MOST_FAULTS:]
    try:
        design = Design.model_validate(data)
    except ValidationError as error:
        if len(found := [*unfit, *islice(faults_of(error, Design), MOST_FAULTS)]) >= MOST_FAULTS:
            raise InputError(found[:MOST_FAULTS]) from None
        sound = salvage(Design, data)
        # A key that contradicts another would make many parts seem not to fit.
        conflicts = list(conflicts_in(sound, partial=True))
        with suppress(*FAULTY_KEY):
            conflicts = conflicts or (misfits(sound) if new else [])
        raise InputError(dict.fromkeys([*found, *conflicts])) from None
    if faults := [*unfit, *(misfits(design) if new else ())]:
        raise InputError(faults)
    return design
