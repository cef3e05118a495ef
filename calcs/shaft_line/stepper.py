"""Steps many runs of one line at once.

The line is linear and the same in every run, so it is stepped exactly, mode by mode, under torques that vary
linearly across a step. Stiff shafts therefore cost nothing. All that is not linear lies in those torques: the
ice follows the propeller's angle, the water the square of its speed, and the governor the line's mean speed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.ice_table import IceTable
from calcs.shaft_line.model import Array, ComplexArray
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.run import CRAWL, Run, tail_time

BLOCK = 48  # steps between looks at the torques, and at which runs have ended


class Block(NamedTuple):
    """Steps by runs; `torque` is steps by shafts by runs."""

    torque: Array
    angle: Array  # the propeller's, from the first impact
    speed: Array  # the propeller's
    mean_speed: Array
    ice_torque: Array


@dataclass
class Batch:
    """The runs still going, one row each."""

    index: NDArray[np.intp]
    step: Array
    set_speed: Array
    running_torque: Array
    ice_torque: Array
    table_first: NDArray[np.intp]
    table_last: Array
    first_twist: Array
    end: Array  # the sequence's angle
    crank_angle: Array
    steps_left: Array
    tail_left: Array  # steps still to follow after the last impact
    state: ComplexArray
    forcing: ComplexArray
    angle: Array  # of the line's mean
    mean_speed: Array
    decay: ComplexArray
    hold: ComplexArray
    ramp: ComplexArray

    def part(self, rows: NDArray[np.bool_] | slice) -> "Batch":
        """A slice shares its arrays with the whole, so advancing it advances those rows of the whole."""
        return Batch(*(getattr(self, field.name)[rows] for field in fields(self)))


class Stepper:
    def __init__(self, plant: Plant, runs: Sequence[Run]) -> None:
        self.plant, self.runs = plant, runs
        space = plant.space
        self.speeds = np.array([run.speed for run in runs], dtype=float)
        self.ice_torques = np.array([run.ice_torque for run in runs], dtype=float)
        self.table = IceTable(run.milling for run in runs)

        self.water_speed = space.speeds[0] if plant.damped_by_water else space.mean_speed
        watched = [space.vibration_angles[0], space.speeds[0], space.mean_speed, self.water_speed]
        self.read_motion = space.reader(np.array(watched)).T.copy()
        self.read_torques = space.reader(space.torques).T.copy()
        # Rows: the torque braking the propeller, the prime mover's, and each order's cosine and sine.
        self.propeller = np.eye(len(plant.drive_shares))[0]
        firing = plant.firing_torques
        self.write = space.writer(np.vstack([-self.propeller, plant.drive_shares, firing.real, -firing.imag]))

    def start(self, step: Array) -> Batch:
        plant, space, speed = self.plant, self.plant.space, self.speeds
        torque = plant.running_torque(speed)
        crank = np.array([run.crank_angle for run in self.runs], dtype=float)
        turns = np.exp(1j * np.outer(crank, plant.engine_orders))
        state = space.at_rest(np.outer(torque, plant.drive_shares - self.propeller), speed)
        for value in np.unique(speed) if plant.harmonics else ():
            state[speed == value] += (turns[speed == value] @ self._steady_firing(value)).real
        water = torque * (state @ self.water_speed / speed) ** 2
        length = np.radians([run.milling.length_deg for run in self.runs])
        tail = tail_time(plant, speed)
        decay, hold, ramp = _propagators(space.poles, step)
        places = np.array([self.table.places[run.milling] for run in self.runs], dtype=float)
        return Batch(
            index=np.arange(len(speed)),
            step=step,
            set_speed=speed,
            running_torque=torque,
            ice_torque=self.ice_torques,
            table_first=places[:, 0].astype(np.intp),
            table_last=places[:, 1].copy(),
            first_twist=state @ space.vibration_angles[0],
            end=length,
            crank_angle=crank,
            steps_left=(CRAWL * length / speed + tail) / step,
            tail_left=tail / step,
            state=state @ space.to_modal.T,
            forcing=(np.column_stack([water, torque, turns.real, turns.imag]) @ self.write).view(complex),
            angle=np.zeros(len(speed)),
            mean_speed=state @ space.mean_speed,
            decay=decay,
            hold=hold,
            ramp=ramp,
        )

    def _steady_firing(self, speed: float) -> ComplexArray:
        """Orders by states: the vibration that the engine has built up before the ice comes."""
        plant, space = self.plant, self.plant.space
        water = plant.water_damping(np.array(speed)) * np.outer(space.inputs[:, 0], self.water_speed)
        s = 1j * plant.engine_orders * plant.engine_ratio * speed
        matrices = s[:, None, None] * np.eye(len(water)) - space.system + water
        steady = np.linalg.solve(matrices, (plant.firing_torques @ space.inputs.T)[..., None])
        return steady[..., 0].astype(complex)

    def torques(self, batch: Batch) -> Array:
        """Runs by shafts, as they are now."""
        return batch.state.view(float) @ self.read_torques.T

    def advance(self, batch: Batch) -> Block:
        """Takes the batch a block of steps on, in place."""
        plant, count, orders = self.plant, len(batch.index), len(self.plant.harmonics)
        shafts, motion = np.empty((BLOCK, len(self.read_torques), count)), np.empty((BLOCK, 4, count))
        angles, ice = np.empty((BLOCK, count)), np.empty((BLOCK, count))
        torques = np.empty((2 + 2 * orders, count))
        half_step, water_factor = batch.step / 2, batch.running_torque / batch.set_speed**2
        demand_at_rest = batch.running_torque + plant.governor_gain * batch.set_speed
        engine_ratio, engine_orders = plant.engine_ratio, plant.engine_orders[:, None]
        state, forcing, angle, mean_speed = batch.state, batch.forcing, batch.angle, batch.mean_speed
        real_state = state.view(float).T

        # A small batch's time goes on the count of NumPy calls, hence `out=` in place of assignments.
        for i in range(BLOCK):
            # Predict with the torques held, read the new torques there, then add their change.
            state *= batch.decay
            state += batch.hold * forcing
            now = np.dot(self.read_motion, real_state, out=motion[i])
            twist, new_speed, water_speed = now[0], now[2], now[3]
            angle += half_step * (mean_speed + new_speed)
            mean_speed = new_speed
            turned = np.subtract(angle + twist, batch.first_twist, out=angles[i])
            fraction = self.table.torque(turned, batch.table_first, batch.table_last)
            braking = np.multiply(batch.ice_torque, fraction, out=ice[i])
            np.add(braking, water_factor * water_speed * np.abs(water_speed), out=torques[0])
            demand = np.maximum(demand_at_rest - plant.governor_gain * mean_speed, 0.0)
            np.minimum(demand, plant.available_torque(mean_speed), out=torques[1])
            if orders:
                # Single precision makes the sines several times faster, and holds phases to 0.001 rad.
                phases = (engine_orders * (engine_ratio * angle + batch.crank_angle)).astype(np.float32)
                torques[2 : 2 + orders], torques[2 + orders :] = np.cos(phases), np.sin(phases)
            previous, forcing = forcing, torques.T.dot(self.write).view(complex)
            state += batch.ramp * (forcing - previous)
            np.dot(self.read_torques, real_state, out=shafts[i])

        batch.forcing[:], batch.mean_speed[:] = forcing, mean_speed
        return Block(shafts, angles, motion[:, 1], motion[:, 2], ice)


def _propagators(poles: ComplexArray, step: Array) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """Runs by modes: what a step makes of the state, of a constant forcing, and of a rise in it."""
    z = np.outer(step, poles)
    small = np.abs(z) < 1e-4
    safe = np.where(small, 1, z)
    hold = np.where(small, 1 + z / 2, np.expm1(safe) / safe)
    ramp = np.where(small, 1 / 2 + z / 6, (hold - 1) / safe)
    return np.exp(z), (step[:, None] * hold).astype(complex), (step[:, None] * ramp).astype(complex)
