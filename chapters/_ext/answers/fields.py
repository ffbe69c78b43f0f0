"""Fill each ``...`` of a pencil exercise's template from its boxes."""

import ast
import re
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from answers import values
from answers.values import Kind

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
    """Return one reading, or two if a comma may be decimal: the likelier first."""
    texts = {key: text for key in kinds if (text := typed.get(key, "").strip())}
    both = [
        {
            key: values.read(t, kinds[key], decimal_comma=comma)
            for key, t in texts.items()
        }
        for comma in (False, True)
    ]
    notable = []
    for key, text in texts.items():
        value = both[0][key]
        if kinds[key] == "plan" and isinstance(value, str):
            raise UnreadError("Give a plan as tons by chain, like PWET 3, PT 1.")
        has_words = isinstance(value, values.Number) and re.search(r"[^\W\d]", text)
        has_comma = isinstance(value, list) and re.search(r"\d,\d", text)
        if value != both[1][key] or has_words or has_comma:
            notable.append(key)
    numbers = (text for key, text in texts.items() if kinds[key] != "list")
    if any(re.search(r"\b0,\d|\d,\d\d?\b", text) for text in numbers):
        both.reverse()  # this student writes a decimal comma
    return [
        Reading(
            {field: _value(field, shape, read) for field, shape in shapes.items()},
            [f"“{texts[k]}” was read as {values.written(read[k])}." for k in notable],
        )
        for read in (both if both[0] != both[1] else both[:1])
    ]


def _value(field: str, shape: Shape, read: Mapping[str, object]) -> object:
    empty = [name for name in box_names(shape) if box_key(field, name) not in read]
    if empty == box_names(shape):
        return ...
    if empty:
        raise UnreadError(f"Some boxes are still empty: {', '.join(empty)}.")
    if isinstance(shape, str):
        return read[box_key(field, shape)]
    return tuple(_value(field, part, read) for part in shape)
