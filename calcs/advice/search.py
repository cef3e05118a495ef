"""Finding where a check changes its status, with few trials, since a trial can be costly."""

from collections.abc import Callable


def first_without(holds: Callable[[int], bool], low: int, guess: int, most: int) -> int | None:
    """The least number above `low` for which `holds` is false. None if it holds up to `most`."""
    high, stride = min(max(guess + 1, low + 1), most), max(1, (guess - low) // 8)
    while holds(high):
        if high == most:
            return None
        low, high, stride = high, min(high + stride, most), 2 * stride
    # The guess is mostly close, and a blade's trial is costly.
    if high - stride > low and holds(high - stride):
        low = high - stride
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return high
