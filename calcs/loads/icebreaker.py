"""The additional notation Icebreaker, which raises the backward force and the number of ice loads."""

from calcs.design import Design
from calcs.editions import EDITIONS
from calcs.editions.edition import Icebreaker
from calcs.sheets.design_sheet import DesignSheet
from calcs.study import Study

KEY = "installation.icebreaker"


def icebreaker_factors(study: Study) -> Icebreaker | None:
    """None unless the ship has the notation and the edition knows it."""
    return study.edition.icebreaker if study.design.installation.icebreaker else None


def is_assumed_absent(design: Design) -> bool:
    return design.installation.icebreaker is None and EDITIONS[design.rules].icebreaker is not None


def note_assumption(sheet: DesignSheet) -> None:
    if is_assumed_absent(sheet.study.design):
        sheet.notes.append(f"The ship is assumed not to have the Icebreaker notation: {KEY} is not given.")
