"""A shaft torque record at 5 kHz, from its CSV file to its long-term loads: six minutes against an hour."""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy import signal

from approval.paths import EXAMPLES
from calcs import read_design
from calcs.measured.analysis import analyse_record
from calcs.measured.settings import RecordSettings
from calcs.shaft_line.excitation import Impacts, Milling

RATE = 5000
FREQUENCY_HZ, DAMPING = 4.2, 0.08
PERIOD_S = 10
TIME_TARGET, MEMORY_TARGET = 12, 1.25
RPM = 207
METHODS: dict[str, dict[str, Any]] = {
    "a given mode": {"frequency_hz": FREQUENCY_HZ, "damping_percent": 100 * DAMPING},
    "free decay and blade angle": {"response": "decay", "contact_from_deg": 10, "contact_to_deg": 350},
}


def digits(numbers: np.ndarray, whole: int, decimals: int, ending: str) -> np.ndarray:
    """Fixed-width text, as a byte for each character: formatting 18 million rows one by one takes minutes."""
    scaled = np.round(numbers * 10**decimals).astype(np.int32)[:, None]
    text = (scaled // 10 ** np.arange(whole + decimals - 1, -1, -1, dtype=np.int32) % 10 + ord("0")).astype(
        np.uint8
    )
    return np.insert(text, [whole, whole + decimals], [ord("."), ord(ending)], axis=1)


def write_record(path: Path, seconds: int, with_angle: bool = False) -> float:
    """One milling event in every ten seconds. Returns the greatest ice torque on the propeller."""
    random = np.random.default_rng(1)
    moments = np.arange(PERIOD_S * RATE) / RATE
    ice = Milling(Impacts(1.0, 135), 4, 4).torque((moments - 2) * 6 * RPM)
    omega = 2 * np.pi * FREQUENCY_HZ
    shaft = signal.lsim(([omega**2], [1, 2 * DAMPING * omega, omega**2]), ice, moments)[1]
    sizes = 30 + 60 * random.weibull(2.5, seconds // PERIOD_S)
    with path.open("wb") as file:
        file.write(b"Time (s),Shaft torque (kNm)" + b",Blade angle (deg)" * with_angle + b"\n")
        for index, size in enumerate(sizes):
            torque = 300 + size * shaft + random.normal(0, 0.02 * sizes.max() * shaft.max(), len(shaft))
            times = moments + index * PERIOD_S
            cells = [digits(times, 4, 4, ","), digits(torque, 3, 2, "," if with_angle else "\n")]
            rows = np.hstack([*cells, digits(times * 6 * RPM % 360, 3, 1, "\n")] if with_angle else cells)
            file.write(rows.tobytes())
    return float(sizes.max() * ice.max())


def analyse(path: Path, method: str) -> dict[str, float]:
    design = read_design((EXAMPLES / "ducted-cp-ia-super.json").read_bytes(), "design.json")
    settings = RecordSettings(**METHODS[method], fit="gumbel")
    start = time.process_time()
    with path.open("rb") as file:
        [load] = analyse_record(file, path.name, design, settings)["loads"]
    seconds = time.process_time() - start
    # Unlike ru_maxrss, this peak is not inherited from the parent process.
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    memory = int(status["VmHWM"].split()[0]) / 1024
    return {"seconds": seconds, "memory": memory, "events": load["count"], "greatest": load["greatest"]}


def measure(method: str) -> None:
    print(f"With {method}")
    by_angle = "contact_from_deg" in METHODS[method]
    runs = []
    with TemporaryDirectory() as folder:
        for seconds in (360, 3600):
            path = Path(folder) / "record.csv"
            truth = write_record(path, seconds, by_angle)
            run = json.loads(
                subprocess.check_output([sys.executable, "-m", "benchmarks.load_record", path, method])
            )
            print(
                f"{seconds * RATE:>10,} samples, {path.stat().st_size / 2**20:3.0f} MB: "
                f"{run['seconds']:5.1f} CPU s, "
                f"peak memory {run['memory']:.0f} MB, "
                f"{run['events']} events in {seconds // PERIOD_S} millings, "
                f"greatest peak {run['greatest'] / truth - 1:+.1%}"
            )
            runs.append(run)
    for key, name, target in (("seconds", "time", TIME_TARGET), ("memory", "memory", MEMORY_TARGET)):
        ratio = runs[1][key] / runs[0][key]
        verdict = "holds" if ratio <= target else "MISSED"
        print(
            f"Ten times the samples take {ratio:.2f} times the {name} (target: at most {target}): {verdict}"
        )


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(analyse(Path(sys.argv[1]), sys.argv[2])))
    else:
        for each in METHODS:
            measure(each)
