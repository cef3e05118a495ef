"""Hydrodynamic loads on an open propeller, by a panel method: steady, and stepped in time."""

from calcs.hydro.analysis import hydrodynamics
from calcs.hydro.curves import open_water
from calcs.hydro.in_ice.analysis import loads_in_ice

__all__ = ["hydrodynamics", "loads_in_ice", "open_water"]
