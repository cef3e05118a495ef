import numpy as np
from pytest import approx

from calcs.shaft_line.excitation import Impacts, Milling
from calcs.shaft_line.ice_table import IceTable


def test_each_sequence_is_its_formula_and_zero_before_and_after():
    cases = [
        Milling(Impacts(0.75, 90), 4, 2.4),
        Milling(Impacts(1.0, 135), 4, 8),
        Milling(Impacts(0.5, 45, 2), 5, 3),
    ]
    table, degrees = IceTable(cases), np.linspace(-1000, 4000, 7919)
    for case in cases:
        # Off the grid, a straight line cuts the corner where an impact starts: by slope times step over 4.
        corner = np.pi / case.impacts.duration_deg * 0.125 / 4
        found = table.torque(np.radians(degrees), *table.places[case])
        assert found == approx(case.torque(degrees), abs=corner * 1.01)
        assert not found[(degrees < 0) | (degrees > case.length_deg + 1)].any()
