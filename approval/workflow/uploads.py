"""From what a manufacturer sends to a design that is ready to become a revision."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import IO, Any, NamedTuple, Self, cast

from django.core.files import File
from django.core.files.base import ContentFile

import calcs
from approval.models import Revision, User
from approval.workflow.material_use import fill_in_materials
from calcs.cad.formats import FORMAT_NAMES
from calcs.cad.measured import Measure
from calcs.cad.settings import SETTING_KEYS, ModelSettings
from calcs.errors import InputError
from calcs.readers.assemble import LOAD_CASES, Companions, NamedFile, assemble
from calcs.readers.export import write_json
from calcs.readers.limits import MODEL_LIMITS
from calcs.readers.meanings import Meanings

# The companion files by the name of their field, in the page and the API alike.
ROLES = {
    "blade": "Blade file",
    **{f"stress_{case}": f"Stress export, load case {case}" for case in LOAD_CASES},
    "shaft_line": "Mass-elastic model",
    "model": "3D model to compare",
}
OPTIONS = ("reverse_rake", "stress_unit", "shaft_axis", "columns")
MODEL_OPTIONS = (*SETTING_KEYS, "model_document")
# Keys of a reading. The first is there until a worker has measured a 3D model, and then says what stopped it.
UNMEASURED, VIEW = "unmeasured", "model_view"


class Source(NamedTuple):
    """A further file that went into a design. `role` says what it is, such as "Blade file"."""

    role: str
    filename: str
    content: "bytes | File[Any]"


@dataclass(frozen=True)
class Upload:
    """A design that has been read, with the bytes to keep. `origin` says how it was made, if not uploaded.

    `base` is the number of the revision that it was made from, if that need not be the newest.
    """

    design: calcs.Design
    filename: str
    content: bytes
    sources: tuple[Source, ...] = ()
    origin: str = ""
    reading: dict[str, Any] = field(default_factory=dict)
    model_document: Mapping[str, str] = field(
        default_factory=dict
    )  # The title and number of a compared model.
    base: int | None = None

    @classmethod
    def of(cls, design: calcs.Design, origin: str, sources: tuple[Source, ...] = ()) -> Self:
        """For a design that came from no single file. Its JSON is what is kept."""
        return cls(design, "design.json", write_json(design.to_dict()), sources, origin)

    @classmethod
    def made_from(cls, revision: Revision, design: calcs.Design, origin: str) -> Self:
        return replace(cls.of(design, origin), base=revision.number)

    @property
    def needs_confirming(self) -> bool:
        """Whether anything was interpreted, so that the sender should see it before it is accepted."""
        return bool(self.sources) or any(self.reading.values())


def read_upload(user: User, content: bytes, filename: str = "design.json") -> Upload:
    """A design file on its own. Raises `InputError` with every fault, and stores nothing."""
    return read_files(user, {"file": ContentFile(content, filename)})


def read_files(
    user: User, given: Mapping[str, Any], base: Revision | None = None, measure: Measure | None = None
) -> Upload:
    """`given` holds "file", and any of `ROLES` and `OPTIONS`. Without "file", the others change `base`.

    A 3D model is left unread unless there is a `measure`, which only a worker has.
    """
    files = {name: given[name] for name in ("file", *ROLES) if given.get(name) is not None}
    if "file" not in files:
        if base is None or not files:
            raise InputError.at("file", "a design file is required" + ", or a companion file" * bool(base))
        upload = read_files(user, {**given, "file": ContentFile(write_json(base.data), "design.json")})
        return replace(upload, origin=f"Revision {base.number} with further files")

    named = {name: NamedFile(file.name or name, cast(IO[bytes], file)) for name, file in files.items()}
    waiting = {} if measure else _models(named, given)
    companions = Companions(
        None if "blade" in waiting else named.get("blade"),
        {case: named[name] for case in LOAD_CASES if (name := f"stress_{case}") in named},
        named.get("shaft_line"),
        model=None if waiting else named.get("model"),
        measure=measure,
        **{option: given[option] for option in OPTIONS if given.get(option) and option != "columns"},
        columns=Meanings.parse(given.get("columns") or ""),
    )
    reading = assemble(named["file"], companions, partial(fill_in_materials, user))
    sources = tuple(Source(role, named[key].name, files[key]) for key, role in ROLES.items() if key in files)
    design_file = named["file"]
    account: dict[str, Any] = reading.account.to_dict() | ({UNMEASURED: {}} if waiting else {})
    return Upload(reading.design, design_file.name, design_file.read(), sources, "", account)


def _models(named: Mapping[str, NamedFile], given: Mapping[str, Any]) -> dict[str, NamedFile]:
    """Refuses at once what needs no worker to see."""
    models = {key: named[key] for key in ("blade", "model") if key in named and named[key].is_model}
    if "model" in named.keys() - models:
        raise InputError.at(named["model"].name, f"A 3D model must be in one of the formats {FORMAT_NAMES}.")
    if len(models) > 1:
        raise InputError.at("model", "The blade file is a 3D model already. Send only one of the two.")
    for key, model in models.items():
        MODEL_LIMITS.check_size(given[key].size, model.name)
        ModelSettings.read(given)
    return models
