"""The class matrix and the thickness optimisation, each in single assessments of the same design."""

import resource
from functools import partial

from approval.paths import EXAMPLES
from benchmarks.assessment import PROPELLERS
from benchmarks.timing import median_seconds, report
from calcs import assess, read_design
from calcs.advice import class_matrix, size_blade


def main() -> None:
    for name in (*PROPELLERS, "thruster-fp-ia-super", "shaft-line-cp-ia"):
        design = read_design((EXAMPLES / f"{name}.json").read_bytes(), "design.json")
        single = median_seconds(partial(assess, design))
        print(f"{name}: one assessment takes {single:.2f} s")
        report("  class matrix", median_seconds(partial(class_matrix, design), 3) / single, at_most=2)
        report("  optimisation", median_seconds(partial(size_blade, design, 1.5), 3) / single, at_most=20)
    report("peak memory, GB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6, at_most=2)


if __name__ == "__main__":
    main()
