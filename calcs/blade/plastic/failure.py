"""A design's blade bent in both directions, with the force at mid-chord and moved along the chord."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.plastic.bending import MID_CHORD, Bending, PlasticBlade, Push
from calcs.blade.plastic.metal import Metal
from calcs.blade.plastic.path import NotConverged
from calcs.design import Design
from calcs.design.blade import Blade
from calcs.errors import Fault, InputError

DIRECTIONS = ("backward", "forward")
# The patch reaches an edge at the first and at the last of these places.
CHORDS = (0.1, 0.3, 0.7, 0.9)
# Beside a place whose torque is at least this share of the greatest, the places between are tried too.
NEARLY_GREATEST, BETWEEN = 0.85, 0.1
PERCENT = 100

Progress = Callable[[int, int, str], None]


def specified_metal(blade: Blade) -> Metal | None:
    """From the material's strengths and its elongation, if that is known."""
    material = blade.material
    proof, tensile, elongation = map(
        material.property_value, ("yield_mpa", "tensile_mpa", "elongation_percent")
    )
    if not (proof and tensile and elongation):
        return None
    return Metal.hardening_linearly(material.elasticity, proof, tensile, elongation / 100)


def metal_of(blade: Blade) -> Metal | None:
    if curve := blade.stress_strain_curve:
        strains, stresses = [p.strain_percent / 100 for p in curve], [p.stress_mpa for p in curve]
        return Metal.tested(blade.material.elasticity, strains, stresses)
    return specified_metal(blade)


def missing_keys(blade: Blade) -> list[str]:
    lacking = {"blade.sections": not blade.sections, "blade.material.elongation_percent": not metal_of(blade)}
    return [key for key, lacks in lacking.items() if lacks]


def plastic_blade(design: Design) -> PlasticBlade:
    """Raises `InputError`."""
    metal = metal_of(design.blade)
    if (keys := missing_keys(design.blade)) or not metal:
        raise InputError(Fault(key, "is needed for the plastic analysis") for key in keys)
    try:
        return PlasticBlade(BladeGeometry.of(design), metal)
    except GeometryError as error:
        raise InputError.at("blade.sections", str(error)) from None


@dataclass(eq=False)
class Failure:
    """Every push that was tried is among the `bendings`, or else has a sentence in `stopped`."""

    blade: PlasticBlade
    bendings: dict[Push, Bending] = field(default_factory=dict)
    stopped: dict[Push, str] = field(default_factory=dict)
    swept: bool = False

    def central(self, direction: str) -> Bending | None:
        return self.bendings.get(Push(direction))

    @property
    def stopped_centrally(self) -> list[str]:
        return [why for push, why in self.stopped.items() if push.chord == MID_CHORD]

    @property
    def governing(self) -> Bending | None:
        """Ice can come from either side, so the parts behind the blade must bear the greater force."""
        found = [bending for push, bending in self.bendings.items() if push.chord == MID_CHORD]
        return None if self.stopped_centrally else max(found, key=lambda bending: bending.failure_kn)

    @property
    def strongest(self) -> Bending:
        """The one with the greatest force, wherever that acts."""
        return max(self.bendings.values(), key=lambda bending: bending.failure_kn)

    @property
    def twisting(self) -> Bending | None:
        """The one with the greatest spindle torque. It is unknown if any did not converge."""
        if self.stopped or not self.swept:
            return None
        return max(self.bendings.values(), key=_torque)

    def add(self, pushes: Iterable[Push], planned: int, progress: Progress) -> None:
        for push in pushes:
            done = len(self.bendings) + len(self.stopped)
            place = f"{push.direction} force at {push.chord:g} of the chord"

            def watch(reached: float, done: int = done, place: str = place) -> None:
                note = f"Bending the blade with a {place}"
                progress(round(PERCENT * min(done + reached, planned)), PERCENT * planned, note)

            try:
                self.bendings[push] = self.blade.bend(push, watch)
            except NotConverged as stop:
                self.stopped[push] = (
                    f"The plastic analysis did not converge for a {place}: it found no equilibrium beyond "
                    f"{100 * stop.reached:.0f} % of the deflection at failure."
                )


def _torque(bending: Bending) -> float:
    return abs(bending.greatest_spindle[0])


def analyse_failure(
    blade: PlasticBlade,
    directions: tuple[str, ...] = DIRECTIONS,
    *,
    sweep: bool = True,
    progress: Progress = lambda done, total, note: None,
) -> Failure:
    failure = Failure(blade, swept=sweep)
    planned = len(directions) * (len(CHORDS) + 2 if sweep else 1)
    failure.add(map(Push, directions), planned, progress)
    if sweep and not failure.stopped:
        failure.add((Push(way, chord) for way in directions for chord in CHORDS), planned, progress)
    if twisting := failure.twisting:
        near = [
            Push(push.direction, round(push.chord + shift, 2))
            for push, bending in failure.bendings.items()
            for shift in (-BETWEEN, BETWEEN)
            if _torque(bending) >= NEARLY_GREATEST * _torque(twisting)
        ]
        failure.add((push for push in dict.fromkeys(near) if 0 < push.chord < 1), planned, progress)
    return failure
