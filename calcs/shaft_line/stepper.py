"""Steps many runs of one line at once.

The line is linear and the same in every run, so it is stepped exactly, mode by mode, under torques that vary
linearly across a step. Stiff shafts therefore cost nothing. All that is not linear lies in those torques: the
ice follows the propeller's angle, the water the square of its speed, and the governor the line's mean speed.

A large line with firing pulses is stepped in single precision. Its speed and its angles would lose digits
that way, so each block of steps counts them from its own start, which is kept in double precision.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.firing import FiringTorques
from calcs.shaft_line.ice_table import PER_RADIAN, IceTable
from calcs.shaft_line.model import Array, ComplexArray
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.run import CRAWL, Run, tail_time

BLOCK = 48  # steps between looks at the torques, and at which runs have ended
LARGE_LINE = 20  # masses
# Near critical damping two modes grow large and cancel, which single precision cannot follow.
GREATEST_CANCELLATION = 30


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
    table_first: Array
    table_last: Array
    first_twist: Array
    end: Array  # the sequence's angle
    crank_angle: Array
    steps_left: Array
    tail_left: Array  # steps still to follow after the last impact
    state: ComplexArray  # with `mean_speed` taken off every mass's speed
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
        large = plant.harmonics and len(plant.model.masses) >= LARGE_LINE
        single = large and np.abs(space.to_modal).max() < GREATEST_CANCELLATION
        self.real: type[Any] = np.float32 if single else np.float64
        self.complex: type[Any] = np.complex64 if single else np.complex128
        # Rows: the twist in rows of the ice table, the governor's demand, and two speeds.
        twist, demand = PER_RADIAN * space.vibration_angles[0], -plant.governor_gain * space.mean_speed
        watched = np.array([twist, demand, space.mean_speed, space.speeds[0]])
        self.read_motion = space.reader(watched).T.astype(self.real, order="C")
        self.read_torques = space.reader(space.torques).T.astype(self.real, order="C")
        self.firing = FiringTorques(plant, self.real)
        # Rows: the torque braking the propeller, the prime mover's, and the firing on each of its masses.
        masses = np.eye(len(plant.drive_shares))
        self.propeller = masses[0]
        applied = np.vstack([-self.propeller, plant.drive_shares, masses[self.firing.masses]])
        self.write = space.writer(applied).astype(self.real)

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
        decay, hold, ramp = (factor.astype(self.complex) for factor in _propagators(space.poles, step))
        torques = np.column_stack([water, torque, (turns @ plant.firing_torques[:, self.firing.masses]).real])
        places = np.array([self.table.places[run.milling] for run in self.runs], dtype=float)
        mean_speed = state @ space.mean_speed
        return Batch(
            index=np.arange(len(speed)),
            step=step,
            set_speed=speed,
            running_torque=torque,
            ice_torque=self.ice_torques,
            table_first=places[:, 0].copy(),
            table_last=places.sum(axis=1),
            first_twist=state @ space.vibration_angles[0],
            end=length,
            crank_angle=crank,
            steps_left=(CRAWL * length / speed + tail) / step,
            tail_left=tail / step,
            state=((state - np.outer(mean_speed, space.mean_speed)) @ space.to_modal.T).astype(self.complex),
            forcing=(torques.astype(self.real) @ self.write).view(self.complex),
            angle=np.zeros(len(speed)),
            mean_speed=mean_speed,
            decay=decay,
            hold=hold,
            ramp=ramp,
        )

    def _steady_firing(self, speed: float) -> ComplexArray:
        """Orders by states: the vibration that the engine has built up before the ice comes."""
        plant, space = self.plant, self.plant.space
        water = plant.water_damping(np.array(speed)) * np.outer(space.inputs[:, 0], self.water_speed)
        s = 1j * plant.engine_orders * plant.engine_ratio * speed
        # A mode's strain is ω / s times its rate, which leaves half as many unknowns.
        omega = plant.model.omega
        rates = slice(len(omega), None)
        diagonal = s[:, None] + np.append(omega, 0) ** 2 / s[:, None]
        matrices = diagonal[..., None] * np.eye(len(omega) + 1) + (water - space.system)[rates, rates]
        found = np.linalg.solve(matrices, (plant.firing_torques @ space.inputs[rates].T)[..., None])[..., 0]
        return np.hstack([found[:, :-1] * omega / s[:, None], found], dtype=complex)

    def torques(self, batch: Batch) -> Array:
        """Runs by shafts, as they are now."""
        return np.asarray(batch.state.view(self.real) @ self.read_torques.T, float)

    def advance(self, batch: Batch) -> Block:
        """Takes the batch a block of steps on, in place."""
        plant, count = self.plant, len(batch.index)
        shafts = np.empty((BLOCK, len(self.read_torques), count), self.real)
        motion, ice = np.empty((BLOCK, 4, count)), np.empty((BLOCK, count))
        base, read = self._base_motion(batch), np.empty((4, count), self.real)
        least, bounded = np.array([batch.table_first, np.zeros(count)]), np.empty((2, count))
        position, demand = bounded
        torques = np.empty((len(self.write), count), self.real)
        braking, drive, by_run = torques[0], torques[1], torques.T
        water_factor, (curve_speeds, curve_torques) = batch.running_torque / batch.set_speed**2, plant.curve

        # The angle is in rows of the ice table. It runs half a step ahead, for the trapezoidal rule.
        half_step = batch.step * PER_RADIAN / 2
        ahead = half_step * batch.mean_speed
        cranks = plant.engine_ratio * batch.angle + batch.crank_angle
        fire = self.firing.from_angles(cranks, plant.engine_ratio / PER_RADIAN, torques[2:])

        state, forcing, spare = batch.state, batch.forcing, np.empty_like(batch.forcing)
        real_state = state.view(self.real).T
        in_water = motion[:, 3 if plant.damped_by_water else 2]
        views = zip(motion, motion[:, :2], motion[:, 0], motion[:, 2], in_water, ice, shafts, strict=True)
        # Much of the time goes on the count of NumPy calls, hence the views and the outputs made beforehand.
        for now, unbounded, place, mean_speed, water_speed, fraction, in_shafts in views:
            # Predict with the torques held, read the new torques there, then add their change.
            state *= batch.decay
            state += np.multiply(batch.hold, forcing, spare)
            np.add(self.read_motion.dot(real_state, read), base, now)
            half_turn = half_step * mean_speed
            angle = ahead + half_turn
            ahead = angle + half_turn
            place += angle
            np.maximum(unbounded, least, out=bounded)
            self.table.at_rows(np.minimum(position, batch.table_last), fraction)
            braking[...] = batch.ice_torque * fraction + water_factor * water_speed * abs(water_speed)
            drive[...] = np.minimum(demand, np.interp(mean_speed, curve_speeds, curve_torques))
            if plant.harmonics:
                fire(angle)
            by_run.dot(self.write, spare.view(self.real))
            change = np.subtract(spare, forcing, forcing)
            change *= batch.ramp
            state += change
            forcing, spare = spare, change
            self.read_torques.dot(real_state, in_shafts)

        plant.space.slow_down(state, mean_speed - batch.mean_speed)
        batch.forcing[:], batch.mean_speed[:] = forcing, mean_speed
        batch.angle += angle / PER_RADIAN
        angles = (motion[:, 0] - batch.table_first) / PER_RADIAN
        return Block(shafts, angles, motion[:, 3], motion[:, 2], ice * batch.ice_torque)

    def _base_motion(self, batch: Batch) -> Array:
        """What `read_motion` does not find in the state."""
        speed = batch.mean_speed
        place = batch.table_first + PER_RADIAN * (batch.angle - batch.first_twist)
        demand = batch.running_torque + self.plant.governor_gain * (batch.set_speed - speed)
        return np.array([place, demand, speed, speed])


def _propagators(poles: ComplexArray, step: Array) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """Runs by modes: what a step makes of the state, of a constant forcing, and of a rise in it."""
    z = np.outer(step, poles)
    small = np.abs(z) < 1e-4
    safe = np.where(small, 1, z)
    hold = np.where(small, 1 + z / 2, np.expm1(safe) / safe)
    ramp = np.where(small, 1 / 2 + z / 6, (hold - 1) / safe)
    return np.exp(z), (step[:, None] * hold).astype(complex), (step[:, None] * ramp).astype(complex)
