"""A shaft line with what drives and loads it in open water. Torques and speeds are the propeller's."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from calcs.shaft_line.model import Array, ComplexArray, MassElastic
from calcs.shaft_line.state_space import StateSpace


@dataclass(frozen=True)
class Firing:
    """One order of the engine's excitation, in one cylinder: amplitude·sin(order·crank angle + phase)."""

    order: float
    amplitude: float  # at the engine's speed
    phase: float = 0.0


@dataclass(frozen=True)
class Cylinder:
    mass: int
    firing_angle: float = 0.0  # the crank angle by which it fires after the first


@dataclass(frozen=True)
class Plant:
    model: MassElastic
    drive_shares: tuple[float, ...]  # of the prime mover's torque, by mass; they add up to 1
    torque_curve: tuple[tuple[float, float], ...]  # (speed, greatest torque), level beyond its ends
    bollard_speed: float
    bollard_torque: float
    governor_gain: float  # torque added for each rad/s lost
    harmonics: tuple[Firing, ...] = ()
    cylinders: tuple[Cylinder, ...] = ()

    @cached_property
    def space(self) -> StateSpace:
        return StateSpace(self.model)

    @cached_property
    def curve(self) -> Array:
        """The torque curve as a row of speeds and a row of torques."""
        return np.array(self.torque_curve, dtype=float).T.copy()

    def available_torque(self, speed: Array) -> Array:
        return np.interp(speed, self.curve[0], self.curve[1])

    def running_torque(self, speed: Array) -> Array:
        """The torque before the ice comes: the propeller law through the bollard point, if available."""
        return np.minimum(
            self.bollard_torque * (speed / self.bollard_speed) ** 2, self.available_torque(speed)
        )

    @property
    def damped_by_water(self) -> bool:
        """A propeller without declared damping is damped by the slope of its own torque over speed."""
        return self.model.masses[0].damping == 0

    def water_damping(self, speed: Array) -> Array:
        return 2 * self.running_torque(speed) / speed * self.damped_by_water

    @cached_property
    def mean_share(self) -> Array:
        """Each shaft's torque, at its own speed, for a unit of steady torque at the propeller."""
        return self.model.static_torque(np.array(self.drive_shares))

    @property
    def engine_ratio(self) -> float:
        return self.model.masses[self.cylinders[0].mass].speed_ratio if self.cylinders else 1.0

    @property
    def cycle(self) -> float:
        """The crank angle after which the firing repeats: two revolutions where there are half orders."""
        return 2 * np.pi * (1 if all(firing.order % 1 == 0 for firing in self.harmonics) else 2)

    @cached_property
    def engine_orders(self) -> Array:
        return np.array([firing.order for firing in self.harmonics], dtype=float)

    @cached_property
    def firing_torques(self) -> ComplexArray:
        """Orders by masses: F, where the reduced torque is Re(F·exp(i·order·crank angle))."""
        torques = np.zeros((len(self.harmonics), len(self.model.masses)), dtype=complex)
        for row, firing in zip(torques, self.harmonics, strict=True):
            for cylinder in self.cylinders:
                phase = firing.phase - firing.order * cylinder.firing_angle - np.pi / 2
                row[cylinder.mass] += firing.amplitude * self.engine_ratio * np.exp(1j * phase)
        return torques

    def firing_amplitudes(self, speeds: Array) -> Array:
        """Orders by speeds by shafts: the steady vibratory torque in open water."""
        return _firing_amplitudes(self, tuple(speeds.tolist())).copy()


@lru_cache(maxsize=4)
def _firing_amplitudes(plant: Plant, at: tuple[float, ...]) -> Array:
    """Kept, since the sweeps, the sheets and the plots ask for the same speeds."""
    speeds = np.array(at)
    damping = plant.water_damping(speeds)
    amplitudes = np.zeros((len(plant.harmonics), len(speeds), len(plant.model.springs)))
    for row, order, torques in zip(amplitudes, plant.engine_orders, plant.firing_torques, strict=True):
        row[:] = np.abs(plant.model.steady_torque(order * plant.engine_ratio * speeds, torques, damping))
    return amplitudes
