"""The one entry to the calculations."""

from collections.abc import Collection, Hashable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from calcs.assessment.declared_stresses import doubt_declared_stresses, doubt_estimated_stresses
from calcs.assessment.doubts import doubt_declared_values
from calcs.assessment.steps import CHECKS, OVERVIEW, run
from calcs.cad.measured import Measured
from calcs.design import Design, parse_design
from calcs.readers import read_design
from calcs.result import Assessment
from calcs.study import Study


def assess(
    design: Design | Mapping[str, Any] | str | PathLike[str],
    *,
    rules: str | None = None,
    ice_class: str | None = None,
    fe: bool = True,
    cache: dict[Hashable, Any] | None = None,
    accepted_materials: Collection[str] = (),
    model: Measured | None = None,
) -> Assessment:
    """Runs every check on a design, given as a `Design`, as the file's keys, or as the file's path.

    `rules` and `ice_class` replace the design's own. With `fe=False` the blade is judged on its
    declared stresses alone. Assessments that are handed the same `cache`, an empty dict at first,
    share their costly work. `accepted_materials` are the keys, such as `bolts.material`, of those whose
    values a surveyor has accepted, and which are therefore not reported as unusual. A `model`, from
    `calcs.cad.measure.measure_model`, is compared with the declared blade.
    Raises `InputError`, listing every fault, for bad input.
    """
    if isinstance(design, str | PathLike):
        path = Path(design)
        design = read_design(path.read_bytes(), path.name)
    elif not isinstance(design, Design):
        design = parse_design(design)
    study = run(Study(design.under(rules, ice_class), fe=fe, cache=cache), CHECKS)
    doubt_declared_values(study, accepted_materials, model)
    doubt_estimated_stresses(study)
    if study.design is not design:
        doubt_declared_stresses(study, design)
    return run(study, OVERVIEW).assessment()
