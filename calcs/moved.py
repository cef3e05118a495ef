"""Keeps the modules of earlier releases importable under their old paths. The project uses the new ones."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# A package takes its modules along.
MOVED: dict[str, str] = {
    "approval.accounts.urls": "approval.views.account_urls",
    "approval.api.sister_ships": "approval.api.extensions",
    "approval.backup.verifying": "approval.backup.integrity",
    "approval.design_form": "approval.web.design_form",
    "approval.design_form.sketches": "approval.reports.sketches",
    "approval.lists": "approval.web.lists",
    "approval.operations.liveness": "approval.liveness",
    "approval.operations.logs": "approval.logs",
    "approval.operations.urls": "approval.views.status",
    "approval.responses": "approval.web.responses",
    "approval.views.sister_ships": "approval.views.extensions",
    "approval.views.verification": "approval.views.public_page",
    "approval.workflow.hooks": "approval.workflow.decisions",
    "approval.workflow.verification": "approval.workflow.public_page",
    "calcs.blade.fatigue_map": "calcs.checks.blade.fatigue_map",
    "calcs.blade.outline": "calcs.sheets.outline",
    "calcs.blade.particulars": "calcs.loads.particulars",
    "calcs.blade.stresses": "calcs.checks.blade.stresses",
    "calcs.checks.bearing": "calcs.checks.hub.bearing",
    "calcs.checks.blade_edges": "calcs.checks.blade.edges",
    "calcs.checks.blade_evidence": "calcs.checks.blade.evidence",
    "calcs.checks.blade_fatigue": "calcs.checks.blade.fatigue",
    "calcs.checks.blade_strength": "calcs.checks.blade.strength",
    "calcs.checks.bolts": "calcs.checks.hub.bolts",
    "calcs.checks.fatigue_exemption": "calcs.checks.blade.fatigue_exemption",
    "calcs.checks.fitting": "calcs.checks.driveline.fitting",
    "calcs.checks.mechanism": "calcs.checks.hub.mechanism",
    "calcs.checks.member": "calcs.checks.driveline.member",
    "calcs.checks.parts": "calcs.checks.hub.parts",
    "calcs.checks.ratings": "calcs.checks.driveline.ratings",
    "calcs.checks.shafts": "calcs.checks.driveline.shafts",
    "calcs.checks.thruster": "calcs.checks.driveline.thruster",
    "calcs.declared_stresses": "calcs.assessment.declared_stresses",
    "calcs.design_sheet": "calcs.sheets.design_sheet",
    "calcs.doubts": "calcs.assessment.doubts",
    "calcs.driveline": "calcs.checks.driveline",
    "calcs.fatigue.field": "calcs.checks.blade.fatigue_field",
    "calcs.overview": "calcs.assessment.overview",
    "calcs.shaft_line.tree": "calcs.design.tree",
    "calcs.spreadsheet": "calcs.readers.spreadsheet",
    "calcs.steps": "calcs.assessment.steps",
}


class _OldPaths:
    """A finder and loader that gives the very same module under its old path, so classes stay identical."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        from pkgutil import walk_packages

        old, new = module.__name__, MOVED[module.__name__]
        sys.modules[old] = present = import_module(new)
        # Left to Python, each would be loaded a second time, and hide a function of its own name.
        for inner in walk_packages(getattr(present, "__path__", ()), f"{new}."):
            sys.modules[old + inner.name.removeprefix(new)] = import_module(inner.name)


# First, so that a folder of stale bytecode under an old name is not taken for the package.
sys.meta_path.insert(0, _OldPaths())
