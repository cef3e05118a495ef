"""Design files in JSON."""

import json
import re
from collections import Counter
from typing import Any

from calcs.errors import Fault, InputError
from calcs.readers.dates import parse_date
from calcs.readers.draft import Draft
from calcs.readers.limits import MAX_DESIGN_VALUES, MAX_LISTED_FAULTS, MAX_NESTING
from calcs.readers.numbers import UnreadableError
from calcs.readers.pruning import entries
from calcs.readers.refusal import refuse
from calcs.readers.schema import Node, Path, place_of
from calcs.readers.text import decode
from calcs.readers.values import clean_text, read_choice

TOO_DEEP = f"Blocks and lists are nested too deeply. The limit is {MAX_NESTING} levels."
TOO_MANY = f"The file holds too many values. The limit is {MAX_DESIGN_VALUES:,} values."


class _Block(dict[str, Any]):
    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        counts = Counter(key for key, _ in pairs) if len(pairs) > len(self) else Counter()
        self.repeated = [key for key, count in counts.items() if count > 1]


def read_json(data: bytes) -> object:
    """Any JSON file, within the limits of a design file and with no key twice."""
    draft = Draft()
    found = _tidied(_loaded(decode(data, "file").text), None, (), draft)
    refuse(draft.faults)
    return found


def read_json_design(text: str) -> Draft:
    draft = Draft()
    draft.data = _tidied(_loaded(text), draft.schema, (), draft)
    return draft


def _loaded(text: str) -> object:
    if text.count(",") + text.count("[") + text.count("{") > MAX_DESIGN_VALUES:
        raise InputError.at("file", TOO_MANY)
    try:
        return json.loads(text, object_pairs_hook=_Block)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError.at(place, f"not JSON: {_cause(text, error)}") from None
    except RecursionError:
        raise InputError.at("file", TOO_DEEP) from None
    except ValueError:
        raise InputError.at("file", "not JSON: a number has thousands of digits") from None


def _cause(text: str, error: json.JSONDecodeError) -> str:
    before, after = text[: error.pos].rstrip(), text[error.pos :]
    if re.match(r",?\s*[\]}]", after) and "," in before[-1:] + after[:1]:
        return "remove the comma after the last entry"
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments; remove this one, or use YAML"
    if after.startswith("```"):
        return "remove the lines with ``` around the design"
    if re.search(r"\d,$", before[-2:]) and after[:1].isdigit():
        return "write numbers with a decimal point and without separators"
    return error.msg


def _tidied(value: Any, node: Node | None, path: Path, draft: Draft) -> Any:
    """Names and dates may be spelled freely. Numbers must be JSON's own, which leave no doubt."""
    if len(path) > MAX_NESTING:
        raise InputError.at("file", TOO_DEEP)
    if draft.is_full:
        return None
    if isinstance(value, _Block):
        for key in value.repeated[: MAX_LISTED_FAULTS + 1]:
            shown = "".join(
                letter if letter.isprintable() else "?" for letter in place_of((*path, key))[:200]
            )
            draft.faults.append(Fault(shown, "is given twice; keep one"))
        return {
            key: _tidied(v, node and node.by_key.get(key), (*path, key), draft) for key, v in value.items()
        }
    if isinstance(value, list):
        value = entries(value, node) if node and node.item else value
        return [_tidied(item, node and node.item, (*path, index), draft) for index, item in enumerate(value)]
    if not isinstance(value, str) or node is None:
        return value
    if node.kind == "date":
        try:
            return parse_date(value).isoformat()
        except UnreadableError as error:
            draft.faults.append(Fault(place_of(path), str(error)))
            return None
    if node.kind == "text":
        return clean_text(value) or ("" if node.required else None)
    return read_choice(node, value) if node.choices and isinstance(node.choices[0], str) else value
