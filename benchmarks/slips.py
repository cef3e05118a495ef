"""Every slip of the pen on every weakened example. Give the names of examples to try only those.

It prints each slip that passes without a new serious warning. The aim is none but the stated exceptions.
"""

import sys

from approval.paths import EXAMPLES
from benchmarks.timing import report
from tests.slips import exception_for, passes_unnoticed, slips_that_could_rescue


def main() -> None:
    unexcused = 0
    for name in sys.argv[1:] or sorted(path.stem for path in EXAMPLES.glob("*.json")):
        tried = excused = 0
        for weakened, key, slip, cache in slips_that_could_rescue(name, {}):
            tried += 1
            if passes_unnoticed(weakened, key, slip, cache):
                stated = exception_for(key, slip) is not None
                excused, unexcused = excused + stated, unexcused + (not stated)
                outcome = "a stated exception" if stated else "UNNOTICED"
                print(f"{name}, failing {weakened.check}: {key} {slip}: {outcome}", flush=True)
        print(f"{name}: {tried} slips in weakened designs, {excused} stated exceptions", flush=True)
    report("slips that pass unnoticed", unexcused, at_most=0)


if __name__ == "__main__":
    main()
