"""The search for decisive inputs: what its solutions and simulations cost, and what the rest does."""

import sys
import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any
from unittest.mock import patch

from approval.paths import EXAMPLES
from benchmarks.timing import median_seconds, report
from calcs import Design, assess, read_design
from calcs.advice import decisive_inputs
from calcs.study import Study


def measure(name: str, design: Design) -> None:
    single = median_seconds(partial(assess, design), 3, time.process_time)
    cache: dict[Hashable, Any] = {}
    assess(design, cache=cache)
    solving: list[float] = []

    def timed(study: Study, key: Hashable, solve: Callable[[], Any], real: Any = Study.solved_once) -> Any:
        def counted() -> Any:
            start = time.process_time()
            try:
                return solve()
            finally:
                solving.append(time.process_time() - start)

        return real(study, key, counted)

    with patch.object(Study, "solved_once", timed):
        start = time.process_time()
        found = decisive_inputs(design, cache=cache)
        whole = time.process_time() - start
    print(
        f"{name}: an assessment takes {single:.2f} s. {len(found.inputs)} inputs take {whole:.1f} s, "
        f"with {sum(solving):.1f} s for {len(solving)} blades or lines; {len(found.unexamined)} unexamined"
    )
    report("  the rest, in assessments", (whole - sum(solving)) / single, at_most=5)


def main() -> None:
    for name in sys.argv[1:] or sorted(path.stem for path in EXAMPLES.glob("*.json")):
        measure(name, read_design((EXAMPLES / f"{name}.json").read_bytes(), "design.json"))


if __name__ == "__main__":
    main()
