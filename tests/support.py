"""What tests of every part share: the examples, and the reference material beside the checkout."""

import json
import os
from pathlib import Path

import pytest

from approval.paths import EXAMPLES

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = Path(os.environ.get("ICEPROP_REFERENCE_DIR", ROOT.parent / "shared"))

# Results of a separate implementation of the rules, and of CalculiX on a separately made mesh.
EXPECTED = json.loads((ROOT / "tests/data/expected.json").read_text())


def example_path(name):
    return EXAMPLES / f"{name}.json"


def example(name, changes=None):
    """An example design as a dict. `changes` maps dotted keys to new values; None removes the key."""
    return _changed(json.loads(example_path(name).read_text()), changes)


def case(name, changes=None):
    """Likewise, one of the designs that were made to show a wrong answer."""
    return _changed(json.loads((ROOT / f"tests/data/cases/{name}.json").read_text()), changes)


def _changed(design, changes):
    for key, value in (changes or {}).items():
        *parents, last = key.split(".")
        block = design
        for parent in parents:
            block = block[int(parent)] if isinstance(block, list) else block.setdefault(parent, {})
        if value is None:
            del block[last]
        else:
            block[last] = value
    return design


def reference_file(relative):
    """Public data that belongs to others, and so is not in the repository."""
    path = REFERENCE / relative
    if not path.exists():
        pytest.skip(f"{relative} is third-party data, absent from {REFERENCE}")
    return path
