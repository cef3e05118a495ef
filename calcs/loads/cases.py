"""The load cases: which force acts on which patch of the blade."""

from dataclasses import replace

from calcs.blade.load_case import LoadCase
from calcs.design import Design
from calcs.design.propeller import Propeller
from calcs.editions import EDITIONS
from calcs.loads.conditions import source_by_type
from calcs.study import Study

CASES = {
    1: LoadCase(1, "F_b", "back", 0.6, 0, 0.2),
    2: LoadCase(2, "0.5 * F_b", "back", 0.9, 0, 1),
    3: LoadCase(3, "F_f", "face", 0.6, 0, 0.2),
    4: LoadCase(4, "0.5 * F_f", "face", 0.9, 0, 1),
    5: LoadCase(5, "0.6 * max(F_b, F_f)", "face", 0.6, 0.8, 1),
}


def load_cases(propeller: Propeller) -> dict[int, LoadCase]:
    """The cases that every edition has for this propeller. An assessment takes `cases_of`."""
    cases = {1: CASES[1], 3: replace(CASES[3], chord_to=0.5)} if propeller.ducted else dict(CASES)
    cases.pop(5, None)
    return cases if propeller.controllable else cases | {5: CASES[5]}


def cases_of(design: Design) -> dict[int, LoadCase]:
    reverses = design.propeller.reverses_rotation and EDITIONS[design.rules].reversing_case
    return load_cases(design.propeller) | ({5: CASES[5]} if reverses else {})


def add_load_cases(study: Study) -> None:
    for case in cases_of(study.design).values():
        with study.value(case.value_id, source_by_type(study, "load_cases")) as sheet:
            sheet.use("load.backward_force", "load.forward_force")
            sheet.notes.append(f"Uniform pressure {case.area}.")
            sheet.let(f"F_{case.number} = {case.force}", "kN", f"Force in load case {case.number}")
            if case.number == 5 and study.design.propeller.controllable and study.edition.reversing_case:
                source = study.edition.reversing_case
                # Open and ducted propellers each have this in their own clause.
                sheet.note_source(
                    "Load case 5 with controllable pitch", sheet.source if source.clause else source
                )
