"""What the OpenAPI schema says beyond that which the serializers give."""

from typing import Any, get_args

from drf_spectacular import openapi

from calcs.design import Design
from calcs.result import Level, Status, Verdict
from calcs.result.stored import Outcome, Treatment


def _component(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _object(optional: dict[str, Any] | None = None, /, **properties: Any) -> dict[str, Any]:
    return {"type": "object", "properties": properties | (optional or {}), "required": list(properties)}


def _list(items: Any) -> dict[str, Any]:
    return {"type": "array", "items": items}


def _one_of(names: Any) -> dict[str, Any]:
    return {"type": "string", "enum": list(get_args(names))}


DESIGN_FILE = _component("DesignFile")
RESULT = _component("Result")
REGISTER = _component("Register")

_TEXT, _TEXT_OR_NULL, _NUMBER_OR_NULL = (
    {"type": "string"},
    {"type": ["string", "null"]},
    {"type": ["number", "null"]},
)
_WORKING = dict.fromkeys(("symbol", "formula", "substituted", "clause", "provenance"), _TEXT_OR_NULL) | {
    "title": _TEXT,
    "unit": _TEXT,
    "inputs": _list({"type": "object"}),
    "steps": _list({"type": "object"}),
    "assumptions": _list(_TEXT),
}
_CLAUSE = {
    "clause": _TEXT_OR_NULL,
    "title": _TEXT,
    "ids": _list(_TEXT),
    "surveyor": _list(_TEXT),
    "reason": _TEXT_OR_NULL,
}
# The type is a union of two lists of names.
_OUTCOMES = [name for names in get_args(Outcome) for name in get_args(names)]
COMPONENTS = {
    "Refusal": _object(detail=_TEXT),
    "BadInput": _object(detail=_TEXT, faults=_list(_object(place=_TEXT, message=_TEXT))),
    "WrongState": _object(detail=_TEXT, reasons=_list(_TEXT)),
    "Result": _object(
        {"verdict_text": _TEXT, "serious_warnings": {"type": "integer"}},  # Release 0.1.0 stored neither.
        verdict=_one_of(Verdict),
        rules=_TEXT,
        ice_class=_TEXT,
        engine_version=_TEXT,
        governing=_TEXT_OR_NULL,
        values={"type": "object", "additionalProperties": _object(value={"type": "number"}, **_WORKING)},
        checks=_list(
            _object(
                id=_TEXT,
                status=_one_of(Status),
                safety_factor=_NUMBER_OR_NULL,
                required=_NUMBER_OR_NULL,
                utilisation=_NUMBER_OR_NULL,
                missing=_list(_TEXT),
                **_WORKING,
            )
        ),
        warnings=_list(_object(code=_TEXT, text=_TEXT, level=_one_of(Level))),
        covered=_list(_TEXT),
        not_assessed=_list(_TEXT),
        unverified=_list(_TEXT),
    ),
    "Register": _object(
        rules=_TEXT,
        edition=_TEXT,
        compared_with_text={"type": "boolean"},
        notes=_list(_TEXT),
        clauses=_list(_object(**_CLAUSE, heading={"type": "boolean"}, treatment=_one_of(Treatment))),
    ),
}
# Not required, since the results that release 0.1.0 stored lack them.
COMPONENTS["Result"]["properties"] |= {
    "notation": _TEXT,
    "clauses": _list(
        _object(
            **_CLAUSE,
            outcome={"type": ["string", "null"], "enum": [*_OUTCOMES, None]},
            not_described=_list(_TEXT),
        )
    ),
}
# A route's tag is the name of its module, but for these. Generated clients name their classes after tags.
TAGS = {"extensions": "Sister ships"}
REFUSALS = {
    "400": ("BadInput", "The input is not valid. The answer lists every fault with its place."),
    "401": ("Refusal", "The token is missing, unknown or expired."),
    "403": ("Refusal", "Your role, or your token's scope, does not allow this action."),
    "404": ("Refusal", "The item does not exist, or your account may not see it."),
    "409": ("WrongState", "The action is not possible in the present state."),
    "413": ("Refusal", "The body is too large."),
    "415": ("Refusal", "The body is of a type that this route does not take."),
    "429": ("Refusal", "Too many requests; see Retry-After."),
}


class AutoSchema(openapi.AutoSchema):
    def get_summary(self) -> str:
        """The first line of the method's docstring."""
        return self.get_description().partition("\n")[0].rstrip(".")

    def get_tags(self) -> list[str]:
        module = type(self.view).__module__.rpartition(".")[2]
        return [TAGS.get(module, module.replace("_", " ").capitalize())]


def design_json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Design.model_json_schema()}


def _without_null_twice(schema: Any) -> None:
    """A nullable JSON field comes as "one of anything and null". Null is both, so it would be invalid."""
    if isinstance(schema, dict) and {} in schema.get("oneOf", ()):
        del schema["oneOf"]
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        _without_null_twice(part)


def complete(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Adds the design file, the result, and the refusals that any route can give."""
    _without_null_twice(result["components"])
    design = Design.model_json_schema(ref_template="#/components/schemas/DesignFile{model}")
    blocks = {f"DesignFile{name}": block for name, block in design.pop("$defs").items()}
    result["components"].setdefault("schemas", {}).update(COMPONENTS, DesignFile=design, **blocks)
    for operation in (operation for route in result["paths"].values() for operation in route.values()):
        if operation.get("description", "").rstrip(".") == operation.get("summary"):
            del operation["description"]
        for status, (shape, description) in REFUSALS.items():
            if status not in ("413", "415") or "requestBody" in operation:
                content = {"application/json": {"schema": _component(shape)}}
                operation["responses"].setdefault(status, {"description": description, "content": content})
    return result
