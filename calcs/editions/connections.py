"""What the editions say about the fitting, flanges, couplings, gears and bearings."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Connections:
    pass


FSICR_2021 = Connections()
UR_I3_2007 = Connections()
UR_I3_2023 = Connections()
