"""A design file and its companion files to one design: the same way for browser, API and command line."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, TYPE_CHECKING, Any

from calcs.cad.formats import HEAD_BYTES, model_format
from calcs.cad.settings import Question
from calcs.design import Design
from calcs.errors import Fault, InputError
from calcs.readers.design_file import read_draft
from calcs.readers.draft import Draft
from calcs.readers.limits import DESIGN_LIMITS, MODEL_LIMITS, Limits
from calcs.readers.meanings import Meanings
from calcs.readers.schema import Path, place_of, value_at

if TYPE_CHECKING:
    from calcs.cad.measured import Measure, Measured
    from calcs.readers.blades import BladeFile, Wanted
    from calcs.readers.stresses import StressExport

LOAD_CASES = (1, 2, 3, 4, 5)


@dataclass(frozen=True)
class NamedFile:
    name: str
    file: IO[bytes]  # seekable

    @classmethod
    def of(cls, data: bytes, name: str) -> "NamedFile":
        return cls(name, io.BytesIO(data))

    def read(self, limits: Limits = DESIGN_LIMITS) -> bytes:
        """All of a design or blade file, but never much more than their limit."""
        self.file.seek(0)
        data = self.file.read(limits.file_bytes + 1)
        limits.check_size(len(data), self.name)
        return data

    @property
    def is_model(self) -> bool:
        self.file.seek(0)
        return model_format(self.name, self.file.read(HEAD_BYTES)) is not None


@dataclass(frozen=True)
class Companions:
    """Files that fill in parts of a design, and what they may leave unsaid."""

    blade: NamedFile | None = None
    stresses: Mapping[int, NamedFile] = field(default_factory=dict)  # by load case
    shaft_line: NamedFile | None = None
    reverse_rake: bool = False
    stress_unit: str | None = None
    shaft_axis: str | None = None
    model: NamedFile | None = None  # to be compared with the sections
    measure: "Measure | None" = None  # for a 3D model in either role, if it has settings or limits
    columns: Meanings = field(default_factory=Meanings, compare=False)


@dataclass
class Account:
    """How the files were understood, for the user to confirm and the surveyor to see."""

    blade: "BladeFile | None" = None
    stresses: "dict[int, StressExport]" = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    model: "Measured | None" = None  # for `assess`
    doubts: list[str] = field(default_factory=list)  # warnings on the design file and the shaft line

    def to_dict(self) -> dict[str, Any]:
        blade = self.blade and self.blade.to_dict() | {"summary": self.blade.summary}
        if blade:
            del blade["sections"]  # the design holds them
        stresses = {str(case): export.to_dict() for case, export in self.stresses.items()}
        account = {"blade": blade, "stresses": stresses, "notes": self.notes, "warnings": self.warnings}
        return account | ({"model": self.model.to_dict()} if self.model else {})

    @property
    def warnings(self) -> list[str]:
        return [text for level, text in self.remarks() if level == "warning"]

    def remarks(self) -> Iterator[tuple[str, str]]:
        """Each remark with its level, "note" or "warning"."""
        yield from (("note", note) for note in self.notes)
        yield from (("warning", doubt) for doubt in self.doubts)
        for part in filter(None, [self.blade, self.model, *self.stresses.values()]):
            yield from (("note", f"{part.name}: {text}") for text in part.notes)
            yield from (("warning", f"{part.name}: {text}") for text in part.warnings)


@dataclass(frozen=True)
class Reading:
    design: Design
    account: Account


Prepare = Callable[[Any], Any]


def assemble(
    design: NamedFile, companions: Companions | None = None, prepare: Prepare | None = None
) -> Reading:
    """Raises `InputError` with the faults of all the files. `prepare` may change the data first."""
    draft = read_draft(design.read(), design.name)
    account = complete(draft, companions or Companions(), prepare)
    return Reading(draft.design(), account)


def complete(draft: Draft, companions: Companions, prepare: Prepare | None = None) -> Account:
    """Put the companion files' values into the draft, and their faults among its own."""
    account = Account(notes=draft.notes, doubts=draft.warnings)
    if not isinstance(draft.data, dict) or draft.is_full:
        return account
    if companions.blade or draft.blade_table:
        with _collecting(draft):
            account.blade = _add_blade(draft, companions)
    if companions.model:
        with _collecting(draft):
            account.model = _compared_model(draft, companions.model, companions)
    for case, upload in sorted(companions.stresses.items()):
        with _collecting(draft):
            account.stresses[case] = _add_stresses(draft, case, upload, companions)
    if companions.shaft_line:
        with _collecting(draft):
            _add_shaft_line(draft, companions.shaft_line, companions.columns)
    if not draft.faults:
        draft.faults += companions.columns.unused()
    if prepare:
        with _collecting(draft):
            draft.data = prepare(draft.data)
    return account


@contextmanager
def _collecting(draft: Draft) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        draft.faults += error.faults


def _particular(draft: Draft, key: str) -> Any:
    """A main dimension, where it is sound enough to read other files by."""
    value, node = value_at(draft.data, ("propeller", key)), draft.schema.at(("propeller", key))
    return value if type(value) in (int, float) and node and node.allows(value) else None


def _diameter(draft: Draft, name: str) -> float:
    if diameter := _particular(draft, "diameter_m"):
        return float(diameter)
    raise InputError.at(name, "This file cannot be read until the design gives the propeller's diameter.")


def wanted_blade(
    draft: Draft, name: str, reverse_rake: bool = False, columns: Meanings | None = None
) -> "Wanted":
    from calcs.readers.blades import Wanted

    blades = _particular(draft, "blades")
    return Wanted(
        _diameter(draft, name),
        blades and int(blades),
        _particular(draft, "hub_diameter_m"),
        reverse_rake,
        columns=columns or Meanings(),
    )


def _replace(draft: Draft, path: Path, value: object, name: str) -> None:
    place = place_of(path)
    if not all(isinstance(value_at(draft.data, path[:end]), dict | None) for end in range(1, len(path))):
        return  # the design's own fault is reported
    if value_at(draft.data, path) not in (None, value):
        draft.notes.append(f"{name} replaces the design's own {place}.")
    draft.put(path, value)
    draft.places = {key: where for key, where in draft.places.items() if not key.startswith(place)}
    draft.places[place] = name


def _add_blade(draft: Draft, companions: Companions) -> "BladeFile":
    from calcs.readers.blades import read_blade
    from calcs.readers.blades.plain import read_blade_table

    if (upload := companions.blade) and upload.is_model:
        blade = _blade_of_model(draft, upload, companions)
    elif upload:
        blade = read_blade(
            upload.read(),
            upload.name,
            wanted_blade(draft, upload.name, companions.reverse_rake, companions.columns),
        )
    else:
        assert draft.blade_table is not None
        blade = read_blade_table(
            draft.blade_table, wanted_blade(draft, draft.blade_table.name, columns=companions.columns)
        )
    had_another = value_at(draft.data, ("blade", "sections")) not in (None, blade.sections)
    if had_another and value_at(draft.data, ("blade", "declared_stresses")):
        blade.warnings.append(
            "The design's declared stresses belong to the sections that this file replaces. Make sure that "
            "they are also valid for the new blade."
        )
    _replace(draft, ("blade", "sections"), blade.sections, blade.name)
    draft.places |= {f"blade.sections{key}": where for key, where in blade.places.items()}
    if value_at(draft.data, ("blade", "profile")) is None and "offsets" not in blade.sections[0]:
        blade.warnings.append(
            "The file gives no section shape. Give blade.profile in the design, so that the blade can be "
            "analysed."
        )
    stated, area = _particular(draft, "expanded_area_ratio"), blade.expanded_area_ratio
    if stated and area and abs(stated / area - 1) > 0.03:
        blade.warnings.append(
            f"The design states an area ratio of {stated:g}, but these chords give {area:.3f}. Check the "
            "area ratio, because the ice loads depend on it."
        )
    return blade


def _measured(draft: Draft, upload: NamedFile, companions: Companions) -> "Measured":
    from calcs.readers.blades.model import measuring

    diameter_m = _diameter(draft, upload.name)
    return (companions.measure or measuring())(upload.read(MODEL_LIMITS), upload.name, diameter_m)


def _compared_model(draft: Draft, upload: NamedFile, companions: Companions) -> "Measured":
    if companions.blade and companions.blade.is_model:
        raise InputError.at(upload.name, "The blade file is a 3D model already. Send only one of the two.")
    model = _measured(draft, upload, companions)
    if not model.scale_known:
        raise Question(
            upload.name,
            "unit",
            "The file names no unit. It may be a scale model, or a model at full size in inches or cm whose "
            "diameter differs from the design's. State the unit.",
        )
    return model


def _blade_of_model(draft: Draft, upload: NamedFile, companions: Companions) -> "BladeFile":
    from calcs.readers.blades.model import blade_of

    model = _measured(draft, upload, companions)
    blade = blade_of(model, wanted_blade(draft, upload.name))
    if blade.model and blade.model["root"] and value_at(draft.data, ("blade", "root")) is None:
        _replace(draft, ("blade", "root"), blade.model["root"], upload.name)
        blade.notes.append("The design gives no root section, so it takes the proposed one.")
    if not model.spindle_known and value_at(draft.data, ("propeller", "pitch_type")) == "controllable":
        [assumed] = (each.value for each in model.findings if each.key == "spindle")
        raise Question(
            upload.name,
            "spindle",
            "The model has no round foot that shows the spindle axis, and the spindle torque depends on it. "
            f"It could pass {assumed}. State that point or another on the spindle axis.",
        )
    return blade


def _add_stresses(draft: Draft, case: int, upload: NamedFile, companions: Companions) -> "StressExport":
    from calcs.readers.stresses import StressOptions, read_stresses

    if case not in LOAD_CASES:
        raise InputError([Fault(upload.name, f"There is no load case {case}; they are numbered 1 to 5.")])
    upload.file.seek(0)
    options = StressOptions(companions.stress_unit, companions.shaft_axis, companions.columns)
    export = read_stresses(upload.file, upload.name, _diameter(draft, upload.name), options)
    _replace(draft, ("blade", "declared_stresses", "static_mpa", str(case)), export.peak_mpa, upload.name)
    return export


def _add_shaft_line(draft: Draft, upload: NamedFile, columns: Meanings) -> None:
    from calcs.readers.shaft_line import read_shaft_line

    line = read_shaft_line(upload.read(), upload.name, columns)
    for table, rows in line.merged(draft.data.get("shaft_line")).items():
        if table in line.block:
            _replace(draft, ("shaft_line", table), rows, upload.name)
    draft.notes += [f"{upload.name}: {note}" for note in line.notes]
    draft.warnings += [f"{upload.name}: {warning}" for warning in line.warnings]
