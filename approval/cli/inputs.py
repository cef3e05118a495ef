"""What the commands that read a design share: its companion files, and telling how they were understood."""

import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calcs.cad.formats import FORMAT_NAMES
from calcs.errors import InputError
from calcs.readers.assemble import Companions, NamedFile, Reading, assemble
from calcs.readers.limits import STRESS_LIMITS
from calcs.readers.meanings import Meanings

if TYPE_CHECKING:
    from calcs.cad.measured import Measure
    from calcs.readers.export import Format

_PANEL = "Companion files"

DesignFile = Annotated[Path, typer.Argument(metavar="DESIGN", help="The design file: JSON, YAML or xlsx.")]
RulesOption = Annotated[
    str | None, typer.Option(metavar="ID", help="Use this edition instead of the one in the file.")
]
IceClassOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Use this ice class instead of the one in the file.")
]
NoFeOption = Annotated[bool, typer.Option("--no-fe", help="Judge the blade on declared stresses alone.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")]
BladeOption = Annotated[
    Path | None,
    typer.Option(
        "--blade", help="Take the sections from this blade file or 3D model.", rich_help_panel=_PANEL
    ),
]
ModelOption = Annotated[
    Path | None,
    typer.Option(
        "--model", help=f"Compare the sections with this 3D model: {FORMAT_NAMES}.", rich_help_panel=_PANEL
    ),
]
ModelSettingOption = Annotated[
    list[str] | None,
    typer.Option(
        "--model-setting",
        metavar="NAME=VALUE",
        help="State a 3D model's unit, axis, origin, ahead, spindle, hand or blades. Repeat for each.",
        rich_help_panel=_PANEL,
    ),
]
StressOption = Annotated[
    list[str] | None,
    typer.Option(
        "--stress",
        metavar="CASE=FILE",
        help="Take a load case's declared stress from this export. Repeat for each case.",
        rich_help_panel=_PANEL,
    ),
]
ShaftLineOption = Annotated[
    Path | None,
    typer.Option("--shaft-line", help="Take masses and shafts from this file.", rich_help_panel=_PANEL),
]
ReverseRakeOption = Annotated[
    bool,
    typer.Option(
        "--reverse-rake", help="In the blade file, a positive rake points forward.", rich_help_panel=_PANEL
    ),
]
StressUnitOption = Annotated[
    str | None,
    typer.Option(
        metavar="UNIT", help="The unit for stress exports that state no unit.", rich_help_panel=_PANEL
    ),
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADING=MEANING",
        help='Say what a table\'s column holds, like "Sehne=chord (mm)" or "Cl=ignore". Repeat for each.',
        rich_help_panel=_PANEL,
    ),
]
ShaftAxisOption = Annotated[
    str | None,
    typer.Option(metavar="x|y|z", help="The shaft's axis in the stress exports.", rich_help_panel=_PANEL),
]


@contextmanager
def opened(path: Path) -> Iterator[NamedFile]:
    try:
        with path.open("rb") as file:
            # A pipe can be read only once.
            yield NamedFile(
                path.name, file if file.seekable() else io.BytesIO(file.read(STRESS_LIMITS.file_bytes + 1))
            )
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read: {error.strerror}") from None


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None


def design_format(path: Path) -> "Format":
    from calcs.readers.export import FORMATS

    chosen = FORMATS.get(path.suffix.lower().removeprefix(".").replace("yml", "yaml"))
    if chosen is None:
        raise InputError.at(str(path), "must end in .xlsx, .yaml or .json")
    return chosen


def _stress_paths(options: list[str]) -> dict[int, Path]:
    paths: dict[int, Path] = {}
    for option in options:
        case, _, path = option.partition("=")
        if case not in ("1", "2", "3", "4", "5") or not path:
            raise InputError.at(
                f"--stress {option}", "must be a load case from 1 to 5 and a file, like 1=case1.txt"
            )
        if int(case) in paths:
            raise InputError.at(f"--stress {option}", f"load case {case} is given twice")
        paths[int(case)] = Path(path)
    return paths


def model_measure(options: list[str] | None) -> "Measure":
    from calcs.cad.settings import SETTING_KEYS, ModelSettings
    from calcs.readers.blades.model import measuring

    given: dict[str, str] = {}
    for option in options or ():
        name, _, value = option.partition("=")
        if f"model_{name}" not in SETTING_KEYS or not value or f"model_{name}" in given:
            names = ", ".join(key.removeprefix("model_") for key in SETTING_KEYS)
            raise InputError.at(f"--model-setting {option}", f"must give one of {names} once, like unit=mm")
        given[f"model_{name}"] = value
    return measuring(ModelSettings.read(given))


def _findings(reading: Reading) -> Iterator[tuple[str, str]]:
    blade, model = reading.account.blade, reading.account.model
    if blade and blade.model:
        yield from ((blade.name, f"{each.column}: {each.meaning}") for each in blade.columns)
    if model:
        yield from ((model.name, f"{each.title}: {each.value} ({each.basis})") for each in model.findings)


def read_files(
    design: Path,
    blade: Path | None = None,
    stresses: list[str] | None = None,
    shaft_line: Path | None = None,
    reverse_rake: bool = False,
    stress_unit: str | None = None,
    shaft_axis: str | None = None,
    *,
    model: Path | None = None,
    model_settings: list[str] | None = None,
    columns: list[str] | None = None,
) -> tuple[Reading, bytes]:
    """The design, and the design file's own bytes. Remarks go to standard error, clear of any JSON."""
    with ExitStack() as stack:
        upload = stack.enter_context(opened(design))
        companions = Companions(
            stack.enter_context(opened(blade)) if blade else None,
            {case: stack.enter_context(opened(path)) for case, path in _stress_paths(stresses or []).items()},
            stack.enter_context(opened(shaft_line)) if shaft_line else None,
            reverse_rake,
            stress_unit,
            shaft_axis,
            model=stack.enter_context(opened(model)) if model else None,
            measure=model_measure(model_settings) if model_settings else None,
            columns=Meanings.parse(columns or []),
        )
        reading, content = assemble(upload, companions), upload.read()
    for name, found in _findings(reading):
        typer.echo(f"Found in {name}: {found}.", err=True)
    for case, export in reading.account.stresses.items():
        typer.echo(f"Load case {case}: {export.summary}, in {export.name}.", err=True)
    for level, text in reading.account.remarks():
        typer.echo(f"{level.capitalize()}: {text}", err=True)
    return reading, content
