"""The engineering of Iceprop: plain Python, usable as a library.

Its names are imported on first use, so that a solver can be imported without the rules.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any

from calcs import moved  # noqa: F401

if TYPE_CHECKING:
    from calcs.assess import assess
    from calcs.design import Design, parse_design
    from calcs.errors import Fault, InputError
    from calcs.readers import read_design
    from calcs.result import Assessment, Check, Value

__all__ = [
    "Assessment",
    "Check",
    "Design",
    "Fault",
    "InputError",
    "Value",
    "assess",
    "parse_design",
    "read_design",
]
_HOMES = ("errors", "result", "design", "readers", "assess")


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name in __all__:
            homes = (import_module(f"calcs.{home}") for home in _HOMES)
            setattr(self, name, next(getattr(home, name) for home in homes if hasattr(home, name)))
        elif name.isidentifier() and find_spec(f"calcs.{name}"):
            # `import calcs` alone gives every module of an assessment as an attribute.
            import_module("calcs.assess")
            setattr(self, name, import_module(f"calcs.{name}"))
        return super().__getattribute__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the module `calcs.assess` would hide the function of the same name.
        hides = name == "assess" and isinstance(value, ModuleType)
        super().__setattr__(name, value.assess if hides else value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *__all__]


sys.modules[__name__].__class__ = _Package
