"""What the editions say about what joins and carries the shafts: fitting, flanges, couplings, gears, bearings."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Connections:
    pass


FSICR_2021 = Connections()
UR_I3_2007 = Connections()
UR_I3_2023 = Connections()
