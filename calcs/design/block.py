"""What every block of the design file shares: strict numbers, units from key names, dotted keys."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Annotated, Any, get_args

from pydantic import BaseModel, ConfigDict, Field, Strict
from pydantic.fields import FieldInfo

from calcs.design.comparisons import Comparison, Comparisons
from calcs.errors import Fault

# The longest ending that fits a key gives its unit.
UNITS = {
    "_m": "m",
    "_mm": "mm",
    "_um": "µm",
    "_m2": "m²",
    "_mm2": "mm²",
    "_m_per_s": "m/s",
    "_rpm": "rpm",
    "_hz": "Hz",
    "_h": "h",
    "_deg": "°",
    "_degc": "°C",
    "_kg": "kg",
    "_kgm2": "kg·m²",
    "_kn": "kN",
    "_kn_per_mm": "kN/mm",
    "_nm": "Nm",
    "_knm": "kNm",
    "_nm_per_rad": "Nm/rad",
    "_nms_per_rad": "Nms/rad",
    "_kw": "kW",
    "_mpa": "MPa",
    "_gpa": "GPa",
    "_j": "J",
    "_percent": "%",
}


Number = Annotated[float, Strict()]
Count = Annotated[int, Strict()]
Flag = Annotated[bool, Strict()]
Text = Annotated[str, Strict()]


def entry(title: str, description: str | None = None, *, compared: Comparisons = (), **limits: Any) -> Any:
    """A key of the design file. Limits are wide: they catch a wrong unit, not an unusual design.

    A slip within them is caught by what the key is `compared` with, which every number must state.
    """
    field = Field(title=title, description=description, **limits)
    field.metadata.extend(compared if isinstance(compared, tuple) else (compared,))
    return field


def optional(title: str, description: str | None = None, *, compared: Comparisons = (), **limits: Any) -> Any:
    return entry(title, description, compared=compared, default=None, **limits)


def comparisons_of(field: FieldInfo) -> tuple[Comparison, ...]:
    return tuple(each for each in field.metadata if isinstance(each, Comparison))


@lru_cache(maxsize=4096)
def unit_of(key: str) -> str:
    """The unit of a dotted key, from its last part that names one."""
    for part in reversed(key.split(".")):
        if part.startswith("gamma_"):  # The m of gamma_m is an index, and no unit.
            return ""
        endings = [ending for ending in UNITS if part.endswith(ending)]
        if endings:
            return UNITS[max(endings, key=len)]
    return ""


@lru_cache(maxsize=4096)
def _path(key: str) -> tuple[tuple[str, str], ...]:
    """Each part of a dotted key, with the name that it has as an attribute."""
    return tuple((part, f"case_{part}" if part.isdigit() else part) for part in key.split("."))


class Block(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, serialize_by_alias=True, defer_build=True
    )

    @classmethod
    def file_keys(cls) -> dict[str, str]:
        """The keys as a file spells them, each with the name of its attribute."""
        return {field.alias or name: name for name, field in cls.model_fields.items()}

    @classmethod
    def field_at(cls, key: str) -> FieldInfo | None:
        block: type[Block] | None = cls
        field = None
        for part in key.split("."):
            if block is not None and part in (names := block.file_keys()):
                field = block.model_fields[names[part]]
                block = block_type(field.annotation)
            elif not part.isdigit():
                return None
        return field

    def get(self, key: str) -> Any:
        """The value at a dotted key such as `blade.sections.0.chord_mm`, or None where it is absent."""
        value: Any = self
        for part, attribute in _path(key):
            if value is None:
                break
            value = value[int(part)] if isinstance(value, tuple) else getattr(value, attribute)
        return value

    def comparisons(self, place: str = "") -> Iterator[tuple[str, Comparison]]:
        """Every dotted key that is given, here or further in, with each of its comparisons."""
        for key, name, comparisons in _stated(type(self)):
            if (value := getattr(self, name)) is None:
                continue
            for comparison in comparisons:
                yield place + key, comparison
            if isinstance(value, Block):
                yield from value.comparisons(f"{place}{key}.")
            elif isinstance(value, tuple) and value and isinstance(value[0], Block):
                for index, item in enumerate(value):
                    yield from item.comparisons(f"{place}{key}.{index}.")

    def conflicts(self) -> Iterator[Fault]:
        """Contradictions between this block's keys, with places relative to the block.

        This also runs on a file that has other faults, so that one message lists them all. A
        faulty key then reads as None, even a required one.
        """
        return iter(())

    def unless_less(self, key: str, limit: str, scale: float = 1, name: str = "") -> Iterator[Fault]:
        """A fault when `key` is not below `scale` times the key `limit`."""
        value, bound = self.get(key), self.get(limit)
        if value is not None and bound is not None and value >= bound * scale:
            unit = unit_of(key)
            yield Fault(key, f"{value:g} {unit} must be less than {name or limit}, {bound * scale:g} {unit}")


@cache
def _stated(block: type[Block]) -> tuple[tuple[str, str, tuple[Comparison, ...]], ...]:
    fields = block.model_fields
    return tuple((key, name, comparisons_of(fields[name])) for key, name in block.file_keys().items())


def block_type(annotation: Any) -> type[Block] | None:
    """The block that an annotation holds, through any union or list."""
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, Block):
        return annotation
    return next((found for part in get_args(annotation) if (found := block_type(part))), None)
