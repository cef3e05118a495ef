"""What programs and operators can name: modules, the library's functions, commands, flags and settings."""

import inspect
import json
import pkgutil
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import get_args, get_type_hints

import typer
from pydantic import BaseModel

import approval
import calcs
from approval import cli, settings

_PLAIN = (type(None), bool, int, float, str)


def modules_of(package):
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    return [package.__name__, *(module.name for module in found)]


def arguments_of(function):
    """As `[name, kind]`, with the default as a third item; "..." stands for one that is no plain value."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # An exception class without an __init__ of its own.
        return []
    return [
        [p.name, p.kind.name]
        + ([] if p.default is p.empty else [p.default if isinstance(p.default, _PLAIN) else "..."])
        for p in parameters
    ]


def _is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("calcs")


def _members_of(cls):
    """A method has its arguments, and a property None."""
    members = {}
    for name in (name for base in cls.__mro__ if _is_ours(base) for name in vars(base) if name[0] != "_"):
        member = inspect.getattr_static(cls, name)
        if isinstance(member, property | cached_property):
            members[name] = None
        elif _is_ours(getattr(member, "__func__", member)) and inspect.isroutine(
            method := getattr(cls, name)
        ):
            members[name] = arguments_of(method)
    return members


def described(thing):
    return {"arguments": arguments_of(thing), "members": _members_of(thing) if inspect.isclass(thing) else {}}


def _public_in(module):
    own = [name for name, thing in vars(module).items() if getattr(thing, "__module__", 0) == module.__name__]
    things = {
        name: getattr(module, name) for name in [*own, *getattr(module, "__all__", ())] if name[0] != "_"
    }
    return {
        name: thing for name, thing in things.items() if inspect.isclass(thing) or inspect.isroutine(thing)
    }


def library():
    return {
        f"{module}:{name}": described(thing)
        for module in modules_of(calcs)
        for name, thing in _public_in(import_module(module)).items()
    }


def _choices_in(hint):
    """The words of a Literal, however deep it lies."""
    return (
        [hint] if isinstance(hint, str) else [word for part in get_args(hint) for word in _choices_in(part)]
    )


def _commands_in(name, command):
    if hasattr(command, "commands"):
        for word, each in command.commands.items():
            yield from _commands_in(f"{name} {word}", each)
        return
    places, flags, hints = [], {}, get_type_hints(inspect.unwrap(command.callback))
    for parameter in command.params:
        terms = {"required": parameter.required, "choices": _choices_in(hints[parameter.name])}
        if parameter.param_type_name == "argument":
            places.append(terms)
        else:
            terms["takes_value"] = not parameter.is_flag
            flags |= dict.fromkeys([*parameter.opts, *parameter.secondary_opts], terms)
    yield name, {"places": places, "flags": flags}


def commands(group=cli):
    found = {}
    for word in group.COMMANDS:
        module = import_module(f"{group.__name__}.{word.replace('-', '_')}")
        if hasattr(module, "COMMANDS"):
            found |= {f"{word} {name}": terms for name, terms in commands(module).items()}
        else:
            found |= dict(_commands_in(word, typer.main.get_command(module.app)))
    return found


def variables():
    source = "".join(
        path.read_text(encoding="utf-8") for path in Path(approval.__file__).parent.rglob("*.py")
    )
    return sorted(set(re.findall(r'"(ICEPROP_\w+|DATABASE_URL|REDIS_URL)"', source)))


def surface():
    values = {name: getattr(settings, name) for name in dir(settings) if name.isupper()}
    return {
        "modules": [*modules_of(calcs), *modules_of(approval)],
        "library": library(),
        "commands": commands(),
        "variables": variables(),
        "settings": list(values),
        # An operator's own settings module may have copied these.
        "paths_in_settings": sorted(
            set(re.findall(r'"(approval(?:\.\w+){2,})"', json.dumps(values, default=str)))
        ),
    }


def argument_breaks(before, now):
    """Why a call written for the arguments `before` could fail, or mean something else, `now`."""
    present = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(now)}
    for place, (name, kind, *default) in enumerate(before):
        if name not in present:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = present.pop(name)
        if new_kind not in (kind, "POSITIONAL_OR_KEYWORD") or ("POSITIONAL" in kind and new_place != place):
            yield f"{name} has moved"
        if default and new_default != default and name != "engine_version":
            yield f"{name} has another default"
    yield from (
        f"{name} is newly required"
        for name, (_, kind, default) in present.items()
        if not default and not kind.startswith("VAR_")
    )


def library_breaks(before, thing):
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        # A model shows `**data` until its first use and its fields after that, whichever test came first.
        thing.model_rebuild()
    now = described(thing)
    if before["arguments"] != [["data", "VAR_KEYWORD"]]:
        yield from argument_breaks(before["arguments"], now["arguments"])
    for name, arguments in before["members"].items():
        if name not in now["members"] or (arguments is None) != (now["members"][name] is None):
            yield f".{name} is gone"
        else:
            yield from (
                f".{name}: {why}" for why in argument_breaks(arguments or [], now["members"][name] or [])
            )


def command_breaks(before, now):
    old, new = ({**dict(enumerate(terms["places"])), **terms["flags"]} for terms in (before, now))
    yield from (f"{key} is gone" for key in old if key not in new)
    for key, terms in new.items():
        was = old.get(key, terms | {"required": False})
        if terms["required"] and not was["required"]:
            yield f"{key} is newly required"
        narrower = terms["choices"] and not (was["choices"] and {*was["choices"]} <= {*terms["choices"]})
        if narrower or terms.get("takes_value") != was.get("takes_value"):
            yield f"{key} takes other values"
