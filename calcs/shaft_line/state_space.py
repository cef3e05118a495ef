"""The model as uncoupled first-order equations, for time stepping and for transfer functions.

The state is (ω·q, dq/dt, mean speed), with q the undamped modes' amplitudes and the mean weighted by inertia.
Absolute damping acts on a mass's speed less that mean: it damps vibration, and does not drive a line that
is slowing down.
"""

import numpy as np
from numpy.typing import ArrayLike

from calcs.shaft_line.model import Array, ComplexArray, MassElastic


class StateSpace:
    """dx/dt = system·x + inputs·torques, and the same as dz/dt = poles·z + to_modal·inputs·torques."""

    def __init__(self, model: MassElastic) -> None:
        count, shapes, total = len(model.omega), model.shapes, model.inertia.sum()
        strain, rate = slice(0, count), slice(count, 2 * count)
        size, masses = 2 * count + 1, count + 1

        self.inputs = np.zeros((size, masses))
        self.inputs[rate], self.inputs[-1] = shapes.T, 1 / total
        self.vibration_angles = np.zeros((masses, size))
        self.vibration_angles[:, strain] = shapes / model.omega
        vibration_speeds = np.zeros((masses, size))
        vibration_speeds[:, rate] = shapes
        self.mean_speed = np.eye(size)[-1]
        self.speeds = vibration_speeds + self.mean_speed
        reduced = model.elastic_torque @ self.vibration_angles + model.damping_torque @ vibration_speeds
        self.torques = reduced / model.shaft_ratio[:, None]

        self.system = -self.inputs @ model.damping_matrix @ vibration_speeds
        self.system[strain, rate] = np.diag(model.omega)
        self.system[rate, strain] = -np.diag(model.omega)
        self._static = np.zeros((size, masses))
        self._static[strain] = (shapes / model.omega).T

        poles, vectors = np.linalg.eig(self.system)
        # One of each conjugate pair is enough: x = Re(from_modal·z).
        kept = poles.imag >= 0
        self.poles: ComplexArray = poles[kept].astype(complex)
        self.to_modal: ComplexArray = np.linalg.inv(vectors)[kept].astype(complex)
        self.from_modal: ComplexArray = (vectors * np.where(poles.imag > 0, 2, 1))[:, kept].astype(complex)
        self.rigid = int(np.abs(self.poles).argmin())  # the mode that twists no shaft

    def slow_down(self, modal: ComplexArray, speed: Array) -> None:
        """Takes a speed off all the masses of each run, in place."""
        modal[:, self.rigid] -= speed * self.to_modal[self.rigid, -1]

    def at_rest(self, applied: Array, speed: Array) -> Array:
        """Runs by states: turning steadily under balanced torques."""
        return applied @ self._static.T + np.outer(speed, self.mean_speed)

    def reader(self, outputs: Array) -> Array:
        """The real matrix R for which `z.view(float) @ R` is `outputs·x`."""
        return np.ascontiguousarray((outputs @ self.from_modal).conj()).view(float).T.copy()

    def writer(self, applied: Array) -> Array:
        """The real matrix W for which `(f @ W).view(complex)` drives z, with `applied` one row for each f."""
        return np.ascontiguousarray(applied @ (self.to_modal @ self.inputs).T).view(float)


def transfer_function(model: MassElastic, shaft: int, frequencies_hz: ArrayLike) -> ComplexArray:
    """Torque in a shaft, at its own speed, for a unit harmonic torque that brakes the propeller.

    The sign convention is that of `numpy.fft`. The prime mover's torque stays constant, so at 0 Hz the value
    is I_e / I_t over the shaft's speed ratio. It is unbounded at the natural frequencies of an undamped
    line: see `MassElastic.with_damping_ratio`.
    """
    space = StateSpace(model)
    residues = -(space.torques[shaft] @ space.from_modal) * (space.to_modal @ space.inputs[:, 0]) / 2
    s = 2j * np.pi * np.asarray(frequencies_hz, dtype=float)
    response = np.zeros(s.shape, dtype=complex)
    rigid = space.rigid
    for pole, residue in zip(np.delete(space.poles, rigid), np.delete(residues, rigid), strict=True):
        response += residue / (s - pole) + residue.conjugate() / (s - pole.conjugate())
    return response
