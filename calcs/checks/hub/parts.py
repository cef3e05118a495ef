"""What the checks of the hub's parts share: which parts a propeller has, and the two static cases."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from calcs.design import Design
from calcs.result import Kind
from calcs.sheets.design_sheet import CheckSheet, DesignSheet
from calcs.study import Study
from calcs.working.sheet import Undetermined
from calcs.working.sources import DNV_PAPER, Coefficient, Source

T = TypeVar("T")


@dataclass(frozen=True)
class Part:
    """`id` starts the part's check ids; `key` is its block in the design file.

    `size` is the key of the main dimension of the checks that name no other: within that block, or dotted.
    A file that lacks the key `described_by` has the part listed as not assessed, as `detail` or by its title.
    `made_of` is the key of a material that lies outside the block. `unloaded` says why it needs no check.
    """

    id: str
    title: str
    key: str
    only_controllable: bool = True
    size: str = ""
    described_by: str = ""
    detail: str = ""
    made_of: str = ""
    unloaded: str = ""

    @property
    def material(self) -> str:
        return self.made_of or f"{self.key}.material"

    def dimension(self, size: str = "") -> str:
        size = size or self.size
        return size if "." in size else f"{self.key}.{size}"

    def why_absent(self, design: Design) -> str | None:
        if self.only_controllable:
            return None if design.propeller.controllable else "A fixed pitch propeller has no such part."
        return "A solid propeller has no such part." if design.blade.construction == "solid" else None


BOLTS = Part("bolts", "Blade bolts", "bolts", only_controllable=False, size="shank_diameter_mm")
PINS = Part("pins", "Shear pins", "pins", only_controllable=False, size="diameter_mm")
BEARING = Part("bearing", "Blade bearing", "bearing", size="collar_thickness_mm")
CRANK_PIN = Part("crank_pin", "Crank pin", "mechanism.crank_pin", size="diameter_mm")
SLIDE_BLOCK = Part("slide_block", "Slide block", "mechanism.slide_block", size="height_mm")
RETAINING_WALL = Part("retaining_wall", "Retaining wall", "mechanism.retaining_wall", size="thickness_mm")
ROD = Part("rod", "Push-pull rod", "mechanism.rod", size="diameter_mm")
SERVO = Part("servo", "Servo cylinder", "mechanism.servo", size="wall_mm")
HUB_PARTS = (BOLTS, PINS, BEARING, CRANK_PIN, SLIDE_BLOCK, RETAINING_WALL, ROD, SERVO)
# A design file may leave these out.
CRANK_DISC = Part(
    "crank_disc", "Crank disc", "bearing.crank_disc", size="thickness_mm", described_by="bearing.crank_disc"
)
BLADE_FLANGE = Part(
    "blade_flange",
    "Blade flange",
    "bearing.blade_flange",
    size="thickness_mm",
    described_by="bearing.blade_flange",
    detail="Blade flange, where it bears on the hub",
    made_of="blade.material",
)

# The two static cases, by the ending of their ids.
CASES: dict[Kind, str] = {"ice": "ice load", "failure": "blade failure"}


def method(section: str, required: Coefficient | None = None) -> Source:
    """Mechanics of our own after the paper, under the clause that asks for the safety factor."""
    return Source("derived", required.source.clause if required else None, f"after {DNV_PAPER}, {section}")


def check_part(
    study: Study,
    part: Part,
    name: str,
    title: str,
    source: Source,
    work: Callable[[CheckSheet], None],
    *,
    kind: Kind = "other",
    size: str = "",
    aspect: str = "",
) -> None:
    check_id, full_title = f"{part.id}.{name}", f"{part.title}, {title}"
    if reason := part.why_absent(study.design) or part.unloaded:
        study.not_applicable(check_id, full_title, reason, kind=kind)
        return
    if part.described_by and study.get(part.described_by) is None:
        study.not_described(check_id, part.detail or part.title, [part.described_by], source, kind=kind)
        return
    dimension, subject = part.dimension(size), f"{part.title}, {aspect}" if aspect else part.title
    with study.check(check_id, full_title, source, kind=kind, dimension=dimension, subject=subject) as sheet:
        design = study.design
        if not (design.propeller.controllable or design.blade.construction or design.bolts or design.pins):
            sheet.lack("blade.construction")
        work(sheet)


def yield_factor(study: Study, case: str, contact: bool) -> Coefficient:
    factors = study.edition.factors
    if contact and factors.contact:
        return factors.contact
    return factors.blade_failure if case == "failure" else factors.part_yield


def check_yield(
    study: Study,
    part: Part,
    section: str,
    stress: Callable[[CheckSheet, str], None],
    aspect: str = "",
    *,
    contact: bool = False,
    size: str = "",
    afterwards: Callable[[CheckSheet], None] | None = None,
) -> None:
    """The checks against yield under ice and under blade failure. `stress` works out σ for a case."""
    for case in CASES:
        name = f"{aspect}.{case}" if aspect else case
        required = study.edition.hub.factors.get(f"{part.id}.{name}") or yield_factor(study, case, contact)

        def work(sheet: CheckSheet, case: str = case, required: Coefficient = required) -> None:
            stress(sheet, case)
            sheet.material(part.material, σ_y="yield_mpa")
            sheet.judge("σ_y / σ", required, strictly=True)
            if afterwards:
                afterwards(sheet)

        title = f"{aspect} under {CASES[case]}" if aspect else CASES[case]
        check_part(
            study, part, name, title, method(section, required), work, kind=case, size=size, aspect=aspect
        )


def check_fatigue(study: Study, part: Part, section: str, work: Callable[[CheckSheet], None]) -> None:
    source = method(section, study.edition.factors.fatigue)
    check_part(study, part, "fatigue", "fatigue", source, work, kind="fatigue")


def judge_either_way(
    sheet: CheckSheet,
    key: str,
    work: Callable[[CheckSheet, T], None],
    *,
    strictest: tuple[T, str],
    most_lenient: tuple[T, str],
) -> None:
    """Judges by the value at `key`. Without one, the check is incomplete only if the value would decide it.

    `strictest` and `most_lenient` are the two extreme values, each with the assumption to state.
    """
    if (declared := sheet.study.get(key)) is not None:
        work(sheet, declared)
        return
    trial = CheckSheet(sheet.study, sheet.source)
    with suppress(Undetermined):
        work(trial, strictest[0])
    value, assumption = most_lenient if trial.status == "fail" else strictest
    sheet.assume(assumption)
    work(sheet, value)
    if trial.status == "fail" and sheet.status != "fail":
        sheet.lack(key)


def bending_moment(sheet: DesignSheet, case: str, radius_key: str, source: Source | None = None) -> None:
    """The moment at a radius, for a static case or for `fatigue`, where it is the amplitude."""
    if case == "failure":
        sheet.use("load.failure_force")
    else:
        sheet.use("load.backward_force", "load.forward_force")
    force = {"ice": "max(F_b, F_f)", "failure": "F_ex", "fatigue": "(F_b + F_f)/2"}[case]
    sheet.read(D="propeller.diameter_m")
    sheet.read("m", r=radius_key)
    titles: dict[str, str] = {kind: f"Bending moment under {load}" for kind, load in CASES.items()}
    title = titles.get(case, "Amplitude of the bending moment")
    sheet.let(f"M = {force} * (0.4 * D - r)", "kNm", title, source)


def exempt_below_yield(sheet: CheckSheet, part: Part, peak: str) -> None:
    """UR I3 spares a part the fatigue check while its notch stays elastic. `peak` is the nominal stress."""
    source = sheet.study.edition.part_fatigue_exemption
    if source is None or sheet.missing:
        return
    sheet.material(part.material, σ_y="yield_mpa")
    local = sheet.let(f"σ_local = K_t * ({peak})", "MPa", "Peak stress at the notch")
    limit = sheet.let(
        "σ_limit = min(σ_y, 0.7 * σ_u)", "MPa", "Notch stress up to which fatigue is waived", source
    )
    if local < limit:
        exempt(sheet, f"The peak stress at the notch is {local:.0f} MPa, below the limit of {limit:.0f} MPa.")


def exempt_fastener(sheet: CheckSheet, part: Part, peak: str) -> None:
    """As `exempt_below_yield`, for the bolts and pins, which one edition spares in any case."""
    if source := sheet.study.edition.hub.fasteners_exempt_from_fatigue:
        sheet.note_source("Exemption of bolts and pins from fatigue", source)
        exempt(sheet, "This edition sets no fatigue criterion for bolts and shear pins.")
    else:
        exempt_below_yield(sheet, part, peak)


def exempt(sheet: CheckSheet, reason: str) -> None:
    if sheet.status == "fail":
        sheet.study.warn(
            "exempt-but-failing",
            f"{sheet.title} is exempt, but its safety factor is {sheet['S']:.2f}, below {sheet['S_req']:g}.",
            "serious",
        )
    sheet.settle("exempt", f"{reason} The fatigue calculation is not required, and is shown for information.")
