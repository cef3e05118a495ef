"""Running the checks again with one input changed, and no more of them than is needed."""

import time
from collections.abc import Hashable, Sequence
from typing import Any

from calcs.assessment import steps
from calcs.assessment.doubts import doubt_declared_values
from calcs.design import Design
from calcs.design.misfits import misfits
from calcs.errors import InputError
from calcs.result import Check
from calcs.study import Study

# A costly trial solves another blade or simulates another shaft line.
MOST_COSTLY_TRIALS = 80
# Well within a job's time, so that a large line or a busy machine gives a part of the list and no error.
MOST_SECONDS = 240


class TooCostly(Exception):
    """The costly trials are used up."""


class Trials:
    def __init__(self, design: Design, fe: bool, cache: dict[Hashable, Any]) -> None:
        self.study, self._cache = Study(design, fe=fe, cache=cache), cache
        self._made_by: dict[str, steps.Step] = {}
        for step in steps.CHECKS:
            step(self.study)
            self._made_by = dict.fromkeys(self.study.checks, step) | self._made_by
        doubt_declared_values(self.study)
        self._fits = not misfits(design)
        self._costly, self._ends_at = 0, time.monotonic() + MOST_SECONDS

    def design_with(self, key: str, value: Any) -> Design | None:
        """None where such a design is refused."""
        try:
            design = self.study.design.changed({key: value})
        except InputError:
            return None
        return None if self._fits and misfits(design) else design

    def run(self, design: Design, checks: Sequence[Check]) -> dict[str, Check]:
        """Raises `TooCostly`."""
        wanted = {self._made_by[check.id] for check in checks}
        last = max(map(steps.CHECKS.index, wanted))
        of_blade = not wanted.isdisjoint(steps.BLADE)
        spared = (() if of_blade else steps.BLADE) + (steps.FAILURE_LOADS if wanted <= {*steps.BLADE} else ())
        needed = [step for step in steps.CHECKS[: last + 1] if step not in spared]
        # On a copy, since the finite element models of all trials are too large to keep.
        trial = _Trial(design, fe=self.study.fe, cache=dict(self._cache))
        trial.may_solve = self._costly < MOST_COSTLY_TRIALS and time.monotonic() < self._ends_at
        steps.run(trial, needed)
        self._costly += trial.solved
        return trial.checks


class _Trial(Study):
    compares_methods = False
    may_solve = True
    solved = False

    def before_solving(self) -> None:
        if not self.may_solve:
            raise TooCostly
        self.solved = True
