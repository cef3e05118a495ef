"""The annex on measured loads. The pages of load records show the same blocks."""

from collections.abc import Iterator, Mapping
from typing import Any

from approval.reports.blocks import (
    Block,
    Bullets,
    Caption,
    Chapter,
    Code,
    Facts,
    Figure,
    Heading,
    Notice,
    Paragraph,
    Table,
    Tone,
)
from approval.reports.chapters.unified_model import (
    comparison,
    conditions,
    figure,
    power_of_ten,
    trials,
    working,
)
from approval.reports.plots.load_records import annex_prefix
from approval.reports.source import ReportSource
from calcs.design.block import unit_of
from calcs.measured.columns import CONDITIONS
from calcs.measured.settings import CHOICE_LABELS, GROUP_KEYS, RecordSettings, Setting, settings_of

Data = Mapping[str, Any]

SIMULATED = (
    "This record is simulated. It was not measured on any ship or model, and is no evidence of real loads."
)
PURPOSE = (
    "Measured loads are for information only. They change no check and no verdict. The methods are those "
    "of Browne et al., “Propeller design load model” (TP 13243E, 1998), and Wang et al., “Model podded "
    "propeller-ice interaction in extreme conditions using a probabilistic model” (2005)."
)
EXPOSURES = (
    "Events are assumed to continue at the same rate as in the record. The exposure is the time in ice. "
    "The first load in each row is exceeded once, on average, during that time. The load at 1 % risk has a "
    "probability of 1 % of being exceeded during that time."
)
KINDS = (
    "The peak and the two means are each the greatest among the events of that kind. An impact is a short "
    "event. A blockage is a longer event with a nearly steady load, and milling is one in which the load "
    "varies as the blades pass. Compare the sorting with the log of the trial."
)
GROUPS = (
    "Each group has its own Gumbel fit to its highest loads. One event in a hundred exceeds the fitted load. "
    "The ratio compares that load with the lowest among the groups."
)
COEFFICIENTS = {"K_Q": "torque", "K_T": "thrust", "K_M": "moment"}
OPEN_WATER = {
    "estimated": "about {level}, estimated from the parts of the record without ice loads",
    "given": "{level}, as given",
    "column": "from the record's own column",
    "none": "none subtracted",
}
MOST_IN_FULL = 6  # Each has up to ten plots, and the report must be made within its job's time.
TONES: dict[str, Tone] = {"warning": "warn", "serious": "bad"}
DIRECTIONS = {"rises": "Load rises", "falls": "Load falls", "unclear": "No clear trend"}


def chapter(source: ReportSource) -> Chapter | None:
    entries = source.extras.get("load_records")
    if not entries:
        return None
    blocks: list[Block] = [Paragraph(PURPOSE)]
    if len(entries) > MOST_IN_FULL:
        text = (
            f"Only the first {MOST_IN_FULL} analyses are given in full. The revision's pages show the "
            "others in full."
        )
        blocks.append(Paragraph(text))
    for index, entry in enumerate(entries):
        result, prefix = entry["result"], annex_prefix(entry)
        origin = [
            ("File", entry["filename"]),
            ("SHA-256", Code(entry["sha256"])),
            ("Analysis", f"number {entry['number']}, asked for by {entry['requested_by']}"),
            ("Settings", "; ".join(map(": ".join, given_settings(entry["settings"]))) or "the defaults"),
        ]
        blocks += [
            Heading(entry["title"]),
            *([Notice(SIMULATED)] if entry["simulated"] else []),
            Facts(origin),
        ]
        parts = list(sections(result, source.result["values"], prefix))
        for title, section in parts if index < MOST_IN_FULL else parts[:1]:
            blocks += [Caption(title), *section]
    return Chapter("Measured loads", [*blocks, *_models(entries[:MOST_IN_FULL])], annex=True)


def _models(entries: list[Data]) -> Iterator[Block]:
    """The Unified Load Model, once for each set of conditions."""
    shown = []
    for entry in entries:
        model = entry["result"]["unified_model"]
        if model["conditions"] not in shown:
            shown.append(model["conditions"])
            yield from (
                Heading("Unified Load Model"),
                conditions(model),
                Figure(f"{annex_prefix(entry)}trials"),
            )
            yield from working(model, f"_{len(shown)}" if len(shown) > 1 else "")
    yield from (Heading("Full-scale trials"), *trials(model))


def sections(result: Data, rule_values: Data, prefix: str = "") -> Iterator[tuple[str, list[Block]]]:
    warnings = [Notice(w["text"], TONES[w["level"]]) for w in result["warnings"] if w["level"] != "note"]
    yield (
        ("Comparison with the rule loads"),
        [*comparison(result["unified_model"], rule_values, result), *warnings],
    )
    notes = [warning["text"] for warning in result["warnings"] if warning["level"] == "note"]
    reading: list[Block] = [Facts(list(_reading(result))), *([Bullets(notes)] if notes else [])]
    yield "The record", [*reading, *(Figure(prefix + name) for name in ("signals", "decay", "spectra"))]
    for load in result["loads"]:
        name = prefix + load["id"].replace("_", "-")
        blocks = (
            block for part in (_extremes, _groups, _trends) for block in part(load, result["unit"], name)
        )
        yield load["title"], [*_events(load, result), *blocks]


def given_settings(settings: Data) -> list[tuple[str, str]]:
    def text(setting: Setting) -> str:
        value = settings[setting.key]
        if setting.is_number:
            return f"{value:.10g} {unit_of(setting.key)}".rstrip()
        return CHOICE_LABELS[value] if setting.choices else value

    return [(each.title, text(each)) for each in settings_of(RecordSettings) if each.key in settings]


def _duration(hours: float) -> str:
    return f"{figure(hours)} hours" if hours >= 1 else f"{figure(hours * 3600)} s"


def _reading(result: Data) -> Iterator[tuple[str, str]]:
    unit = result["record_unit"]
    series = result["kind"] == "series"
    kind = f"a time series at {figure(result['sample_rate_hz'])} Hz" if series else "a list of peaks"
    yield "Load", f"{result['column']}: {result['rows']:,} rows in {unit}, {kind}"
    if result["record_hours"]:
        yield "Time in ice", _duration(result["record_hours"])
    level = f"{figure(result['open_water']['level'])} {unit}"
    yield "Open-water load", OPEN_WATER[result["open_water"]["source"]].format(level=level)
    separation = f", at least {result['separation_s']:g} s apart" if series else ""
    if passes := result.get("passes"):
        separation = ", one for each pass of the blade from {:g}° to {:g}°".format(*passes["angles_deg"])
    yield "Events", f"ice loads beyond {figure(result['threshold'])} {unit}{separation}"
    if decay := result.get("decay"):
        count = len(decay["starts_s"])
        text = (
            f"{decay['frequency_hz']:.4g} ± {_error(decay, 'frequency_hz', 'frequency')} Hz, with "
            f"{decay['damping_percent']:.3g} ± {_error(decay, 'damping_percent', 'damping')} % of critical "
            f"damping, from {count} passage{'' if count == 1 else 's'}"
        )
        yield "Free decay", text
    if recovered := result["deconvolution"]:
        yield ("Shaft dynamics removed"), recovered["response"]
        bandwidth, noise = figure(recovered["bandwidth_hz"]), figure(recovered["noise"])
        yield "Recovered", f"up to {bandwidth} Hz, with noise of {noise} {unit}"
    if scaling := result["scaling"]:
        text = (
            f"at equal {COEFFICIENTS[scaling['coefficient']]} coefficient (greatest "
            f"{scaling['greatest_coefficient']:.3g}) and {scaling['speed_rpm']:g} rpm: loads are multiplied "
            f"by {figure(scaling['load_factor'])}, and time by {figure(scaling['time_factor'])}"
        )
        yield "Scaled to full size", text


def _error(decay: Data, key: str, name: str) -> str:
    """No less than the last digit that the value is printed with."""
    return f"{decay[key] * max(decay[f'{name}_error_percent'] / 100, 0.001):.1g}"


def _events(load: Data, result: Data) -> Iterator[Block]:
    unit = result["unit"]
    facts = [("Events", f"{load['count']:,}, the greatest {figure(load['greatest'])} {unit}")]
    if passes := result.get("passes"):
        facts.append(("Hits", f"{100 * load['count'] / passes['count']:.3g} % of {passes['count']:,} passes"))
    if ratio := load["peak_ratio"]:
        text = (
            f"{ratio['of_greatest']:.2f} for the greatest ({figure(ratio['shaft_greatest'])} {unit} on the "
            f"shaft), {ratio['mean']:.2f} on average"
        )
        facts.append(("Ratio of propeller peak to shaft peak", text))
    yield Facts(facts)
    if kinds := load.get("kinds"):
        loads = ("greatest", "greatest_mean", "greatest_revolution_mean")
        yield Table(
            (
                "Kind",
                "Events",
                "Usual length (s)",
                f"Peak ({unit})",
                f"Mean over the event ({unit})",
                f"Mean over a revolution ({unit})",
            ),
            [
                (kind["title"], f"{kind['count']:,}", *(figure(kind[key]) for key in ("duration_s", *loads)))
                for kind in kinds
            ],
            "lrrrrr",
        )
        yield Paragraph(KINDS)


def _groups(load: Data, unit: str, plot: str) -> Iterator[Block]:
    if not (groups := load.get("groups")):
        return
    roles = [role for role in GROUP_KEYS if role in groups[0]]

    def fitted(tail: Data | None) -> tuple[str, ...]:
        if not tail:
            return ("–",) * 3
        return (
            figure(tail["load"]),
            f"{figure(tail['lower'])} to {figure(tail['upper'])}",
            figure(tail["over_lowest"]),
        )

    yield Caption("Groups")
    yield Table(
        (
            *(CONDITIONS[role] for role in roles),
            "Events",
            f"Greatest ({unit})",
            f"Fitted load ({unit})",
            "90 % band",
            "Ratio",
        ),
        [
            (
                *(group[role] for role in roles),
                f"{group['count']:,}",
                figure(group["greatest"]),
                *fitted(group["extremes"]),
            )
            for group in groups
        ],
        "l" * len(roles) + "rrrrr",
    )
    yield Paragraph(GROUPS)
    yield Figure(f"{plot}-groups")


def _extremes(load: Data, unit: str, plot: str) -> Iterator[Block]:
    if not (extremes := load["extremes"]):
        return
    exposures = extremes["long_term"]
    if exposures:
        rows = [
            (
                f"Ship's life, {row['hours']:,.0f} h" if row["id"] == "life" else f"{row['hours']:,.0f} h",
                power_of_ten(row["exceedance"]),
                figure(row["load"]),
                f"{figure(row['lower'])} to {figure(row['upper'])}",
                figure(row["load_at_1_percent_risk"]),
            )
            for row in exposures
        ]
        head = (
            "Exposure",
            "Exceedance per event",
            f"Load exceeded once ({unit})",
            "90 % band",
            "At 1 % risk",
        )
        yield Table(head, rows, "lrrrr")
        yield Paragraph(EXPOSURES)
    yield Figure(plot)
    fits = [extremes | {"loads": [row["load"] for row in exposures]}, *extremes["other_fits"]]
    yield Caption(f"The fits compared ({unit})")
    yield Table(
        ("Fit", "Peaks used", "Location", "Scale", "Shape", *(f"{row['hours']:,.0f} h" for row in exposures)),
        [
            (
                fit["title"] + ("" if index else " (chosen)"),
                f"{fit['count']:,}",
                *map(figure, (fit["location"], fit["scale"], fit["shape"], *fit["loads"])),
            )
            for index, fit in enumerate(fits)
        ],
        "l" + "r" * (4 + len(exposures)),
        (37, *[63 / (4 + len(exposures))] * (4 + len(exposures))),
    )


def _trends(load: Data, unit: str, plot: str) -> Iterator[Block]:
    rows = [
        (
            trend["title"],
            DIRECTIONS[trend["direction"]],
            f"{trend['rank_correlation']:.2f}".replace("-", "−"),
            f"{trend['p_value']:.3f}" if trend["p_value"] >= 0.001 else "under 0.001",
            f"{figure(trend['slope'])} {unit} per {trend['unit'] or 'unit'}"
            + ("" if trend["exponent"] is None else f"; to the power {figure(trend['exponent'])}"),
        )
        for trend in load["trends"]
    ]
    if rows:
        yield Caption("Trends")
        yield Table(
            ("Condition", "As it rises", "Rank correlation", "p", "Slope"),
            rows,
            "llrrr",
            (20, 18, 17, 13, 32),
        )
        yield Figure(f"{plot}-trends")
