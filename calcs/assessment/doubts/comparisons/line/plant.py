"""The shaft line at MCR, and the reserves of its checks. Most comparisons start from one of the two."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from calcs.design.shaft_line import ShaftLine
from calcs.shaft_line.from_design import RPM, drive_shares, model_of
from calcs.shaft_line.model import Array, MassElastic
from calcs.study import Study


@dataclass(frozen=True)
class AtRating:
    """In W, rad/s and Nm. `power` is 0 if it is not given, and so are `shares` if the drive has no place."""

    line: ShaftLine
    model: MassElastic
    power: float
    speed: float
    shares: Array
    # By shaft: the steady torque.
    torques: Array

    def ends(self, shaft: int) -> tuple[int, int]:
        """The mass nearer to the propeller, and the other."""
        return int(self.model.twist[shaft].argmin()), int(self.model.twist[shaft].argmax())

    def shaft_named(self, name: str) -> int:
        return [shaft.name for shaft in self.line.shafts].index(name)

    def stored_seconds(self, masses: Array) -> float:
        """The kinetic energy of the marked masses over the propeller's power: their inertia constant."""
        return float(masses @ self.model.inertia) * self.speed**2 / 2 / self.power


_RATINGS: WeakKeyDictionary[Study, AtRating] = WeakKeyDictionary()
_RESERVES: WeakKeyDictionary[Study, dict[str, float]] = WeakKeyDictionary()


def at_rating(study: Study) -> AtRating:
    if study not in _RATINGS:
        line, design = study.get("shaft_line"), study.design
        model, speed = model_of(line), design.propeller.speed_rpm * RPM
        power = 1e3 * (design.installation.power_kw or 0)
        shares = np.array(drive_shares(line, model) or [0.0] * len(line.masses))
        taken = 1e3 * np.array([mass.take_off_kw or 0 for mass in line.masses])
        torques = np.abs(model.static_torque(((power + taken.sum()) * shares - taken) / speed))
        _RATINGS[study] = AtRating(line, model, power, speed, shares, torques)
    return _RATINGS[study]


def reserve(study: Study, key: str) -> float | None:
    """The least safety factor over the required one, among the checks that read the key."""
    if study not in _RESERVES:
        least: dict[str, float] = {}
        for check in study.checks.values():
            if check.quantity and check.utilisation and check.status != "not_applicable":
                for origin in {
                    given.origin for step in (*check.steps, check.quantity) for given in step.inputs
                }:
                    if origin:
                        least[origin] = min(least.get(origin, math.inf), 1 / check.utilisation)
        _RESERVES[study] = least
    return _RESERVES[study].get(key)


def row_of(key: str) -> int:
    """The index in a key such as `shaft_line.shafts.2.psi`."""
    return int(key.split(".")[2])
