"""One milling sequence from one first speed, and how long it is followed."""

from dataclasses import dataclass

import numpy as np

from calcs.shaft_line.excitation import Milling
from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant

CRAWL = 10  # a run that takes this many times as long as it would at its first speed has stalled


@dataclass(frozen=True)
class Run:
    milling: Milling
    speed: float
    ice_torque: float  # Q_max
    crank_angle: float = 0.0  # when the first blade strikes


def tail_time(plant: Plant, speed: Array) -> Array:
    """How long a run goes on after its last impact: a period of the first mode, within ½ to 3 revolutions."""
    return np.clip(2 * np.pi / plant.model.omega[0], np.pi / speed, 6 * np.pi / speed)
