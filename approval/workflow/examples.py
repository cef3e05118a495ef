"""The example designs, from which a new design can start."""

import json
from functools import cache
from typing import Any

from django.http import Http404

from approval.paths import EXAMPLES


def _read(stem: str) -> dict[str, Any]:
    data: dict[str, Any] = json.loads((EXAMPLES / f"{stem}.json").read_bytes())
    return data


@cache
def examples() -> dict[str, dict[str, str]]:
    """By id: the id, name, rules and ice class."""
    designs = {path.stem: _read(path.stem) for path in sorted(EXAMPLES.glob("*.json"))}
    return {
        stem: {"id": stem} | {key: data[key] for key in ("name", "rules", "ice_class")}
        for stem, data in designs.items()
    }


def example(example_id: str) -> dict[str, Any]:
    if example_id not in examples():
        raise Http404
    return _read(example_id)
