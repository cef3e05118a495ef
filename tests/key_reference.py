"""The tables of docs/design-file.md, from the schema. `python -m tests.key_reference` rewrites them."""

from calcs.design import Design
from calcs.design.block import comparisons_of
from calcs.design.comparisons import Against, Fits, NotCompared, Usual
from calcs.readers.schema import place_of, schema_of
from calcs.readers.values import write_text
from tests.support import ROOT

PAGE = ROOT / "docs/design-file.md"
MARK = "<!-- Below here: python -m tests.key_reference -->\n"
SHARED = {"material": ("blade", "material"), "notch": ("bolts", "notch")}
BASES = {"file": "The file", "mechanics": "Mechanics", "usual": "Usual"}
KINDS = {"number": "number", "count": "whole number", "flag": "true or false", "text": "text", "date": "date"}


def value_of(node):
    choices = ", ".join(f"`{choice}`" for choice in node.choices)
    if node.key in SHARED:
        return f"a [{node.key}](#{node.key})"
    if node.item:
        least, most = node.limits.get("min_length"), node.limits.get("max_length")
        count = node.fixed_length or (f"{least} to {most}" if least else f"up to {most}")
        return f"list of {count} {KINDS.get(node.item.kind, 'block')}s"
    if node.kind == "block":
        return f"{choices}, or a block" if choices else "block"
    if node.kind == "text":
        return f"text, up to {node.limits['max_length']:,} characters"
    amount = f"{node.range_text} {node.unit}".strip()
    if node.kind == "count":
        return f"whole number, {amount}"
    return choices or amount or KINDS[node.kind]


def comparison_text(comparison, unit):
    match comparison:
        case Against(basis, text):
            return f"{BASES[basis]}: {text}."
        case Fits(text):
            return f"Must fit {text}."
        case NotCompared(reason):
            return f"Nothing, because {reason}."
        case Usual(least, most, of):
            ends = (
                f"{least:g} to {most:g}"
                if least and most
                else f"from {least:g}"
                if least
                else f"up to {most:g}"
            )
            measure = f"times `{of.lstrip('.')}`" if of else unit
            return f"Usual: {ends} {measure}".rstrip() + "."


def table(heading, keys, parent=()):
    lines = [f"\n## {heading}\n", "| Key | Value | Meaning | Compared with |", "|---|---|---|---|"]
    for path, node in keys:
        if not set(path[:-1]) & set(SHARED):
            default = f"{write_text(node, node.default)} when left out." if node.default is not None else ""
            meaning = " ".join(filter(None, (f"{node.title}.", node.description, default)))
            key = place_of(path).replace("[0]", "[]")
            field = Design.field_at(".".join(map(str, (*parent, *path))))
            compared = " ".join(comparison_text(each, node.unit) for each in comparisons_of(field))
            lines.append(f"| `{key}`{' *' * node.required} | {value_of(node)} | {meaning} | {compared} |")
    return "\n".join(lines) + "\n"


def tables():
    schema = schema_of()
    text = table("Top level", (((node.key,), node) for node in schema.children))
    for node in schema.children:
        text += table(f"{node.title}: `{node.key}`", node.walk(), (node.key,)) if node.children else ""
    return text + "".join(table(name.title(), schema.at(path).walk(), path) for name, path in SHARED.items())


def page():
    return PAGE.read_text().partition(MARK)[0] + MARK + tables()


if __name__ == "__main__":
    PAGE.write_text(page())
