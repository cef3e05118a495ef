"""Open-water curves: thrust and torque coefficients against the advance ratio."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field

from calcs.advice.outcome import Advice, Progress, unwatched
from calcs.design import Design
from calcs.design.block import Block, Number, optional
from calcs.design.faults import validated
from calcs.hydro.propeller import Flow, PanelModel
from calcs.hydro.scope import doubt_at, panel_model, trusted_advances

MOST_ADVANCE = 4
POINTS_PER_UNIT = 20


class OpenWaterRequest(Block):
    advance: tuple[Annotated[Number, Field(ge=0, le=MOST_ADVANCE)], ...] | None = optional(
        "Advance ratios",
        "By default, the curves run from bollard pull to zero thrust.",
        min_length=1,
        max_length=200,
    )


@dataclass(frozen=True)
class Point:
    """`efficiency` is None unless thrust and torque are positive. `doubt` says why a point is not trusted."""

    advance: float
    kt: float
    kq: float
    efficiency: float | None
    trusted: bool
    doubt: str | None

    @classmethod
    def of(cls, model: PanelModel, flow: Flow) -> Self:
        driving = flow.kt > 0 and flow.kq > 0
        efficiency = flow.advance * flow.kt / (2 * math.pi * flow.kq) if driving else None
        doubt = doubt_at(model, flow.advance)
        return cls(flow.advance, flow.kt, flow.kq, efficiency, doubt is None, doubt)


@dataclass(frozen=True)
class OpenWater(Advice):
    """The curves are trusted between the advance ratios `trusted_from` and `trusted_to`."""

    points: list[Point]
    pitch_ratio: float
    trusted_from: float
    trusted_to: float
    notes: list[str]

    @classmethod
    def of(cls, model: PanelModel, advances: Sequence[float] | None = None) -> Self:
        flows = map(model.flow, advances) if advances else _to_zero_thrust(model)
        points = [Point.of(model, flow) for flow in flows]
        return cls(points, model.pitch_ratio, *trusted_advances(model), list(_notes(model)))


def open_water(
    design: Design, advance: Sequence[float] | None = None, *, progress: Progress = unwatched
) -> OpenWater:
    """At the free-running pitch, with the friction of the design's size. Raises `InputError`."""
    asked = validated(OpenWaterRequest, {} if advance is None else {"advance": list(advance)}).advance
    progress(0, 1, "Calculating the flow")
    return OpenWater.of(panel_model(design), asked)


def _to_zero_thrust(model: PanelModel) -> Iterator[Flow]:
    for step in range(MOST_ADVANCE * POINTS_PER_UNIT + 1):
        yield (flow := model.flow(step / POINTS_PER_UNIT))
        if flow.kt <= 0:
            return


def _notes(model: PanelModel) -> Iterator[str]:
    least, most = trusted_advances(model)
    yield (
        f"The curves are trusted from J = {least:.2f} to {most:.2f}. Closer to bollard pull, the flow "
        "separates and the wake contracts. The panel method does not model this, so the rule's bollard "
        "thrust is used there."
    )
    if abs(turn := math.degrees(model.turn)) >= 0.05:
        yield f"The sections are turned by {turn:+.1f}° to match the declared pitch."
    yield (
        "For sections with a flat face, the thrust curve can be too high. Against model tests, the error was "
        "up to 11 % with four blades, and up to 24 % with five or more. The power for a given thrust was "
        "within 3 %."
    )
