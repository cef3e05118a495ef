"""A design whose parts do not fit is refused on reading. One that comes by another way must not pass."""

from calcs.design.misfits import misfits
from calcs.study import Study


def add_room(study: Study) -> None:
    if faults := misfits(study.design):
        with study.check("propeller.room", "Room for the parts", kind="arrangement") as sheet:
            for fault in faults:
                sheet.settle("incomplete", f"{fault}.")
