"""The plastic analysis on its default mesh and steps, against a far finer one with twice the steps.

Name examples on the command line to run only those.
"""

import sys

from approval.paths import EXAMPLES
from benchmarks.collapse import REFERENCE_KN
from benchmarks.timing import report
from calcs import read_design
from calcs.blade.plastic.bending import DEFAULT, PlasticBlade, Push, Resolution
from calcs.blade.plastic.failure import analyse_failure, plastic_blade

# With an even number of layers, a fully plastic section is integrated exactly.
FINE = Resolution(fineness=2, layers=4, steps=2 * DEFAULT.steps)


def _compare(name: str) -> None:
    blade = plastic_blade(read_design((EXAMPLES / f"{name}.json").read_bytes()))
    failure, finer = analyse_failure(blade), PlasticBlade(blade.geometry, blade.metal, FINE)
    assert failure.twisting, failure.stopped
    print(f"\n{name}: {blade.body.size} against {finer.body.size} unknowns")
    for push in (Push("backward"), Push("forward")):
        default, fine = failure.bendings[push].failure_kn, finer.bend(push).failure_kn
        label = f"{push.direction}, {default:.0f} against {fine:.0f} kN, %"
        report(label, 100 * abs(default / fine - 1), at_most=3)
    default, fine = (
        failure.twisting.greatest_spindle[0],
        finer.bend(failure.twisting.push).greatest_spindle[0],
    )
    label = f"spindle torque, {abs(default):.0f} against {abs(fine):.0f} kNm, %"
    report(label, 100 * abs(default / fine - 1), at_most=3)


if __name__ == "__main__":
    for example in sys.argv[1:] or REFERENCE_KN:
        _compare(example)
