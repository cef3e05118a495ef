"""Records of a shaft with one mode, made without any of Iceprop's code."""

import numpy as np
from scipy import signal


def released(frequency: float, damping: float, rate: float) -> np.ndarray:
    """The closed form of a mass that is let go, after two quiet seconds."""
    omega = 2 * np.pi * frequency
    time = np.arange(-2, 2 + 6 / (damping * omega), 1 / rate)
    wave = np.exp(-damping * omega * np.abs(time)) * np.cos(omega * np.sqrt(1 - damping**2) * time)
    return np.where(time < 0, 0, wave)


def blows(time: np.ndarray, start: float, count: int, blade_hz: float) -> np.ndarray:
    """Half sines of height 1, one for each blade, with a pause of the same length after each."""
    phase = (time - start) * blade_hz
    return np.where((phase >= 0) & (phase < count), np.maximum(np.sin(2 * np.pi * phase), 0), 0)


def through_shaft(load: np.ndarray, time: np.ndarray, frequency: float, damping: float) -> np.ndarray:
    omega = 2 * np.pi * frequency
    return signal.lsim(([omega**2], [1, 2 * damping * omega, omega**2]), load, time)[1]


def milled(frequency: float, damping: float, rate: float) -> np.ndarray:
    """Three events of 1, 4 and 9 blows. The blades come at 0.55, 1.3 and 0.8 times the natural frequency."""
    apart = 2 + 12 / frequency + 5 / (damping * 2 * np.pi * frequency)
    time = np.arange(0, 2 + 3 * apart, 1 / rate)
    events = enumerate([(1, 0.55), (4, 1.3), (9, 0.8)])
    load = np.sum(
        [blows(time, 2 + index * apart, count, ratio * frequency) for index, (count, ratio) in events], axis=0
    )
    shaft = through_shaft(load, time, frequency, damping)
    return shaft / np.abs(shaft).max()
