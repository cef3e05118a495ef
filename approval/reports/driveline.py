"""The shaft line's and the thruster's results in words and tables, for the page and the report alike."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from approval.reports import wording
from approval.reports.blocks import Table
from calcs.loads.thruster import TITLES, force_id
from calcs.result.stored import StoredCheck, StoredResult
from calcs.working.formula import number

METHODS = {
    "estimate": "the rule's estimate for a line without a resonance",
    "frequency-domain": "the frequency domain",
    "time-domain": "the time domain",
}
LISTED_MODES = 6
_THRUSTER_CHECKS = {
    "Nominal stress": ("thruster.body.nominal", "thruster.body.failure"),
    "Local stress": ("thruster.body.local", None),
    "Components": ("thruster.components.ice", "thruster.components.failure"),
}


class Section(NamedTuple):
    """Cells are plain text. Not every one of `plots` need apply."""

    title: str
    text: str
    table: Table
    plots: tuple[str, ...] = ()


def sections(result: StoredResult) -> Iterator[Section]:
    details = result.get("details", {})
    if line := details.get("shaft_line"):
        yield _frequencies(line)
        yield _torques(line)
    if thruster := details.get("thruster"):
        yield _thruster(result, thruster["cases"])


def _figure(value: float | None) -> str:
    return "–" if value is None else number(value, 4)


def counts_as_resonance(line: dict[str, Any], rpm: float) -> bool:
    """Whether the rule counts the first blade order's meeting with a mode at this speed."""
    low, high = line["resonance_range_rpm"]
    barred = any(first < rpm < last for first, last in line.get("barred_rpm", ()))
    return low <= rpm <= high and not (barred and abs(rpm - line["bollard_rpm"]) > line["bollard_margin_rpm"])


def _frequencies(line: dict[str, Any]) -> Section:
    low, high = line["resonance_range_rpm"]
    barred, rows, resonances = line.get("barred_rpm", ()), [], 0
    for mode, hertz in enumerate(line["frequencies_hz"], start=1):
        speed = 60 * hertz / line["blades"]
        resonances += (inside := counts_as_resonance(line, speed))
        if inside or mode <= LISTED_MODES:
            cells = map(_figure, (hertz, 60 * hertz, speed))
            rows.append((str(mode), *cells, "yes" if inside else "barred" if low <= speed <= high else "no"))
    found = {0: "no mode", 1: "one mode"}.get(resonances, f"{resonances} modes")
    text = (
        f"The first blade order meets {found} between {low:.0f} and {high:.0f} rpm, the speeds at which "
        f"the rule counts a resonance. The shaft line is {'' if resonances else 'not '}resonant."
    )
    text += "".join(f" The speeds from {first:.0f} to {last:.0f} rpm are barred." for first, last in barred)
    head = ("Mode", "Frequency, Hz", "Cycles per minute", "Speed of resonance, rpm", "In the range")
    table = Table(head, rows, "lrrrr", (10, 19, 20, 34, 17))
    return Section("Natural frequencies", text, table, ("campbell", "mode-shapes"))


def _torques(line: dict[str, Any]) -> Section:
    rows = [
        (
            shaft["name"],
            *(_figure(shaft[key]) for key in ("speed_ratio", "amplitude_knm", "peak_knm", "limit_knm")),
            wording.percent(shaft["usage"]) if shaft["usage"] else "–",
        )
        for shaft in line["shafts"]
    ]
    if any(shaft["peak_knm"] for shaft in line["shafts"]):
        text = (
            f"The design torques come from {METHODS[line['method']]}. Each torque is given at the speed of "
            "its own shaft. The limit is the greatest torque that the part's yield strength or rating "
            "allows, after the safety factor."
        )
    else:
        text = f"There are no design torques. {line['obstacle'] or 'The checks name the missing inputs.'}"
    head = ("Shaft", "Speed ratio", "Amplitude, kNm", "Peak, kNm", "Limit, kNm", "Utilisation")
    table = Table(head, rows, "lrrrrr", (27, 14, 18, 14, 14, 13))
    return Section("Torques", text, table, ("peak-torque", "torque-history", "ice-excitation"))


def _thruster(result: StoredResult, cases: list[str]) -> Section:
    checks = {check["id"]: check for check in result["checks"]}

    def force(value_id: str) -> str:
        found = result["values"].get(value_id)
        return _figure(found["value"] if found else None)

    def factor(check: StoredCheck, case: str) -> str:
        by_case: dict[object, Any] = {row[0]: row[-1] for table in check["tables"] for row in table["rows"]}
        return wording.factor({"safety_factor": by_case.get(case), "required": check["required"]})

    in_ice = [checks[ice] for ice, _ in _THRUSTER_CHECKS.values()]
    rows = [
        (case, TITLES[case], force(force_id(case)), *(factor(check, case) for check in in_ice))
        for case in cases
    ]
    at_failure = (wording.factor(checks[key]) if key else "–" for _, key in _THRUSTER_CHECKS.values())
    rows.append(("", "Blade failure", force("load.failure_force"), *at_failure))
    text = (
        "The table gives the force in each load case. The safety factors follow from that force and "
        "from the stresses and capacities that the manufacturer declared."
    )
    table = Table(("Case", "Load", "Force, kN", *_THRUSTER_CHECKS), rows, "llrrrr", (7, 45, 12, 11, 10, 15))
    return Section("Thruster", text, table)
