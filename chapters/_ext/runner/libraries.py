"""What a call of a library's function or method is taken to do, judged by its name.

A method is taken to change its owner unless it is listed here, and a function its
arguments unless its package is. So a name that is missing costs only time.
"""

import re
from fractions import Fraction
from types import MappingProxyType


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Their functions keep no state, and leave their arguments alone, but for CHANGERS.
PURE = _names(
    "bisect builtins collections contextlib copy dataclasses fractions functools "
    "genmcf heapq highspy itertools json math networkx numpy openpyxl operator "
    "pathlib pprint re scipy statistics string textwrap"
)
# They copy what they keep of their arguments.
COPYING = _names("genmcf highspy networkx")
# Methods that leave their owner alone: those of immutable types, and a few more.
_QUERIES = frozenset(
    name
    for kind in (str, tuple, frozenset, float, Fraction, MappingProxyType)
    for name in dir(kind)
) | _names(
    "_asdict _replace all any at edges elements max mean min most_common nodes "
    "problem round sum to_dict tolist total validate"
)
# What they return is new, and no part of their owner.
COPIERS = _names("_asdict _replace copy keys to_dict tolist values")
# What they return is a number or text, and so cannot be changed.
NUMBERS = _names(
    "Fraction abs all any bool count float format index int isinstance join len print "
    "randint range repr round str uniform"
)
# They make a collection of their arguments' items, or of groups of those.
COLLECTORS = _names("deque filter frozenset iter list reversed sample set sorted tuple")
GROUPERS = _names("combinations enumerate pairwise permutations product zip")
# They put one argument inside their owner, or inside another.
STORERS = _names(
    "add append appendleft extend heappush heappushpop heapreplace insert insort put "
    "setattr setdefault update"
)
CHANGERS = STORERS | _names(
    "clear delattr discard heapify heappop pop popitem remove reverse shuffle sort"
)
# What they return may be one of their arguments, or a part of one.
PICKERS = _names("choice get heappop max min next pop popleft setdefault")
# Keywords for something that is written to.
TARGETS = _names("ax file out")
# They can read or assign any name.
DYNAMIC = _names("__import__ eval exec globals locals vars")

READS_FILES = re.compile(r"open|load.*|read.*|exists|is_?(file|dir)|r?glob|\w+dir|main")
WRITES_FILES = re.compile(
    r"save.*|export|write.*|dump|to_csv|close|chdir|mk.*|makedirs|unlink|rename|main"
)
_ITERATOR = re.compile(
    r"(itertools|csv)\..*|networkx\.(.*_(paths|cycles|sort|components|edges))|re\.finditer"
    r"|networkx\.all_pairs.*|\.(neighbors|predecessors|successors|adjacency)"
    r"|builtins\.(enumerate|filter|iter|map|open|reversed|zip)"
)
_VIEW = re.compile(
    r"numpy\.(as.*array|ravel|reshape|squeeze|transpose)|networkx\..*(subgraph|_view)"
    r"|builtins\.vars"
)
_SETTING = re.compile(
    r"(sys|warnings|numpy|matplotlib|decimal|locale)\.(.*\.)?"
    r"(set(?!diff|xor|p$).*|use|rc|.*filter.*|getcontext)"
)


def is_query(method: str) -> bool:
    return method in _QUERIES or bool(re.match(r"get[A-Z_]|is_|has_", method))


def gives_iterator(function: str) -> bool:
    return bool(_ITERATOR.fullmatch(function))


def gives_view(function: str) -> bool:
    return bool(_VIEW.fullmatch(function))


def changes_graph(function: str) -> bool:
    return bool(re.match(r"networkx\.(set|add|remove)_", function))


def changes_library(function: str) -> bool:
    """Whether a call such as ``sys.path.append(...)`` outlasts the run that made it."""
    package, *inside, name = function.split(".")
    # In numpy.ma.append and the like, the owner is a module.
    is_method = bool(inside) and package not in ("numpy", "scipy")
    return bool(_SETTING.fullmatch(function)) or (is_method and name in CHANGERS)


def has_state(function: str) -> bool:
    """Whether one call may affect the next, as with ``random.random()``."""
    package, *inside, name = function.split(".")
    makes_object = name[0].isupper() or name == "default_rng"
    return (package not in PURE or "random" in inside) and not makes_object
