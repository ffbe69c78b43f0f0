"""Read what a student types in a box. It is never run as code."""

import ast
import operator
import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal

from genmcf.classroom.checks.forms import as_number
from genmcf.numeric import plain

# What a box asks for. A box of "thousands" counts in thousands.
Kind = Literal["number", "thousands", "list", "plan", "text"]
# Ways to read 8,667 and 8.667: the book's, one with a decimal comma too, and one in
# which a point marks the thousands.
Style = Literal["point", "either", "comma"]
Number = int | float | Fraction

SIGNS = str.maketrans("−–—‐×·÷⁄", "----**//")
RAISED, LEVEL = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
SCALES = {"k": 1000, "thousand": 1000, "million": 10**6, "billion": 10**9}
SCALES |= {"hundred": 100, "m": 10**6, "bn": 10**9}
NO_UNIT = (
    r"(?i)\b(or|and|not|more|less|least|most|half|halves|thirds?|quarters?|dozen)\b"
)
LEAD = r"(?i)^(?:step\b|about\b|approx\w*\.?|[≈~]|(?:[^\W\d]\w*\s*)?=)\s*"
UNIT = r"(?<=[\d)%])\s*(?:[$£€/(]\s*)*[^\W\d_](?:[^\W\d_]|[ /$£€.()-])*$"
AMOUNT = r"-?(?:\d+ \d+/\d+|\.?\d(?:[./,]?\d)*)"
WORD = r"[^\W\d]\w*?(?:[-→> ]+[^\W\d]+)*"
PAIRS = (
    rf"(?P<name>{WORD})\s*[:=]?\s*(?P<amount>{AMOUNT})(?: ?t(?:ons?)?\b)?",
    rf"(?P<amount>{AMOUNT})\s*(?:t(?:ons?)? )?(?:on )?(?P<name>[^\W\d]\w*)",
)


def read(typed: str, kind: Kind = "number", style: Style = "point") -> object:
    """Return a number, a list or a plan, or else the text itself.

    `style` settles a number such as 8,667, which can be read both ways.

    Examples
    --------
    >>> read("26/3"), read("6,030"), read("−0,15"), read("2²⁰"), read("80 rows")
    (Fraction(26, 3), 6030, -0.15, 1048576, 80)
    >>> read("PWET 3, PT 1.5", "plan"), read("2, 3½", "list")
    ({'PWET': 3, 'PT': 1.5}, [2, Fraction(7, 2)])
    """
    text = re.sub("[\"'“”‘’]", "", typed).strip()
    if kind == "text":
        return text
    if kind == "list":
        return _list(_plain(text), style)
    if kind == "plan":
        return _plan(_plain(text), style) or text
    number = _quantity(_plain(text), style, 1000 if kind == "thousands" else 1)
    return text if number is None else number


def written(value: object) -> str:
    """Write what `read` returned, as a person would and with no comma in a number."""
    if isinstance(value, dict):
        return "; ".join(f"{name} {written(tons)}" for name, tons in value.items())
    if isinstance(value, list):
        return "; ".join(map(written, value))
    text = plain(value).replace(",", "") if isinstance(value, Number) else str(value)
    return re.sub("^-", "−", text)


def _plain(text: str) -> str:
    """Put a power, a fraction or a sign as a plain keyboard would."""
    level = str.maketrans(RAISED, LEVEL)
    text = re.sub(f"[{RAISED}]+", lambda found: f"^{found[0].translate(level)}", text)
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    return unicodedata.normalize("NFKC", text).translate(SIGNS)


def _quantity(text: str, style: Style, unit: int = 1) -> Number | None:
    """Read a number with the words around it: "about 3 million dollars"."""
    text = re.sub(r"(?i)^(minus|negative)\s*", "-", re.sub(LEAD, "", text))
    text = re.split("[=≈]", text)[0]  # as in 26/3 = 8.67
    text = re.sub(r"^(-?),(?=\d)", r"\g<1>0,", text).rstrip(" ;,.")
    if (number := _number(text, style)) is not None:
        return number
    if not (words := re.search(UNIT, text)) or re.search(NO_UNIT, words[0]):
        return None
    first = re.findall(r"\w+", words[0].casefold())[0]
    share = "%" if re.match(r"(?i)\s*per ?cent", words[0]) else ""
    number = _number(text[: words.start()] + share, style)
    if number is None or not (scale := SCALES.get(re.sub("(?<=..)s$", "", first))):
        return number
    return _typed(as_number(number) * scale / unit, isinstance(number, float))


def _number(text: str, style: Style) -> Number | None:
    text = re.sub(
        r"\d+(?:[.,]\d+| \d{3}\b(?!/))+",
        lambda found: _with_point(found[0], style),
        re.sub("[$£€]", "", text).strip(),
    )
    try:
        number = as_number(text)
    except ValueError:
        try:
            sums = re.sub(r"(?<=\d)\s*x\s*(?=\d)", "*", text).replace("^", "**")
            number = _worked_out(ast.parse(sums, mode="eval").body)
        except (ValueError, SyntaxError, ArithmeticError, RecursionError, MemoryError):
            return None
    return _typed(number, "." in text and "/" not in text)


def _with_point(digits: str, style: Style) -> str:
    """Rewrite 1,234.5 or 1.234,5 or 1 234,5 as 1234.5."""
    english = re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?|\d+\.\d+", digits)
    other = re.fullmatch(r"[1-9]\d{0,2}([. ]\d{3})+(,\d+)?|\d+,\d+", digits)
    is_meant = style == "comma" or (style == "either" and "," in digits)
    if other and (not english or (is_meant and not digits.endswith(",000"))):
        return re.sub("[. ]", "", digits).replace(",", ".")
    return re.sub("[, ]", "", digits) if english else digits


def _typed(number: Fraction, is_decimal: bool) -> Number:
    # The checks allow for rounding in a decimal, and take a fraction at its word.
    if number.denominator == 1:
        return int(number)
    return float(number) if is_decimal else number


def _worked_out(node: ast.expr) -> Fraction:
    """Do a sum such as ``3*6/15`` in fractions, or raise ValueError."""
    match node:
        case ast.Constant(int() | float() as value):
            return as_number(value)
        case ast.UnaryOp(op, operand) if type(op) in OPERATORS:
            return as_number(OPERATORS[type(op)](_worked_out(operand)))
        case ast.BinOp(left, op, right):
            a, b = _worked_out(left), _worked_out(right)
            if type(op) in OPERATORS:
                return as_number(OPERATORS[type(op)](a, b))
            if isinstance(op, ast.Pow) and abs(b) <= 100:
                return as_number(a**b)
    raise ValueError("not arithmetic")


def _unbracketed(text: str) -> str:
    return re.sub(r"[][(){}]", "", re.sub(r",?\s+and\s+", ", ", text)).strip(" ,;.")


def _list(text: str, style: Style) -> list[object]:
    # With no semicolon, any comma may part two items, unless it marks the thousands.
    comma = r",\s+|,(?!\d{3}\b)" if style == "point" else r",\s+"
    tried = []
    for gap in r"\s*;\s*" if ";" in text.strip(" ;") else comma, ",", r"\s+":
        items = re.split(gap, _unbracketed(text))
        numbers = [_quantity(item, style) for item in items]
        if items[1:] and None not in numbers:
            return list(numbers)
        tried.append(
            [i if n is None else n for i, n in zip(items, numbers, strict=True)]
        )
    return list(tried[0])


def _plan(text: str, style: Style) -> dict[str, Number] | None:
    """Read ``PWET 3, PT: 1`` or ``3 on PWET and 1 on PT``."""
    text = _unbracketed(text)
    for pair in PAIRS:
        if not re.sub(pair, "", text).strip(" ,;+."):
            plan: dict[str, Number] = {}
            for found in re.finditer(pair, text):
                if (tons := _number(found["amount"], style)) is None:
                    return None
                plan[found["name"]] = plan.get(found["name"], 0) + tons
            return plan
    return None
