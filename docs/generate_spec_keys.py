"""Write the manual's reference of spec keys from the spec's JSON Schema. `make docs` runs this script.

A shape is a mapping with named keys, such as `assets` or a table. Each shape is described once, under the first path
at which the spec has it. Any other key of that shape links to that description.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from alm_cli.job.schema import json_schema

Schema = dict[str, Any]

PAGE = Path(__file__).parent / "reference" / "spec-keys.md"
TABLE_HEADING = "Reading options of every table"
INTRODUCTION = """\
# Spec keys

This page lists every key that a [spec](spec.md) can have. `make docs` generates it from the schema that `alm schema`
prints, so do not edit it by hand.

A key is given by its dotted path. For example, `assets.bonds.duration` is written in a spec as
`assets: {bonds: {duration: 7}}`.

- `[]` stands for each item of a list.
- `NAME` stands for a name that you choose, such as that of a sector.
- A number may be written as `0.03`, `3%` or `300bp`.
- A table is a path, a list of rows, or a mapping of [reading options](#reading-options-of-every-table).
- A required key is needed only if its section is given.
- Where the default is blank, the key is optional unless another key needs it, as `policies` needs `mortality`.
"""
TYPE_NAMES = {
    "array": "list",
    "boolean": "`true` or `false`",
    "integer": "number",
    "number": "number",
    "object": "mapping",
    "string": "text",
}


@dataclass(frozen=True)
class Section:
    """One heading of the page, and the shape that it describes."""

    shape: str
    """The shape's name among the schema's definitions."""
    path: str
    heading: str


def link(text: str, heading: str) -> str:
    """A link to a heading of this page."""
    anchor = re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
    return f"[{text}](#{anchor})"


def literal(value: object) -> str:
    """A value as a spec would write it."""
    if isinstance(value, str) and value[:1].isalnum():
        return f"`{value}`"
    if isinstance(value, float) and value.is_integer():
        return f"`{int(value)}`"
    return f"`{json.dumps(value)}`"


def one_of(words: list[str]) -> str:
    """The words as alternatives: "a, b or c"."""
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} or {words[-1]}"


def plural(type_words: str) -> str:
    """The words for a type, as they read after "list of"."""
    return re.sub(r"^(\[?(?:mapping|list|number|section|table))\b", r"\1s", type_words)


def forms_of(schema: Schema) -> list[Schema]:
    """The alternative ways of writing a value, other than null."""
    alternatives = schema.get("anyOf") or schema.get("oneOf")
    if alternatives is None:
        return [] if schema.get("type") == "null" else [schema]
    return [form for alternative in alternatives for form in forms_of(alternative)]


def choices_of(form: Schema) -> list[object]:
    """The only values that a form allows, or an empty list if it allows any value of its type."""
    if "const" in form:
        return [form["const"]]
    return list(form.get("enum", []))


def annotation(key: Schema, name: str) -> Any:
    """A key's description or default. The schema puts these on the key itself, or on the key's first form."""
    return key.get(name, key.get("anyOf", [{}])[0].get(name))


def default_of(key: Schema) -> str:
    """A key's default as a spec would write it, or nothing if the default is null or empty."""
    default = annotation(key, "default")
    return "" if default in (None, [], {}) else literal(default)


def on_one_line(text: str | None) -> str:
    """The text with its line breaks removed, as a table's cell needs."""
    return " ".join((text or "").split())


def table_row(*cells: str) -> str:
    """One row of a Markdown table."""
    escaped = [cell.replace("|", "\\|") for cell in cells]
    return f"| {' | '.join(escaped)} |"


class KeyReference:
    """The page for one schema."""

    def __init__(self, schema: Schema) -> None:
        """Find every section of the page, in the order of the spec's keys."""
        self.definitions: dict[str, Schema] = schema["$defs"]
        self.top_keys: dict[str, Schema] = schema["properties"] | schema["else"]["properties"]
        self.required_top_keys: list[str] = schema["else"]["anyOf"][0]["required"]

        # The plain table has the reading options and nothing else, so it is the table with the fewest keys.
        tables = [shape for shape in self.definitions if self.is_table(shape)]
        self.plain_table = min(tables, key=lambda shape: len(self.keys_of(shape)))
        self.curve = self.shape_of(self.top_keys["curve"])

        self.sections = {self.plain_table: Section(self.plain_table, "TABLE", TABLE_HEADING)}
        for name, key in self.top_keys.items():
            self.find_sections(key, name)

    def shape_of(self, form: Schema) -> str:
        return str(form["$ref"].rpartition("/")[2])

    def long_form(self, shape: str) -> Schema:
        """The shape written out as a mapping. Any further forms are short for this one."""
        return forms_of(self.definitions[shape])[0]

    def keys_of(self, shape: str) -> dict[str, Schema]:
        return dict(self.long_form(shape).get("properties", {}))

    def is_table(self, shape: str) -> bool:
        return {"file", "rows"} <= self.keys_of(shape).keys()

    def find_sections(self, key: Schema, path: str) -> None:
        """Give a section to each shape at or below this key that has none yet."""
        for form in forms_of(key):
            if "$ref" in form:
                self.add_section(self.shape_of(form), path, is_variant=len(self.shapes_in(key)) > 1)
            elif "items" in form:
                self.find_sections(form["items"], f"{path}[]")
            elif isinstance(form.get("additionalProperties"), dict):
                self.find_sections(form["additionalProperties"], f"{path}.NAME")

    def shapes_in(self, key: Schema) -> list[str]:
        return [self.shape_of(form) for form in forms_of(key) if "$ref" in form]

    def add_section(self, shape: str, path: str, is_variant: bool) -> None:
        """Give the shape a section, unless it has one already or has no named keys."""
        if shape in self.sections:
            return
        keys = self.keys_of(shape)
        if not keys:
            self.find_sections(self.long_form(shape), path)
            return

        heading = f"`{path}`"
        if is_variant:
            heading += f": {self.variant_name(shape)}"
        self.sections[shape] = Section(shape, path, heading)
        for name, key in keys.items():
            self.find_sections(key, f"{path}.{name}")

    def variant_name(self, shape: str) -> str:
        """The values of `type` or `method` that choose this shape among its alternatives."""
        keys = self.keys_of(shape)
        selector = keys["type"] if "type" in keys else keys["method"]
        return one_of([literal(choice) for choice in choices_of(selector)])

    def type_of(self, key: Schema) -> str:
        """What a key's value can be, in words."""
        forms = forms_of(key)
        is_variant = len(self.shapes_in(key)) > 1
        # A pattern is a number written as text, such as 3%. Text may itself be a number, such as the name 2025.
        forms = [form for form in forms if "pattern" not in form]
        if {"type": "string"} in forms:
            forms = [form for form in forms if form != {"type": "number"}]

        # Most lists may be shortened to their only item.
        if len(forms) > 1 and forms_of(forms[0].get("items", {})) == forms_of(key)[1:]:
            return f"{self.type_of(forms[0]['items'])}, or a list of these"

        containers = [form for form in forms if form.get("type") in ("array", "object")]
        single_values = [form for form in forms if form not in containers]
        words = [word for form in single_values for word in self.words_for(form, is_variant)]
        phrases = [one_of(list(dict.fromkeys(words)))] if words else []
        phrases += [word for form in containers for word in self.words_for(form, is_variant)]
        return "; or ".join(phrases)

    def words_for(self, form: Schema, is_variant: bool) -> list[str]:
        """The words for one form of a value. A form with choices has a word for each."""
        if "$ref" in form:
            return [self.words_for_shape(self.shape_of(form), is_variant)]
        if choices_of(form):
            return [literal(choice) for choice in choices_of(form)]
        if "prefixItems" in form:
            return [f"list of {len(form['prefixItems'])} numbers"]
        if "items" in form:
            return [f"list of {plural(self.type_of(form['items']))}"]
        if isinstance(form.get("additionalProperties"), dict):
            names = self.type_of(form["propertyNames"]) if "enum" in form.get("propertyNames", {}) else "names"
            values = plural(self.type_of(form["additionalProperties"]))
            return [f"mapping from {names} to {values}"]
        types = form["type"] if isinstance(form["type"], list) else [form["type"]]
        return [TYPE_NAMES[name] for name in types]

    def words_for_shape(self, shape: str, is_variant: bool) -> str:
        """A link to the shape's section or, if it has none, its type in words."""
        if shape not in self.sections:
            return self.type_of(self.long_form(shape))
        heading = self.sections[shape].heading
        if is_variant:
            return link(self.variant_name(shape), heading)
        return link("table" if self.is_table(shape) else "section", heading)

    def shared_shape(self, shape: str) -> str | None:
        """The curve or the plain table, if this shape has all its keys. Those keys are then not listed again."""
        for shared in self.curve, self.plain_table:
            if shape != shared and self.keys_of(shared).keys() <= self.keys_of(shape).keys():
                return shared
        return None

    def short_forms(self, shape: str) -> list[str]:
        """The ways of writing a shape other than as a mapping, apart from those that every table has."""
        forms = forms_of(self.definitions[shape])[1:]
        if self.is_table(shape):
            forms = [form for form in forms if form["type"] not in ("string", "array")]
        return [self.type_of(form) for form in forms]

    def key_table(self, prefix: str, keys: dict[str, Schema], required: list[str]) -> str:
        """A Markdown table with a row for each key."""
        rows = ["| Key | Type or choices | Default | Meaning |", "|---|---|---|---|"]
        for name, key in keys.items():
            default = "required" if name in required else default_of(key)
            meaning = on_one_line(annotation(key, "description"))
            rows.append(table_row(f"`{prefix}{name}`", self.type_of(key), default, meaning))
        return "\n".join(rows)

    def paragraphs_of(self, section: Section) -> list[str]:
        """A section's heading, its introduction and its table of keys."""
        long_form = self.long_form(section.shape)
        level = "###" if "." in section.path else "##"
        description = self.definitions[section.shape].get("description") or long_form.get("description")
        paragraphs = [f"{level} {section.heading}", on_one_line(description)]

        short_forms = self.short_forms(section.shape)
        if short_forms:
            paragraphs.append(f"Short form: {one_of(short_forms)}.")

        keys = self.keys_of(section.shape)
        shared = self.shared_shape(section.shape)
        if shared is not None:
            words = "the keys of `curve`" if shared == self.curve else "the reading options of every table"
            paragraphs.append(f"This section takes {link(words, self.sections[shared].heading)}.")
            shared_keys = self.keys_of(shared)
            keys = {name: key for name, key in keys.items() if key != shared_keys.get(name)}
        if keys:
            paragraphs.append(self.key_table(f"{section.path}.", keys, long_form.get("required", [])))
        return [paragraph for paragraph in paragraphs if paragraph]

    def text(self) -> str:
        paragraphs = [INTRODUCTION.strip(), "## Top level", self.key_table("", self.top_keys, self.required_top_keys)]
        reading_options, *others = self.sections.values()
        for section in *others, reading_options:
            paragraphs += self.paragraphs_of(section)
        return "\n\n".join(paragraphs) + "\n"


def page_text() -> str:
    """The page as it should be, for the schema of the installed package."""
    return KeyReference(json_schema()).text()


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8", newline="\n")
