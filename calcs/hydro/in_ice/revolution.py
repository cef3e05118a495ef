"""The propeller, stepped in time until its flow repeats. The units are those of `calcs.hydro.propeller`."""

import math
from dataclasses import replace

import numpy as np

from calcs.blade.interpolation import Floats
from calcs.hydro.grid import hub_grid, wake_grid, wake_lags
from calcs.hydro.in_ice.block import Block
from calcs.hydro.in_ice.inflow import Inflow
from calcs.hydro.influence import dot
from calcs.hydro.panels import Joined, Panels, turned
from calcs.hydro.propeller import AHEAD, Flow, PanelModel
from calcs.hydro.unsteady import NotSettled, Obstacle, Stepper, Wake, pressures

# The change in circulation from one blade's passage to the next one's, over the greatest circulation.
SETTLED = 2e-4
MOST_REVOLUTIONS = 20
# What was shed last counts most, so the wake's first row is about a third of the blade's last panel.
FIRST_ROW_DEG = 0.06


def blade_angles(blades: int, greatest_step: float) -> Floats:
    """Over a revolution, so that each blade comes to the very angles at which the others were."""
    steps = blades * math.ceil(2 * np.pi / blades / greatest_step - 1e-9)
    return 2 * np.pi * np.arange(steps) / steps


def revolution(model: PanelModel, inflow: Inflow, angles: Floats) -> list[Flow]:
    """One blade's flow at each angle, with `kt` and `kq` as if all blades had it. Raises `NotSettled`."""
    blade = model.grid.surface
    onsets = _met(inflow, blade.centres, angles)
    # The wake takes the pitch that it has in the mean inflow, and the steps start from that flow.
    mean = model.flow(mean_advance(model, inflow, angles))

    potentials = _repeating(model, inflow, angles, mean)[:, : len(onsets)].T
    velocities = blade.gradient(potentials) + blade.tangential(onsets)
    model.close_tip(velocities)
    pressure = pressures(onsets, velocities, potentials, 1 / len(angles))
    dynamic = dot(onsets, onsets) / 2
    flows = []
    for at in range(len(angles)):
        forces = model.forces(pressure[:, at], velocities[:, at], dynamic[:, at], potentials[:, at])
        flows.append(loaded(model, replace(mean, dynamic_pressure=dynamic[:, at]), pressure[:, at], forces))
    return flows


def mean_advance(model: PanelModel, inflow: Inflow, angles: Floats) -> float:
    """The advance ratio of the inflow's mean over the disc."""
    grid = model.grid
    speeds = -_met(inflow, grid.surface.centres, angles)[..., 0].reshape(*grid.surface.shape, -1)
    weights = grid.strip_radii * np.diff(grid.radii)
    return max(float(np.average(speeds.mean(axis=(0, 2)), weights=weights)), 0.0)


def loaded(model: PanelModel, flow: Flow, pressure: Floats, forces: Floats) -> Flow:
    kt, kq = model.coefficients(forces)
    return replace(flow, kt=kt, kq=kq, pressure=pressure, forces=forces)


def _met(inflow: Inflow, points: Floats, angles: Floats, *, turning: bool = True) -> Floats:
    """[point, angle, axis]: what points that turn with the blade meet, in the blade's own axes."""
    stream = inflow.at(np.stack([turned(points, angle) for angle in angles]))
    onsets = np.stack([turned(each, -angle) for each, angle in zip(stream, angles, strict=True)], axis=1)
    return onsets - 2 * np.pi * np.cross(AHEAD, points)[:, None] if turning else onsets


def _sources(inflow: Inflow, body: Panels, angles: Floats, *, turning: bool) -> Floats:
    return -dot(_met(inflow, body.corners.mean(axis=0), angles, turning=turning), body.normals[:, None]).T


def obstacle(block: Block, inflow: Inflow) -> Obstacle:
    """The rear face lies in the lee, and stops only the speed that the mixing layers leave there."""
    centres, rear = block.panels.centres, block.rear_panels
    onsets = np.concatenate([inflow.at(centres[:rear]), inflow.unsheltered(centres[rear:])])
    return Obstacle(block.panels, -dot(onsets, block.panels.normals))


def _repeating(model: PanelModel, inflow: Inflow, angles: Floats, mean: Flow) -> Floats:
    """The potential [angle, panel] on a blade and its share of the hub."""
    grid, steps = model.grid, len(angles)
    lags = wake_lags(mean.wake_pitch, FIRST_ROW_DEG)
    wake = Wake(grid.surface, wake_grid(grid, mean.wake_pitch, lags), lags / angles[1])
    hub = hub_grid(grid, wake.sheet, model.blades)
    body = Joined([grid.surface, hub])
    sources = np.hstack(
        [_sources(inflow, grid.surface, angles, turning=True), _sources(inflow, hub, angles, turning=False)]
    )
    stepper = Stepper(body, wake, model.blades, model.circulation(mean.advance, mean.wake_pitch))
    passage = np.arange(steps).reshape(model.blades, -1).T
    if ice := inflow.block and obstacle(inflow.block, inflow):
        passings = [ice.passed_by(body, wake, *each) for each in zip(angles, sources, strict=True)]
        on_ice = np.tile(ice.inverse @ ice.known, (len(passage), 1))

    potentials = np.zeros_like(sources)
    for _ in range(MOST_REVOLUTIONS * model.blades):
        before = wake.jumps(potentials)
        for step, at in enumerate(passage):
            if ice:
                near = [passings[each] for each in at]
                potentials[at], on_ice[step] = stepper.step_past(sources[at], ice, near, on_ice[step])
            else:
                potentials[at] = stepper.step(sources[at])
        stepper.renumber()
        if abs(wake.jumps(potentials) - before).max() <= SETTLED * abs(before).max():
            return potentials
    raise NotSettled
