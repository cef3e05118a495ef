"""A table of a ship's wake, as the `wake` block that the unsteady panel method takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any

from calcs.errors import Fault, InputError
from calcs.readers.limits import WAKE_LIMITS
from calcs.readers.refusal import refuse_by_cause
from calcs.readers.table import holds_numbers, read_grids
from calcs.readers.wake_layouts import AXIAL, FRACTION, GREATEST_RADIUS, RADIAL, TANGENTIAL, Point, points_in

# Wide for a ship's wake, and narrow enough to catch per cent and most speeds in m/s.
_RANGES = {AXIAL: (-0.5, 1.5), FRACTION: (-0.5, 1.5), TANGENTIAL: (-1, 1), RADIAL: (-1, 1)}
_KEYS = {AXIAL: "axial", TANGENTIAL: "tangential", RADIAL: "radial"}
# Two measurements of one velocity may differ by this share of the ship's speed.
_SCATTER = 0.02
_LONGEST_STEP_DEG = 90
_LEAST_USUAL_MEAN = 0.4

Field = dict[tuple[float, float], float]  # by radius and angle


@dataclass(frozen=True)
class WakeReading:
    """`notes` say how the file was understood, and `warnings` what looks unusual in it."""

    wake: dict[str, Any]
    notes: list[str]
    warnings: list[str]


def read_wake(data: bytes, filename: str) -> WakeReading:
    """Raises `InputError` for whatever could mean two things. Every sheet with numbers is a part of it."""
    grids = read_grids(data, filename, WAKE_LIMITS)
    notes: list[str] = []
    warnings: list[str] = []
    tables = list(filter(holds_numbers, grids)) or grids[:1]
    points = [point for grid in tables for point in points_in(grid, notes, warnings)]
    refuse_by_cause(fault for point in points for fault in _out_of_range(point))
    fields = _fields(points, filename)
    radii, angles = (sorted({at[axis] for field in fields.values() for at in field}) for axis in (0, 1))
    refuse_by_cause(
        Fault(
            filename,
            f"There is no {quantity} at r/R = {radius:g} and {angle:g}°. Each radius needs every angle.",
        )
        for quantity, field in fields.items()
        for radius in radii
        for angle in angles
        if (radius, angle) not in field
    )
    if all(point.angle is None for point in points):
        notes.append("The table has no angles, so the wake is taken as the same all round.")
    else:
        if _is_half(angles):
            warnings += _asymmetry(fields.get(TANGENTIAL, {}))
            fields = {quantity: _mirrored(field, quantity) for quantity, field in fields.items()}
            angles = sorted({angle for _, angle in fields[AXIAL]})
            sign = " The tangential velocity changes its sign there." * (TANGENTIAL in fields)
            notes.append(f"The table covers half of the disc, and is mirrored to the other half.{sign}")
        warnings += _missing_angles(angles, filename)
    wake: dict[str, Any] = {"relative_radii": radii, "angles_deg": angles}
    for quantity, field in fields.items():
        wake[_KEYS[quantity]] = [[round(field[radius, angle], 6) for angle in angles] for radius in radii]
    warnings += _unusual(wake["axial"], angles, filename)
    notes.append(
        f"The wake field has {', '.join(fields)} at r/R = {radii[0]:g} to {radii[-1]:g}. Angles count from "
        "the top, in the direction of rotation."
    )
    return WakeReading(wake, notes, warnings)


def _out_of_range(point: Point) -> Iterator[Fault]:
    least, most = _RANGES[point.quantity]
    if not 0 <= point.radius <= GREATEST_RADIUS:
        message = f"The radius is {point.radius:g}, but r/R must be from 0 to {GREATEST_RADIUS}."
        yield Fault(point.place, f"{message} Divide the radius by the propeller's radius.")
    elif abs(point.angle or 0) > 360:
        yield Fault(point.place, f"The angle is {point.angle:g}°, but must be from -360° to 360°.")
    elif not least <= point.value <= most:
        message = f"{point.quantity} is {point.value:g}, but must be from {least:g} to {most:g}."
        yield Fault(point.place, f"{message} Give it as a share of the ship's speed, not in per cent or m/s.")


def _fields(points: list[Point], filename: str) -> dict[str, Field]:
    """A velocity may stand twice in two ways, as 0° and 360° or as Vx/V and w, if both agree."""
    written: dict[tuple[str, float, float | None], Point] = {}
    alike: dict[str, dict[tuple[float, float], list[tuple[float, Point]]]] = {name: {} for name in _KEYS}
    faults = []
    for point in points:
        if (first := written.setdefault(point[:3], point)) is not point:
            at = "" if point.angle is None else f" and {point.angle:g}°"
            message = f'{point.quantity} at r/R = {point.radius:g}{at} is already given at "{first.place}".'
            hint = 'Add a column "angle".' if point.angle is None else "Keep one of them."
            faults.append(Fault(point.place, f"{message} {hint}"))
            continue
        quantity, value = (
            (AXIAL, 1 - point.value) if point.quantity == FRACTION else (point.quantity, point.value)
        )
        same = alike[quantity].setdefault((round(point.radius, 6), _on_circle(point.angle or 0)), [])
        if same and round(abs(value - same[0][0]), 6) > _SCATTER:
            other, first = same[0]
            message = (
                f'This gives {quantity} = {value:g}, but "{first.place}" gives {other:g} for the same point.'
            )
            faults.append(Fault(point.place, f"{message} Correct one of them."))
        same.append((value, point))
    refuse_by_cause(faults)
    if not alike[AXIAL]:
        raise InputError.at(filename, 'There is no axial velocity. Give "Vx/V" or the wake fraction "w".')
    return {
        quantity: {at: fmean(value for value, _ in same) for at, same in field.items()}
        for quantity, field in alike.items()
        if field
    }


def _on_circle(angle: float) -> float:
    return round(angle % 360, 6) % 360


def _is_half(angles: list[float]) -> bool:
    """Whether the angles lie on one side, and reach the top and the bottom or end half a step from them."""
    if len(angles) < 3 or (any(0 < angle < 180 for angle in angles) and angles[-1] > 180):
        return False
    side = sorted(min(angle, 360 - angle) for angle in angles)
    return 2 * side[0] <= side[1] - side[0] + 1e-6 and 2 * (180 - side[-1]) <= side[-1] - side[-2] + 1e-6


def _mirrored(field: Field, quantity: str) -> Field:
    sign = -1 if quantity == TANGENTIAL else 1
    return {(radius, _on_circle(-angle)): sign * value for (radius, angle), value in field.items()} | field


def _asymmetry(tangential: Field) -> Iterator[str]:
    across = max((abs(value) for (_, angle), value in tangential.items() if angle in (0, 180)), default=0)
    if across > _SCATTER:
        yield (
            f"Vt/V reaches {across:g} at the top or the bottom, where a symmetric wake has none. If the "
            "wake is not symmetric, give the whole disc."
        )


def _missing_angles(angles: list[float], filename: str) -> Iterator[str]:
    """Steps may be uneven, but one that is far longer than all others is a missing part of the table."""
    *others, (step, start) = sorted(
        (end - start, start) for start, end in pairwise([*angles, angles[0] + 360])
    )
    missing = f"There are no values between {start:g}° and {(start + step) % 360 or 360:g}°."
    if step > _LONGEST_STEP_DEG or step > max(30, 2 * others[-1][0]):
        raise InputError.at(
            filename,
            f"{missing} Give the whole disc, or the half from 0° to 180°, in degrees and in steps of at most "
            f"{_LONGEST_STEP_DEG}°.",
        )
    if step > 1.5 * others[-1][0]:
        yield f"{missing} The wake is interpolated there."


def _unusual(axial: list[list[float]], angles: list[float], filename: str) -> Iterator[str]:
    by_angle = [fmean(values) for values in zip(*axial, strict=True)]
    if (mean := fmean(by_angle)) <= 0:
        raise InputError.at(
            filename, f"Vx/V is {mean:.2f} on average. It must be positive aft, and is 1 in open water."
        )
    if mean < _LEAST_USUAL_MEAN:
        yield f"Vx/V is only {mean:.2f} on average. Check that Vx/V and the wake fraction w are not confused."
    upper = [value for value, angle in zip(by_angle, angles, strict=True) if abs(angle - 180) > 45]
    if upper and min(by_angle) < min(upper) - _SCATTER:
        yield (
            "The slowest water is at the bottom of the disc, but behind a hull it is usually at the top. "
            "If the table counts its angles from the bottom, shift them by 180°."
        )
