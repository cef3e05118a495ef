"""The form's parts, fields and tables, as the templates show them."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import get_args

from approval.reports.sketches import LETTERS, SKETCHES, Sketch
from approval.web.design_form.entry import Complaint
from calcs.design.grades import GRADES, Kind
from calcs.design.names import EDITION_IDS, classes_of
from calcs.editions import EDITIONS
from calcs.readers.form import (
    ABSENT_WHEN,
    MODEL_FIELD,
    SECTIONS_FIELD,
    Typed,
    applies,
    form_keys,
    form_tables,
)
from calcs.readers.listings import Field
from calcs.readers.schema import Node, schema_of
from calcs.readers.values import write_text

# Folded away until they hold something: other makers' parts, and what few designs declare.
_FOLDED = {
    "blade.declared_stresses",
    "blade.fatigue_factors",
    "bolts.notch",
    "shaft_line",
    "fitting",
    "fitting.bolts.notch",
    "thruster",
    "table:blade.profile",
    "table:blade.stress_strain_curve",
    "table:blade.sections[].offsets",
    "table:shaft_line.torque_curve",
    "table:shaft_line.harmonics",
    "table:shaft_line.cylinders",
    MODEL_FIELD,
}
_SELDOM = {
    "Bollard condition": ("bollard_speed_rpm", "bollard_pitch_07_m", "bollard_thrust_kn"),
    "Fatigue strength": ("fatigue_1e7_mpa", "fatigue_1e8_mpa", "sn_slope"),
}
_HELP = {
    SECTIONS_FIELD: "List the sections from the hub to the tip. Type them, or paste your own table with "
    "its headings, such as r/R, c/D, t/c, P/D, skew (deg). You can also paste the text of an IST, PFF or "
    "OpenProp file.",
    "table:blade.profile": "Instead of a named profile, give the thickness and camber along the chord.",
    "table:blade.sections[].offsets": "If a section has its own shape, give one row for each station.",
    "material": "Choose a grade, or a kind with its yield and tensile strength, or name a material from your "
    "library.",
}
_CHOICE_LABELS = {
    "rules": {key: edition.title for key, edition in EDITIONS.items()},
    "grade": {key: f"{key}, {grade.name}" for key, grade in GRADES.items()},
    "kind": {kind: kind.replace("-", " ").capitalize() for kind in get_args(Kind)},
    "profile": {"naca66-a0.8": "NACA 66, a = 0.8", "wageningen-b": "Wageningen B"},
}
# The editions that lack each ice class.
_WITHOUT_CLASS = {
    name: [other for other in EDITION_IDS if name not in classes_of(other)]
    for rules in EDITION_IDS
    for name in classes_of(rules)
}


@dataclass
class Item:
    """`absent_when` is JSON for the page's script: another field's name, and its values that hide this."""

    name: str
    title: str
    help: str
    value: str
    complaints: list[Complaint]
    absent_when: str = ""
    hidden: bool = False

    @property
    def in_use(self) -> bool:
        return bool(self.value or self.complaints)


@dataclass
class Input(Item):
    unit: str = ""
    required: bool = False
    letter: str = ""
    placeholder: str = ""
    options: list[tuple[str, str, str]] = field(default_factory=list)  # value, label, absent_when
    long: bool = False
    wide: bool = False


@dataclass
class Table(Item):
    columns: str = ""  # JSON for the page's script
    header: str = ""
    folded: bool = False
    is_table = True


@dataclass
class Group(Item):
    """`empty_parts` has the key and title of what is present in the design although it holds nothing."""

    inputs: list[Input] = field(default_factory=list)
    parts: "list[Group | Table]" = field(default_factory=list)
    folded: bool = False
    sketch: Sketch | None = None
    empty_parts: list[tuple[str, str]] = field(default_factory=list)

    @property
    def in_use(self) -> bool:
        return (
            super().in_use
            or bool(self.empty_parts)
            or any(item.in_use for item in (*self.inputs, *self.parts))
        )


def _heading(column: Field) -> str:
    """Without the block's title, which would make the columns of a material very tall."""
    return column.title if column.node.key == "kind" else column.title.rpartition(": ")[2]


class Layout:
    def __init__(self, typed: Typed, complaints: Iterable[Complaint] = ()) -> None:
        self._typed = typed
        self._complaints: dict[str, list[Complaint]] = defaultdict(list)
        for complaint in complaints:
            self._complaints[complaint.field].append(complaint)

    def steps(self) -> list[Group]:
        top = [node for node in schema_of().children if node.key in form_keys()]
        plain = sorted((node for node in top if node.is_plain), key=lambda node: node.key == "notes")
        first = Group("design", "Design", "", "", [], inputs=[self._input(node.key, node) for node in plain])
        return [first, *(self._group(node.key, node) for node in top if not node.is_plain)]

    def _item(
        self, name: str, title: str, help_text: str
    ) -> tuple[str, str, str, str, list[Complaint], str, bool]:
        rule = ABSENT_WHEN.get(name)
        hidden = rule is not None and not applies(name, {rule[0]: self._typed.get(rule[0], "")})
        value, complaints = self._typed.get(name, ""), self._complaints[name]
        return name, title, help_text, value, complaints, json.dumps(rule) if rule else "", hidden

    def _group(self, key: str, block: Node) -> Group:
        group = Group(
            *self._item(key, block.title, _HELP.get(block.key, block.description)),
            folded=key in _FOLDED,
            sketch=SKETCHES.get(key),
        )
        lists = [
            (f"{key}.{child.key}", child) for child in block.children if child.item and not child.is_plain
        ]
        group.empty_parts = [
            (name, node.title) for name, node in ((key, block), *lists) if self._typed.get(name)
        ]
        inputs = {
            child.key: self._input(f"{key}.{child.key}", child)
            for child in block.children
            if child.is_plain or child.choices
        }
        for title, names in _SELDOM.items():
            if seldom := [inputs.pop(name) for name in names if name in inputs]:
                group.parts.append(Group("", title, "", "", [], inputs=seldom, folded=True))
        group.inputs = list(inputs.values())
        if key == "shaft_line":
            help_text = (
                "Paste a table with one row for each mass, or the text of a TORS file. The masses and "
                "shafts are filled in from it."
            )
            model = self._item(MODEL_FIELD, "Paste a whole mass-elastic model", help_text)
            group.parts.append(Table(*model, folded=True))
        # The profile's table is the exception, so it follows the sections.
        for child in sorted(
            block.children, key=lambda child: child.key in ("profile", "declared_stresses", "fatigue_factors")
        ):
            if tables := list(self._tables(f"{key}.{child.key}")):
                group.parts += tables
            elif not child.is_plain:
                group.parts.append(self._group(f"{key}.{child.key}", child))
        return group

    def _tables(self, key: str) -> Iterator[Table]:
        for name, listing in form_tables().items():
            if listing.key.partition("[")[0] != key:
                continue
            columns = [
                {
                    "key": column.key,
                    "title": _heading(column),
                    "unit": column.node.unit,
                    "help": column.node.description,
                    "text": column.node.kind in ("text", "choice"),
                    "choices": column.node.choices,
                    "spare": not column.node.is_plain,
                }
                for column in listing.fields
            ]
            title = "Profile table" if listing.node.choices else listing.node.title
            item = self._item(name, title, _HELP.get(name, listing.node.description))
            header = "\t".join(column.key for column in listing.fields if column.node.is_plain)
            yield Table(*item, json.dumps(columns), header, name in _FOLDED)

    def _input(self, key: str, node: Node) -> Input:
        item = Input(*self._item(key, node.title, node.description), node.unit, node.required)
        item.letter = LETTERS.get(key, "")
        item.long = key == "notes" or "\n" in item.value
        item.wide = key in ("name", "rules", "bolts.angles_deg")
        item.placeholder = "yyyy-mm-dd" if node.kind == "date" else write_text(node, node.default)
        if ".material." in key and not key.startswith("blade."):
            item.help = ""  # It stands once, at the blade's material.
        if node.item:
            item.help += " Separate them with semicolons."
        if node.kind == "flag":
            item.help = item.help.replace("True for", "Yes for")
        choices = ["yes", "no"] if node.kind == "flag" else list(map(str, node.choices))
        if choices and item.value and item.value not in choices:
            choices.append(item.value)
        for choice in choices:
            label = _CHOICE_LABELS.get(node.key, {}).get(choice) or choice[:1].upper() + choice[1:]
            lacking = _WITHOUT_CLASS.get(choice) if key == "ice_class" else None
            item.options.append((choice, label, json.dumps(["rules", lacking]) if lacking else ""))
        return item
