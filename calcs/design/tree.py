"""The order in which shafts join masses. It needs no NumPy, so reading a design stays quick."""

from collections.abc import Sequence


def walk(ends: Sequence[tuple[int, int]], start: int = 0) -> list[tuple[int, int, int]]:
    """(shaft, nearer mass, farther mass) outward from `start`. A shaft that closes a loop is left out."""
    reached, steps = [start], []
    for near in reached:
        for shaft, (first, second) in enumerate(ends):
            far = second if near == first else first
            if near in (first, second) and far not in reached:
                reached.append(far)
                steps.append((shaft, near, far))
    return steps
