"""Write out a call of a student's function, so that it can be pasted and run."""

from collections.abc import Sequence
from fractions import Fraction
from textwrap import indent
from typing import Any

from genmcf import examples
from genmcf.examples import Data
from genmcf.problem import Problem

IMPORTS = {
    "Fraction(": "from fractions import Fraction",
    "examples.": "from genmcf import examples",
    "Problem.": "from genmcf import Problem",
}


def source(value: Any) -> str:
    """Return an expression for `value`, in full and with its types."""
    if isinstance(value, Data):
        if value == examples.river_data():
            return "examples.river_data()"
        for seed in range(100):
            if value == examples.random_data(seed):
                return f"examples.random_data({seed})"
        fields = (f"{name}={source(part)}" for name, part in value._asdict().items())
        return f"examples.Data({', '.join(fields)})"
    if isinstance(value, Problem):
        return f"Problem.from_dict({source(value.to_dict())})"
    if isinstance(value, Fraction) and value.denominator == 1:
        return f"Fraction({value})"
    if isinstance(value, dict):
        pairs = (f"{source(key)}: {source(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, set) and value:  # a copy may hold them in another order
        return f"{{{', '.join(sorted(map(source, value)))}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(source, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(source, value))}{',' * (len(value) == 1)})"
    return f"float('{value}')" if repr(value) in ("inf", "-inf") else repr(value)


def how_to_replay(function: Any, arguments: Sequence[Any]) -> str:
    """Return the end of a message: the call, and the imports that it needs."""
    name = getattr(function, "__name__", "")
    name = name if name.isidentifier() else "your_function"
    call = f"{name}({', '.join(map(source, arguments))})"
    lines = [line for sign, line in IMPORTS.items() if sign in call]
    return "\n\nTo try it yourself:\n\n" + indent(
        "\n".join([*lines, f"print({call})"]), "    "
    )
