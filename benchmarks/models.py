"""The processor time and memory of measuring a 3D model, for 50,000 and for 500,000 triangles.

Usage: python -m benchmarks.models [accuracy]

With `accuracy`, it gives the greatest errors over many lofted blades instead.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import report
from calcs.cad.measure import measure_model
from tests.calcs.cad.test_measuring import column, peak_stress
from tests.lofts import KEYS, Loft, random_loft
from tests.support import example

# In a process of its own, so that the peak of memory is that of the measuring. Imports are not timed.
_MEASURE = """
import json, pathlib, re, sys, time, trimesh
from calcs.cad.measure import measure_model
data, start = pathlib.Path(sys.argv[1]).read_bytes(), time.process_time()
model = measure_model(data, "propeller.stl")
peak = re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1]
print(json.dumps([model.triangles, time.process_time() - start, int(peak) / 1024]))
"""


def accuracy(count: int = 30) -> None:
    errors = []
    for loft in map(random_loft, range(count)):
        sections = measure_model(loft.stl(), "blade.stl", diameter_m=loft.tip / 500).sections
        radii = column(sections, "relative_radius")
        span, bare = (radii >= 0.3) & (radii <= 0.95), radii * loft.tip >= loft.hub + loft.fillet_mm
        sizes = np.abs([column(sections, key) / loft.column(key, radii) - 1 for key in KEYS[:3]])
        stress = peak_stress(loft.design, sections) / peak_stress(
            loft.design, loft.design["blade"]["sections"]
        )
        errors.append([*sizes[:, span & bare].max(axis=1), abs(stress - 1), sizes[:, span].max()])
    *worst, hidden = 100 * np.max(errors, axis=0)
    for name, error, most in zip(
        ("chord", "thickness", "pitch", "peak stress"), worst, (1, 1, 1, 3), strict=True
    ):
        report(f"greatest error in {name}, %", error, at_most=most)
    print(f"greatest error of a size inside a fillet: {hidden:.2g} %")


def main() -> None:
    loft = Loft(example("open-fp-pc2"), 4, ("caps", "edges", "hub", "shaft"), 100, turn=(1, 2, 3))
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "propeller.stl"
        for size in (49, 171):
            path.write_bytes(loft.but(rows=size, columns=size).stl())
            runs.append(json.loads(subprocess.check_output([sys.executable, "-c", _MEASURE, path])))
            print("{:,} triangles: {:.2f} s of processor time, {:.0f} MB".format(*runs[-1]))
    report("time for ten times the triangles", runs[1][1] / runs[0][1], at_most=12)
    report("peak memory, MB", runs[1][2], at_most=1000)


if __name__ == "__main__":
    accuracy() if sys.argv[1:] == ["accuracy"] else main()
