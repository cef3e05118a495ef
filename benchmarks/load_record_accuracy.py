"""How well a known milling torque and a free decay are recovered, and how often the 90 % band holds."""

from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np
from scipy import signal, stats

from approval.paths import EXAMPLES
from benchmarks.ringing import milled, released
from calcs import read_design
from calcs.errors import InputError
from calcs.measured.channel import Array, Signal
from calcs.measured.decay import find_decay
from calcs.measured.deconvolution import Response, deconvolve, oscillator
from calcs.measured.extremes import fit
from calcs.measured.responses import shaft_line_response
from calcs.shaft_line.excitation import Impacts, Milling

RATE = 1000
TIME = np.arange(0, 8, 1 / RATE, dtype=np.float64)
CASES = [Impacts(0.75, 90), Impacts(1.0, 135), Impacts(0.5, 45, 2), Impacts(0.5, 45)]
GEARED = {
    "masses": [
        {"name": "propeller", "inertia_kgm2": 9000},
        {"name": "gear wheel", "inertia_kgm2": 400},
        {"name": "engine", "inertia_kgm2": 350, "speed_ratio": 4},
    ],
    "shafts": [
        {
            "name": "propeller shaft",
            "between": ["propeller", "gear wheel"],
            "stiffness_nm_per_rad": 2.1e7,
            "damping_nms_per_rad": 2e4,
        },
        {
            "name": "coupling",
            "between": ["gear wheel", "engine"],
            "stiffness_nm_per_rad": 4e5,
            "damping_nms_per_rad": 1500,
        },
    ],
}

MODES = [(25, 0.063), (4.2, 0.08), (8, 0.03), (2, 0.05)]  # Hz and damping. The blades pass at 8 Hz.
LEMEUR, GUMBEL = stats.weibull_min(2.54, 30, 103), stats.gumbel_r(200, 40)
EXCEEDANCE = 1e-5
SEEDS, SAMPLES = 50, 500
# The true distribution, the size of a sample, and the arguments of its fit.
FITS = [
    (LEMEUR, 60, ("weibull", "ml")),
    (LEMEUR, 60, ("weibull", "plot")),
    (LEMEUR, 20, ("weibull", "ml", 30)),
    (LEMEUR, 600, ("weibull", "ml", 30)),
    (GUMBEL, 30, ("gumbel", "plot")),
    (GUMBEL, 100, ("gumbel", "ml", 240)),
]
HARDER_FITS = [
    (LEMEUR, 20, ("weibull", "ml")),
    (stats.weibull_min(1.3, 30, 100), 60, ("weibull", "ml")),
    (stats.weibull_min(0.9, 30, 100), 60, ("weibull", "ml")),
    (stats.weibull_min(0.9, 30, 100), 60, ("weibull", "plot")),
]


def milling(impacts: Impacts, start: float = 2.0, time: Array = TIME) -> Array:
    return 800 * Milling(impacts, 4, 4).torque((time - start) * 720)


def through_oscillator(load: Array, frequency: float, damping: float) -> Array:
    omega = 2 * np.pi * frequency
    top, bottom, _ = signal.cont2discrete(([omega**2], [1, 2 * damping * omega, omega**2]), 1 / RATE, "foh")
    return signal.lfilter(top[0], bottom, load)


def through_geared_line(load: Array) -> Array:
    """Torque in both shafts, from the equations of motion and without the product's model."""
    inertia, twist = np.array([9000, 400, 350 * 16]), np.array([[-1, 1, 0], [0, -1, 1]])
    torque = np.hstack([np.diag([2.1e7, 4e5 * 16]) @ twist, np.diag([2e4, 1500 * 16]) @ twist])
    system = np.vstack([np.eye(3, 6, 3), -twist.T @ torque / inertia[:, None]])
    braking = -np.eye(6)[:, [3]] / 9000
    return signal.lsim((system, braking, torque, np.zeros((2, 1))), load, TIME)[1].T / [[1], [4]]


def noisy(load: Array, seed: int = 0) -> Array:
    return load + np.random.default_rng(seed).normal(0, 0.02 * np.abs(load).max(), len(load))


def recovered(load: Array, response: Response, bandwidth_hz: float | None = None) -> Array:
    return deconvolve(Signal.of(load, RATE), response, bandwidth_hz).propeller.values.read()


def share_held(truth: Any, count: int, how: tuple[Any, ...], samples: int, resamples: int) -> float:
    drawn = truth.rvs((samples, count), random_state=7)
    lower, upper = np.transpose([fit(sample, *how, resamples=resamples).band(EXCEEDANCE) for sample in drawn])
    return float(np.mean((lower <= truth.isf(EXCEEDANCE)) & (truth.isf(EXCEEDANCE) <= upper)))


def print_recovery(title: str, readings: list[Array], response: Response) -> None:
    peaks = [milling(impacts).max() for impacts in CASES]
    shares = [reading.max() / peak for reading, peak in zip(readings, peaks, strict=True)]
    errors = np.array(
        [
            recovered(noisy(reading, SEEDS * case + seed), response).max() / peaks[case] - 1
            for (case, reading), seed in product(enumerate(readings), range(SEEDS))
        ]
    )
    print(
        f"{title}: reads {min(shares):.2f} to {max(shares):.2f} of the peak; recovered {errors.min():+.1%} "
        f"to {errors.max():+.1%}; {np.sum(np.abs(errors) <= 0.1)} of {len(errors)} within 10 %"
    )


def print_decays() -> None:
    modes = list(
        product([(2, 100), (4.2, 200), (25, 200), (25, 2000), (120, 5000)], [0.01, 0.027, 0.063, 0.11, 0.15])
    )
    random = np.random.default_rng(1998)
    for make in (released, milled):
        records = [
            (make(frequency, damping, rate), rate, frequency, damping) for (frequency, rate), damping in modes
        ]
        for noise in (0.005, 0.02, 0.05):
            rows = []
            for values, rate, frequency, damping in 4 * records:
                with suppress(InputError):
                    found = find_decay(Signal.of(values + random.normal(0, noise, len(values)), rate))
                    errors = abs(found.frequency_hz / frequency - 1), abs(found.damping_ratio / damping - 1)
                    rows.append((*errors, any(found.doubts())))
            of_frequency, of_damping, doubted = np.transpose(rows)
            missed = (of_frequency > 0.01) | (of_damping > 0.1)
            print(
                f"Decay, {make.__name__}, noise {noise:.1%}: {len(rows)} of {4 * len(records)} found, "
                f"{np.sum(~missed)} within 1 and 10 %; "
                f"worst {of_frequency.max():.2%} and {of_damping.max():.1%}; "
                f"{doubted.sum():.0f} doubted, {np.sum(missed & (doubted == 0))} missed without a doubt"
            )


def main() -> None:
    print_decays()
    design = read_design((EXAMPLES / "open-cp-pc4.json").read_bytes(), "design.json")
    design = design.changed({"shaft_line": GEARED})
    for index, name in enumerate(("propeller shaft", "coupling")):
        readings = [through_geared_line(milling(impacts))[index] for impacts in CASES]
        print_recovery(f"Geared line, gauge in the {name}", readings, shaft_line_response(design, name))
    for mode in MODES:
        readings = [through_oscillator(milling(impacts), *mode) for impacts in CASES]
        print_recovery(oscillator(*mode).description, readings, oscillator(*mode))
    for truth, count, how in FITS + HARDER_FITS:
        held = share_held(truth, count, how, SAMPLES, resamples=199)
        print(f"{count} values of {truth.dist.name}{truth.args}, fitted as {how}: held {held:.1%}")


if __name__ == "__main__":
    main()
