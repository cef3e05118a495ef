"""What the editions say about the blade bolts, the blade bearing and the pitch mechanism."""

from dataclasses import dataclass


@dataclass(frozen=True)
class HubRules:
    pass


FSICR_2021 = HubRules()
UR_I3_2007 = HubRules()
UR_I3_2023 = HubRules()
