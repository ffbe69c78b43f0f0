"""Fill each ``...`` of a pencil exercise's template from its boxes."""

import ast
import re
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from answers import values
from answers.values import Kind, Style

# The name of one box, or the shapes of a tuple's entries.
Shape: TypeAlias = "str | list[Shape]"


class UnreadError(Exception):
    """The boxes hold nothing that can be checked, for the reason given."""


class Reading(NamedTuple):
    """A value for each field, and a sentence for each box that was open to doubt."""

    given: dict[str, object]
    notes: list[str]


def blanks(tree: ast.AST) -> dict[str, ast.Assign | ast.keyword]:
    """Return each ``name = ...`` and ``name=...`` of a template, in reading order."""
    found: dict[str, ast.Assign | ast.keyword] = {}
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Name(name)], ast.Constant(value)) | ast.keyword(
                str(name), ast.Constant(value)
            ) if value is ...:
                found[name] = node
    return dict(sorted(found.items(), key=lambda item: item[1].lineno))


def box_names(shape: Shape) -> list[str]:
    if isinstance(shape, str):
        return [shape]
    return [name for part in shape for name in box_names(part)]


def box_key(field: str, name: str) -> str:
    return field if field == name else f"{field}: {name}"


def readings(
    shapes: Mapping[str, Shape], kinds: Mapping[str, Kind], typed: Mapping[str, str]
) -> list[Reading]:
    """Return each way in which the boxes can be read, the likeliest first."""
    texts = {key: text for key in kinds if (text := typed.get(key, "").strip())}
    styles: list[Style] = ["point", "either", "comma"]
    numbers = (text for key, text in texts.items() if kinds[key] != "list")
    if any(re.search(r"\b0,\d|\d,\d\d?\b", text) for text in numbers):
        styles = ["either", "comma", "point"]  # this student writes a decimal comma
    found: list[Reading] = []
    for style in styles:
        read = {key: values.read(t, kinds[key], style) for key, t in texts.items()}
        if any(kinds[key] == "plan" and isinstance(read[key], str) for key in read):
            raise UnreadError("Give a plan as tons by chain, like PWET 3, PT 1.")
        given = {field: _value(field, shape, read) for field, shape in shapes.items()}
        notes = [
            f"“{text}” was read as {values.written(read[key])}."
            for key, text in texts.items()
            if _is_doubtful(text, kinds[key], read[key])
        ]
        if all(given != other.given for other in found):
            found.append(Reading(given, notes))
    return found


def _is_doubtful(text: str, kind: Kind, value: object) -> bool:
    """Whether a student might have meant something else than the value taken."""
    if isinstance(value, str):
        return False
    if any(value != values.read(text, kind, style) for style in ("point", "either")):
        return True
    if kind == "list":
        return bool(re.search(r"\d,\d", text))
    return kind != "plan" and bool(re.search(r"[^\W\d]|\d\s*[-−–+*×·^]\s*\d", text))


def _value(field: str, shape: Shape, read: Mapping[str, object]) -> object:
    empty = [name for name in box_names(shape) if box_key(field, name) not in read]
    if empty == box_names(shape):
        return ...
    if empty:
        raise UnreadError(f"Some boxes are still empty: {', '.join(empty)}.")
    if isinstance(shape, str):
        return read[box_key(field, shape)]
    return tuple(_value(field, part, read) for part in shape)
