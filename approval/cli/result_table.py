"""A result as text for the terminal."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from rich.table import Table
from rich.text import Text

from approval.cli.terminal import factor_text, plain_console, status_text, table_of, verdict_words
from approval.reports import wording
from calcs.errors import InputError
from calcs.result.stored import NOT_MET, StoredCheck, StoredResult, StoredValue
from calcs.result.verdict import serious_warnings
from calcs.working.formula import number, setting_text

_LEVELS = {"note": ("Note", ""), "warning": ("Warning", "yellow"), "serious": ("Serious warning", "bold red")}
_HEADLINE_LOADS = (
    "load.backward_force",
    "load.forward_force",
    "load.spindle_torque",
    "load.ice_torque",
    "load.design_thrust",
    "load.cycles",
    "load.failure_force",
    "load.failure_spindle_torque",
)


def _source(item: Mapping[str, Any]) -> str:
    return " ".join(filter(None, (item["provenance"] or "declared", item["clause"])))


def _deviations(deviation: Mapping[str, Any]) -> Table:
    sizes = ("chord", "thickness", "pitch")
    headings = [heading for size in sizes for heading in (f"Model's {size}, mm", "Deviation")]
    table = table_of("r/R", *headings, numeric=headings)
    for row, radius in enumerate(deviation["radii"]):
        cells = [f"{radius:.3f}"]
        for size in sizes:
            measured, declared = (deviation[side][f"{size}_mm"][row] for side in ("measured", "declared"))
            cells += [f"{measured:.1f}", f"{100 * (measured / declared - 1):+z.1f} %"]
        table.add_row(*cells)
    return table


def print_result(result: StoredResult) -> None:
    console = plain_console()
    console.print(Text(result["name"], "bold"))
    ice_class = ", ".join(filter(None, (result["ice_class"], result.get("notation"))))
    console.print(f"{result['edition']}, ice class {ice_class}\n")

    loads = table_of("Load", "Symbol", "Value", "Unit", "Source", numeric=["Value"])
    for value in filter(None, map(result["values"].get, _HEADLINE_LOADS)):
        loads.add_row(
            value["title"], value["symbol"], number(value["value"], 4), value["unit"], _source(value)
        )
    console.print(loads, "")

    checks = table_of(
        "Check", "Status", "Factor or value", "Required", "Source", numeric=["Factor or value", "Required"]
    )
    applicable = [check for check in result["checks"] if check["status"] != "not_applicable"]
    for check in applicable:
        factors = factor_text(check["safety_factor"], check["required"]), factor_text(check["required"])
        status = status_text(check["status"])
        checks.add_row(check["id"], status, *(wording.actual_and_least(check) or factors), _source(check))
    console.print(checks, "")
    if (model := result["details"].get("model")) and model["deviation"]:
        console.print(_deviations(model["deviation"]), "")

    if result["unverified"]:
        console.print(
            "Formulas or coefficients that were not compared with the rule's text: "
            f"{len(result['unverified'])}. They are: {'; '.join(result['unverified'])}."
        )
    if result["not_assessed"]:
        console.print(f"Not assessed: {'; '.join(result['not_assessed'])}.")
    if missing := dict.fromkeys(key for check in applicable for key in check["missing"]):
        console.print(Text("Missing: ", "bold yellow") + Text(", ".join(missing)))
    for check in applicable:
        if check["status"] in NOT_MET and check["safety_factor"] is None and check["notes"]:
            console.print(f"{check['id']}: {' '.join(check['notes'])}")
    # The gravest come last, beside the verdict.
    for level, (label, style) in _LEVELS.items():
        for warning in (each for each in result["warnings"] if each["level"] == level):
            console.print(Text(f"{label} ({warning['code']}): ", style) + Text(warning["text"]))

    console.print()
    verdict = Text("Verdict: ") + verdict_words(result["verdict"], serious_warnings(result), capitals=True)
    for check in result["checks"]:
        if check["id"] == result["governing"]:
            verdict.append(f", governed by {check['id']}")
            if factor := factor_text(check["safety_factor"], check["required"]):
                verdict.append(f", {wording.measure(check)} {factor} against {check['required']:g}")
    console.print(verdict, soft_wrap=True)


def print_decisive_inputs(found: Mapping[str, Any]) -> None:
    table = table_of("Key", "Value", "Where a status changes", numeric=["Value"])
    for entry in found["inputs"]:
        derived = "" if entry["declared"] or entry["value"] is None else "\nnot declared"
        limits = "\n".join(limit["text"] for limit in entry["limits"])
        table.add_row(entry["key"], setting_text(entry["value"], entry["unit"]) + derived, limits)
    shown = [table] if found["inputs"] else []
    plain_console().print("", Text("Decisive inputs", "bold"), *shown, *found["notes"], sep="\n")


def print_working(result: StoredResult, ids: Sequence[str]) -> None:
    items: dict[str, StoredCheck | StoredValue] = {
        **result["values"],
        **{check["id"]: check for check in result["checks"]},
    }
    for unknown in (name for name in ids if name not in items):
        nearest = get_close_matches(unknown, items, n=3, cutoff=0.3)
        raise InputError.at(
            "--working", f"this result has no {unknown}; the most similar ids are {', '.join(nearest)}"
        )
    console = plain_console()
    for name in ids:
        item = items[name]
        console.print(Text(f"{name}: {item['title']} ({_source(item)})", "bold"))
        steps: list[Mapping[str, Any]] = [*item["steps"]]
        if item["formula"]:
            as_step = (
                {"value": item["safety_factor"], "title": wording.measure(item).capitalize()}
                if "status" in item
                else {}
            )
            steps.append({**item, **as_step})
        for step in steps:
            console.print(f"  {step['title']} ({_source(step)})\n    {step['symbol']} = {step['formula']}")
            put_in = f"{step['substituted']} = " if step["substituted"] else ""
            console.print(f"    {' ' * len(step['symbol'])} = {put_in}{number(step['value'])} {step['unit']}")
        if "status" in item:
            required = f", at least {item['required']:g} required" if item["required"] else ""
            console.print(f"  Status: {item['status']}{required}")
        for label, lines in (
            ("Missing", item["missing"] if "status" in item else []),
            ("Note", item["notes"]),
            ("Assumed", item["assumptions"]),
        ):
            for line in lines:
                console.print(f"  {label}: {line}")
        console.print()
