"""A quick plastic analysis, for tests of what is done with its results."""

import pytest

from calcs.blade.plastic import bending, path

_KEPT = {}


@pytest.fixture(autouse=True)
def coarse_bending(monkeypatch):
    """Each blade is bent once in a test run. The list that it gives holds every push that was asked for."""
    asked, bend = [], bending.PlasticBlade.bend

    def kept(blade, push, *watch):
        asked.append(push)
        key = (blade.geometry, blade.metal, push, path.MOST_TANGENTS)
        if key not in _KEPT:
            _KEPT[key] = bend(blade, push, *watch)
        return _KEPT[key]

    monkeypatch.setattr(bending, "DEFAULT", bending.Resolution(0.4, 2, 3))
    monkeypatch.setattr(bending.PlasticBlade, "bend", kept)
    return asked


def never_converge(monkeypatch, where=lambda push: True):
    """No step finds its equilibrium, for these pushes."""
    bend = bending.PlasticBlade.bend

    def failing(blade, push, *watch):
        with monkeypatch.context() as patch:
            if where(push):
                patch.setattr(path, "MOST_TANGENTS", 0)
            return bend(blade, push, *watch)

    monkeypatch.setattr(bending.PlasticBlade, "bend", failing)
