"""One result of the unsteady panel method, shared by the tests of its command, its page and its API."""

import pytest

from approval.cli.blade import in_ice as command
from calcs.hydro.in_ice import analysis
from calcs.hydro.in_ice.request import InIceRequest

DESIGN = "open-cp-pc4"
WAKE_TABLE = b"Vx/V,0,90,180\n0.5,0.6,0.8,0.8\n1.0,0.7,0.95,0.9\n"
WAKE = {
    "relative_radii": [0.5, 1.0],
    "angles_deg": [0, 90, 180, 270],
    "axial": [[0.6, 0.8, 0.8, 0.8], [0.7, 0.95, 0.9, 0.95]],
}
ASKED = {
    "advance": 0.5,
    "gaps_mm": [200],
    "block": {"angle_deg": 90},
    "oblique_deg": 4,
    "wake": WAKE,
    "step_deg": 15,
}

_calculate, _results = analysis.loads_in_ice, {}


def _once(design, *, progress, **parameters):
    key = design.model_dump_json(), InIceRequest.model_validate(parameters)
    if key not in _results:
        _results[key] = _calculate(design, progress=progress, **parameters)
    return _results[key]


@pytest.fixture
def calculated_once(monkeypatch):
    for module in (analysis, command):
        monkeypatch.setattr(module, "loads_in_ice", _once)
