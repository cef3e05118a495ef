"""Milling sequences in the time domain: each run followed to its end, for its extremes or its history."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcs.shaft_line.model import Array
from calcs.shaft_line.plant import Plant
from calcs.shaft_line.run import Run
from calcs.shaft_line.stepper import BLOCK, Batch, Block, Stepper
from calcs.shaft_line.time_step import time_steps

MOST_STATES = 12_000  # runs times modes that are stepped together: more would leave the processor's cache


@dataclass(frozen=True)
class History:
    time: Array
    speed: Array  # the propeller's
    ice_torque: Array
    torque: Array  # times by shafts


@dataclass(frozen=True)
class Response:
    """One row for each run."""

    highest: Array  # runs by shafts
    lowest: Array
    least_speed: Array  # of the line's mean
    stalled: NDArray[np.bool_]
    histories: tuple[History, ...]

    def of_runs(self, rows: slice) -> "Response":
        return Response(
            self.highest[rows],
            self.lowest[rows],
            self.least_speed[rows],
            self.stalled[rows],
            self.histories[rows],
        )


def simulate(plant: Plant, runs: Sequence[Run], *, record: bool = False, refine: float = 1.0) -> Response:
    """Follow each run from steady open-water running to past its last impact, or to standstill."""
    stepper, steps = Stepper(plant, runs), _time_steps(plant, runs) / refine
    batch = stepper.start(steps)
    observer = _Observer(stepper.torques(batch), batch.set_speed, record)
    while count := len(batch.index):
        size = math.ceil(count / math.ceil(batch.state.size / MOST_STATES))
        parts = [batch.part(slice(first, first + size)) for first in range(0, count, size)]
        ended = np.concatenate([observer.watch(part, stepper.advance(part)) for part in parts])
        if ended.any():
            batch = batch.part(~ended)
    return observer.response(steps)


def effort(plant: Plant, runs: Sequence[Run]) -> float:
    """Roughly the arithmetic operations that `simulate` would need."""
    durations = np.array([np.radians(run.milling.length_deg + 360) / run.speed for run in runs])
    masses = len(plant.model.masses)
    return (
        float(np.sum(durations / _time_steps(plant, runs)))
        * masses
        * (masses + 2 * len(plant.harmonics) + 50)
    )


def _time_steps(plant: Plant, runs: Sequence[Run]) -> Array:
    inputs = np.array([(run.speed, run.ice_torque, run.milling.impacts.duration_deg) for run in runs], float)
    return time_steps(plant, inputs[:, 0], inputs[:, 1], np.radians(inputs[:, 2]))


class _Observer:
    """Keeps what the runs show up to their ends, which fall anywhere within a block."""

    def __init__(self, torque: Array, speed: Array, record: bool) -> None:
        self.first, self.highest, self.lowest = torque, torque.copy(), torque.copy()
        self.least_speed, self.stalled = speed.copy(), np.zeros(len(speed), dtype=bool)
        self.traces = [[np.r_[n, 0.0, row][None]] for n, row in zip(speed, torque, strict=True) if record]

    def watch(self, batch: Batch, block: Block) -> NDArray[np.bool_]:
        """Counts the block off each run's time, and says which runs have ended."""
        rows, torque = batch.index, block.torque
        past_end, least_speed = block.angle > batch.end, block.mean_speed.min(axis=0)
        steps_past_end = np.count_nonzero(past_end, axis=0)
        stopped = (least_speed <= 0) | (batch.steps_left <= BLOCK - 1)
        ended: NDArray[np.bool_] = stopped | (steps_past_end > batch.tail_left)
        over = np.zeros_like(past_end)
        if ended.any():
            out_of_time = np.arange(BLOCK)[:, None] >= batch.steps_left[ended]
            late = np.logical_or.accumulate((block.mean_speed[:, ended] <= 0) | out_of_time, axis=0)
            late |= np.cumsum(past_end[:, ended], axis=0) > batch.tail_left[ended]
            over[:, ended] = late
            torque[..., ended] = np.where(late[:, None], self.first[rows[ended]].T, torque[..., ended])
        batch.steps_left -= BLOCK
        batch.tail_left -= steps_past_end

        self.highest[rows] = np.maximum(self.highest[rows], torque.max(axis=0).T)
        self.lowest[rows] = np.minimum(self.lowest[rows], torque.min(axis=0).T)
        self.least_speed[rows] = np.minimum(self.least_speed[rows], least_speed)
        self.stalled[rows] = stopped & (block.angle[-1] <= batch.end)
        for column, row in enumerate(rows if self.traces else ()):
            trace = np.column_stack(
                [block.speed[:, column], block.ice_torque[:, column], torque[..., column]]
            )
            self.traces[row].append(trace[~over[:, column]])
        return ended

    def response(self, steps: Array) -> Response:
        histories = tuple(
            History(step * np.arange(len(trace)), trace[:, 0], trace[:, 1], trace[:, 2:])
            for step, trace in zip(steps, map(np.vstack, self.traces), strict=False)
        )
        return Response(self.highest, self.lowest, np.maximum(self.least_speed, 0), self.stalled, histories)
