"""Parse code that a reader typed, on whatever keyboard."""

import ast
import linecache
from copy import copy
from textwrap import dedent

# What a phone or a word processor puts in place of Python's signs.
QUOTES = [str.maketrans("“”„", '"""'), str.maketrans("‘’‚", "'''")]
SIGNS = {"−": "-", "–": "-", "—": "--", "×": "*", "…": "...", "≤": "<=", "≥": ">="}
SIGNS |= {"≠": "!=", "\N{NO-BREAK SPACE}": " ", "\N{ZERO WIDTH SPACE}": ""}


def statements(source: str, file: str) -> list[ast.stmt]:
    remember(source, file)
    return split(_parse(source, file)[1])


def split(module: ast.Module) -> list[ast.stmt]:
    """Return a module's statements, with one for each name that it imports."""
    found: list[ast.stmt] = []
    for statement in module.body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            for alias in statement.names:
                found.append(single := copy(statement))
                single.names = [alias]
        else:
            found.append(statement)
    return found


def remember(source: str, file: str) -> None:
    """Put a file's lines where tracebacks and `inspect` look for them."""
    linecache.cache[file] = (len(source), None, f"{source}\n".splitlines(True), file)


def straightened(source: str) -> str:
    """Return code as it is run here, for a Python that is less forgiving."""
    try:
        return _parse(source, "")[0]
    except SyntaxError:
        return source


def ends_in_semicolon(source: str) -> bool:
    """Whether the last statement does, which tells a notebook not to show its value."""
    try:
        text, module = _parse(source, "")
    except SyntaxError:
        return False
    for last in module.body[-1:]:
        line = text.split("\n")[(last.end_lineno or 1) - 1].encode()
        return line[last.end_col_offset :].lstrip().startswith(b";")
    return False


def _parse(source: str, file: str) -> tuple[str, ast.Module]:
    """Replace a curly quote or the like only where Python refuses it."""
    is_pasted_indented = source.lstrip("\n").startswith(" ")
    lines = (dedent(source) if is_pasted_indented else source).split("\n")
    while True:
        try:
            return (text := "\n".join(lines)), ast.parse(text, file)
        except SyntaxError as error:
            n = min(error.lineno or 1, len(lines)) - 1
            mended = _mended(lines[n], error)
            if mended == lines[n]:
                raise
            lines[n] = mended


def _mended(line: str, error: SyntaxError) -> str:
    at = (error.offset or 1) - 1
    for sign, plain in SIGNS.items():
        if f"U+{ord(sign):04X}" in error.msg:
            return line[:at] + line[at:].replace(sign, plain, 1)
    if "U+" in error.msg or "string" in error.msg:
        # One kind at a time, which spares the apostrophe in “it’s”.
        for table in QUOTES:
            if (rest := line[at:].translate(table)) != line[at:]:
                return line[:at] + rest
    return line
