"""Read each exercise's template, and decide which boxes it gets."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from notebooks.derived import ANSWER
from notebooks.myst_source import chapter_number, chapter_paths, directives, read_cells

from answers.fields import Shape, blanks, box_key, box_names
from answers.running import Book
from answers.values import Kind
from genmcf.classroom.checks.registry import PARTS

NUMBER = re.compile(r"""\bcheck\(\s*["'](\d+\.\d+)["']""")
NAMES = re.compile(r"(?:,? as )?(\([^{}]+,[^{}]+\))$|in the order (.+,.+)$")
KINDS: dict[str, Kind] = {
    "tons by chain": "plan",
    "commas between them|in the same order": "list",
    r"^[Tt]he chain\b|\bchain$|True or False": "text",
    "thousands of": "thousands",
    "": "number",
}


class Field(NamedTuple):
    """What is asked for one ``...`` of a template."""

    name: str
    label: str
    hint: str
    shape: Shape

    def kinds(self) -> dict[str, Kind]:
        """Return what each of its boxes asks for, going by the words beside it."""
        words = self.hint or self.label if isinstance(self.shape, str) else ""
        return {
            box_key(self.name, name): next(
                kind
                for sign, kind in KINDS.items()
                if re.search(sign, f"{words} {name}")
            )
            for name in box_names(self.shape)
        }


class Exercise(NamedTuple):
    """An exercise that has a check. If it has no fields, it gets an editor."""

    number: str
    template: str
    fields: list[Field]


def exercises(chapter: Path) -> Iterator[Exercise]:
    for cell in read_cells(chapter):
        for directive in directives(cell):
            blocks = ANSWER.findall(directive.body)
            if directive.name != "exercise" or not blocks:
                continue
            if found := NUMBER.search(template := blocks[-1]):
                pencil = directive.body.startswith("*Pencil*")
                asked = fields(found[1], template) if pencil else []
                yield Exercise(found[1], template, asked)


def fields(number: str, template: str) -> list[Field]:
    """Return a field for each ``...``, or none unless each is the value of a name."""
    tree, lines = ast.parse(template), template.splitlines()
    named = blanks(tree)
    dots = [n for n in ast.walk(tree) if isinstance(n, ast.Constant) and n.value is ...]
    if len(named) != len(dots):
        return []
    made = []
    for name, node in named.items():
        comment = lines[node.lineno - 1].partition("# ")[2]
        comment, _, example = comment.partition(", like ")
        shape: Shape = name
        if found := NAMES.search(comment):
            comment = comment[: found.start()].strip()
            shape = _nested(found[1] or f"({found[2]})")
        elif example:
            comment += ", like " + re.sub(r"""[][{}()"':]""", "", example)
        label = PARTS.get(number, {}).get(name, "your answer")
        # A comment on the call of check only says again what the part is.
        hint = "" if comment.startswith("with ") else comment
        hint = hint.replace(", in a list", ", with commas between them")
        if re.match("[a-z]{2}", label):  # a symbol keeps its case
            label = label[0].upper() + label[1:]
        made.append(Field(name, label, hint, shape))
    return made


def _nested(names: str) -> Shape:
    """Turn ``(a, (b, c))`` into ``["a", ["b", "c"]]``."""
    quoted = re.sub(r"[^(),\s][^(),]*", lambda name: repr(name[0].strip()), names)
    shape: Shape = ast.literal_eval(quoted.replace("(", "[").replace(")", "]"))
    return shape


def book(folder: Path) -> Book:
    """Return all that the browser must know to check any exercise."""
    made: Book = {"setup": {}, "exercises": {}}
    for path in chapter_paths(folder):
        chapter = str(chapter_number(path))
        cells = (c for c in read_cells(path) if "setup" in c.metadata.get("tags", ()))
        made["setup"][chapter] = "\n".join(cell.source for cell in cells)
        for number, template, asked in exercises(path):
            made["exercises"][number] = {
                "chapter": chapter,
                "template": template,
                "shapes": {field.name: field.shape for field in asked},
                "kinds": {k: v for field in asked for k, v in field.kinds().items()},
            }
    return made
