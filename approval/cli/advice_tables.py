"""Advice as text for the terminal."""

from dataclasses import asdict

from rich.console import Console
from rich.text import Text

from approval.cli.terminal import factor_text, plain_console, status_text, table_of, verdict_words
from approval.reports.wording import highest_class
from calcs.advice.class_matrix import ClassMatrix
from calcs.advice.dimensions import Remedy, RequiredDimensions
from calcs.advice.outcome import Outcome
from calcs.advice.section_stresses import SectionStresses
from calcs.advice.sized_blade import Change, SizedBlade

_FACTORS = ("Factor or ratio", "Required")


def print_class_matrix(matrix: ClassMatrix) -> None:
    console = plain_console()
    for family in matrix.families:
        console.print(Text(f"{family.edition}: {highest_class(asdict(family))}", "bold"))
        table = table_of("Class", "Verdict", "Governing check", *_FACTORS, "Remarks", numeric=_FACTORS)
        for row in family.classes:
            outcome, check = row.outcome, row.outcome.governing
            remarks = {
                "this design": row.own,
                f"designed as {row.design_ice_class}": row.design_ice_class != row.ice_class,
                "with a serious warning": outcome.warnings and outcome.verdict != "pass",
            }
            table.add_row(
                row.ice_class,
                verdict_words(outcome.verdict, len(outcome.warnings)),
                *(
                    (check.id, factor_text(check.safety_factor, check.required), factor_text(check.required))
                    if check
                    else [""] * 3
                ),
                ", ".join(remark for remark, applies in remarks.items() if applies),
            )
        console.print(table, "")
    for note in matrix.notes:
        console.print(note)


def print_dimensions(dimensions: RequiredDimensions) -> None:
    console = plain_console()
    if not dimensions.remedies:
        console.print("No check fails in the design's own class.")
    _print_remedies(console, "What would pass", dimensions.remedies)
    _print_remedies(console, "Further changes that these changes make necessary", dimensions.consequences)
    if dimensions.together:
        console.print(Text("With all of these changes: ") + _outcome(dimensions.together))
        for warning in dimensions.together.warnings:
            console.print(Text(f"Serious warning: {warning}"))


def _print_remedies(console: Console, title: str, remedies: list[Remedy]) -> None:
    if not remedies:
        return
    table = table_of("Check", *_FACTORS, "Smallest change that passes", numeric=_FACTORS)
    for remedy in remedies:
        check = remedy.check
        table.add_row(
            check.id,
            factor_text(check.safety_factor, check.required),
            factor_text(check.required),
            remedy.text,
        )
    notes = dict.fromkeys(remedy.note for remedy in remedies if remedy.note)
    console.print("", Text(title, "bold"), table, *notes, "", sep="\n")


def _outcome(outcome: Outcome) -> Text:
    text = Text.assemble(verdict_words(outcome.verdict, len(outcome.warnings), capitals=True))
    if outcome.failing:
        return text.append(f" in {', '.join(check.id for check in outcome.failing)}")
    if outcome.missing:
        return text.append(f", because the design lacks {', '.join(outcome.missing)}")
    return text.append(f", governed by {outcome.governing.id}" if outcome.governing else "")


def print_section_stresses(stresses: SectionStresses) -> None:
    console = plain_console()
    names = ("Out of plane", "In plane", "Spindle")
    headings = [f"{name}, {unit}" for name in names for unit in ("kNm", "MPa", "S")]
    for case in stresses.cases:
        actions = (case.out_of_plane, case.in_plane, case.spindle)
        table = table_of("r/R", *(heading.replace(", ", "\n") for heading in headings))
        for column in table.columns:
            column.justify = "right"
        for row, radius in enumerate(stresses.radii):
            cells = [
                (f"{a.moment_knm[row]:.1f}", f"{a.stress_mpa[row]:.1f}", factor_text(a.safety_factor[row]))
                for a in actions
            ]
            table.add_row(f"{radius:.3f}", *(cell for three in cells for cell in three))
        console.print(Text(f"Load case {case.case}, {case.force_kn:.0f} kN", "bold"), table, "")
    console.print(
        f"S is the safety factor against {stresses.reference_strength_mpa:.0f} MPa. Beam theory does not "
        "include local bending under a load patch, so the checks use the finite element model."
    )


def _change(change: Change, unit: str) -> str:
    return f"{change.before:.0f} to {change.after:.0f} {unit} ({change.percent:+.1f} %)"


def print_sized_blade(sized: SizedBlade) -> None:
    console = plain_console()
    columns: tuple[str, ...] = ("Before, mm", "After, mm")
    sections = table_of("r/R", *columns, numeric=columns)
    for section in sized.sections:
        change = section.thickness_mm
        sections.add_row(f"{section.relative_radius:g}", f"{change.before:.1f}", f"{change.after:.1f}")
    columns = ("Before", "After", "Required")
    checks = table_of("Factor or ratio", *columns, "Status", numeric=columns)
    for old, new in ((check.before, check.after) for check in sized.checks):
        factors = [factor_text(check.safety_factor, check.required) for check in (old, new)]
        checks.add_row(new.id, *factors, factor_text(new.required), status_text(new.status))
    console.print(
        sections,
        "",
        checks,
        "",
        f"Mass of one blade, without fillet or foot: {_change(sized.mass_kg, 'kg')}",
        f"Blade failure force, which the hub must bear: {_change(sized.failure_force_kn, 'kN')}",
        *sized.notes,
        "",
        Text("Verdict of the new design: ") + _outcome(sized.outcome),
        sep="\n",
    )
