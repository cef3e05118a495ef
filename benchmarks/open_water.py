"""The panel method's cost: a curve in single assessments, and one gap behind ice in curves."""

import resource
import time
from functools import partial

from approval.paths import EXAMPLES
from benchmarks.timing import median_seconds, report
from calcs import assess, read_design
from calcs.hydro import hydrodynamics, loads_in_ice, open_water

CASES = (("open-cp-pc4", 4), ("open-fp-pc2", 4), ("ferry-cp-ia-2017", 4), ("open-fp-pc2", 6))


def main() -> None:
    for name, blades in CASES:
        design = read_design((EXAMPLES / f"{name}.json").read_bytes(), "design.json")
        design = design.changed({"propeller.blades": blades})
        single, curve, whole = (
            median_seconds(partial(work, design), repeats, time.process_time)
            for work, repeats in ((assess, 5), (open_water, 3), (hydrodynamics, 1))
        )
        print(f"{name}, {blades} blades: assessment {single:.2f} s, curve {curve:.2f} s, all {whole:.2f} s")
        report("  open-water curve", curve / single, at_most=10)
        start = time.process_time()
        loads_in_ice(design, advance=0.6, gaps_mm=[50])
        report("  one gap, with the case without ice", (time.process_time() - start) / curve, at_most=20)
    report("peak memory, GB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6, at_most=2)


if __name__ == "__main__":
    main()
