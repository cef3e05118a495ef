"""Programs, scripts and settings that were written for a release keep working."""

from importlib import import_module
from pkgutil import resolve_name

import pytest
from django.utils.module_loading import import_string

from approval import settings
from tests.release import kept, surface


@pytest.fixture(params=sorted(kept.KEPT.iterdir()), ids=lambda path: path.name)
def released(request):
    return kept.read(request.param / kept.SURFACE)


def test_every_module_can_be_imported(released):
    assert all(import_module(name) for name in released["modules"])


def test_the_library_takes_the_same_calls(released):
    assert [
        f"{name}: {why}"
        for name, before in released["library"].items()
        for why in surface.library_breaks(before, resolve_name(name))
    ] == []


def test_the_commands_take_the_same_words(released):
    now = surface.commands()
    assert [
        f"{name}: {why}"
        for name, before in released["commands"].items()
        for why in surface.command_breaks(before, now[name])
    ] == []


def test_the_settings_are_all_there(released):
    assert set(released["variables"]) <= set(surface.variables())
    assert [name for name in released["settings"] if not hasattr(settings, name)] == []
    assert all(callable(import_string(path)) for path in released["paths_in_settings"])


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (lambda a, b=1, added=None, *, c=2, **more: None, []),
        (lambda a, b=1, c=2: None, []),
        (lambda a, *, c=2: None, ["b is gone"]),
        (lambda a, added=0, b=1, *, c=2: None, ["b has moved"]),
        (lambda a, *, b=1, c=2: None, ["b has moved"]),
        (lambda a, b=1, *, c=3: None, ["c has another default"]),
        (lambda a, b=1, *, c=2, added: None, ["added is newly required"]),
    ],
)
def test_a_break_in_arguments_is_told_from_an_addition(now, breaks):
    before = surface.arguments_of(lambda a, b=1, *, c=2: None)
    assert list(surface.argument_breaks(before, surface.arguments_of(now))) == breaks


def test_a_break_in_flags_is_told_from_an_addition():
    def command(**flags):
        usual = {"required": False, "choices": [], "takes_value": True}
        return {"places": [], "flags": {name: usual | terms for name, terms in flags.items()}}

    before = command(fit={"choices": ["a", "b"]})
    assert list(surface.command_breaks(before, command(fit={"choices": ["a", "b", "c"]}, out={}))) == []
    assert list(surface.command_breaks(before, command(fit={"choices": ["a"]}))) == ["fit takes other values"]
    assert list(surface.command_breaks(before, command(out={"required": True}))) == [
        "fit is gone",
        "out is newly required",
    ]
