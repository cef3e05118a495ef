"""The formats that a design is written in. Each reads back to the same design."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

from calcs.readers.spreadsheet import XLSX_TYPE
from calcs.readers.template import write_workbook
from calcs.readers.yaml_design import write_yaml


class Format(NamedTuple):
    title: str
    content_type: str
    write: Callable[[dict[str, Any]], bytes]  # from what `Design.to_dict` gives


def write_json(data: dict[str, Any]) -> bytes:
    return json.dumps(data, indent=2, ensure_ascii=False).encode() + b"\n"


FORMATS = {
    "xlsx": Format("Workbook", XLSX_TYPE, write_workbook),
    "yaml": Format("YAML", "application/yaml", write_yaml),
    "json": Format("JSON", "application/json", write_json),
}
