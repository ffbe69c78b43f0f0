"""Find nodes that are probably misspellings of others.

Naming a node makes it exist, so a slip in a table would otherwise cut an arc off, or
lift a node's capacity, without a word.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from genmcf.problem import Problem

MOST_NOTES = 5

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_WORD = re.compile(r"[A-Z]{2,}(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
# What tells Store C from Store D, Bay II from Bay III, or one airport from another.
_LABEL = re.compile(r".{1,2}|[A-Z]{3}|[IVX]+")
# Accents, and the gaps within a name, but not those that part one number from another.
_SLIGHT = re.compile(
    r"[\u0300-\u036f]|(?<=[^\W\d])[ .]+|(?<=[^\W\d]{2})[_-](?=\d)"
    r"|[ ._-]{1,9}(?=[^\W\d])"
)


def normalize_text(text: str) -> str:
    """Remove the differences that nobody can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


class Suspect(NamedTuple):
    """A `node`, another that it resembles, and whether to refuse it or only warn."""

    node: str
    twin: str | None
    refused: bool


def suspects(problem: Problem) -> Iterator[Suspect]:
    """Yield doubtful nodes, each once.

    A saved table marks these as meant. So that one saved by an earlier release still
    opens, a new kind of suspect may be warned of, but never refused.
    """
    found = list(_dangling_nodes(problem))
    yield from found
    told = {name for suspect in found if suspect.twin for name in suspect[:2]}
    first: dict[str, str] = {}
    for node in problem.node_names:
        twin = first.setdefault(_fuzzy_key(node), node)
        if twin != node and not {node, twin} <= told:
            yield Suspect(node, twin, refused=False)


def _dangling_nodes(problem: Problem) -> Iterator[Suspect]:
    """Yield listed nodes that nothing touches, and dead ends that resemble a node."""
    ends = Counter(end for arc in problem.arcs for end in (arc.tail, arc.head))
    served = {end for item in problem.goods for end in item.sources + item.sinks}
    unused = [n for n in problem.nodes if n not in ends and n not in served]
    named = served | problem.nodes.keys()
    ways = [way for arc in problem.arcs for way in arc.directions]
    left, entered = {tail for tail, _ in ways}, {head for _, head in ways}
    dead = [
        n
        for n in ends
        if n not in named and (ends[n] == 1 or (n in left) != (n in entered))
    ]
    if not unused and not dead:
        return
    lonely = {*unused, *(node for node in dead if ends[node] == 1)}
    same = {_core(node): node for node in problem.node_names if node not in lonely}
    near = defaultdict(list)
    for node in dict.fromkeys([*same.values(), *dead]):
        for form in _deletions(node):
            near[form].append(node)
    told = set()
    for node in *unused, *dead:
        equal = same.get(_core(node)) if node in lonely else None
        alike = (
            other
            for form in _deletions(node)
            for other in near.get(form, ())[:30]
            # Two dead ends are one node cut in half only if one leads in and one out.
            if other not in lonely or (other in left) != (node in left)
            if other != node and other not in told and _one_edit_apart(node, other)
        )
        twin = equal or next(alike, None)
        if node in problem.nodes:
            limited = problem.nodes[node].capacity is not None
            yield Suspect(node, twin, limited or bool(twin and twin not in lonely))
        elif twin:  # real networks have dead ends
            told.add(node)
            yield Suspect(node, twin, refused=bool(equal) and len(node) > 1)


def _core(name: str) -> str:
    """Return a name without case, spaces, leading zeros or a final full stop."""
    word = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    word = re.sub(r"(?<!\d) | (?!\d)", "", word).rstrip(".")  # "1 12" is not "11 2"
    return word.lstrip("0") if word.isdigit() else word


def _fuzzy_key(name: str) -> str:
    """Return what St. Albans shares with st albans, Zürich with Zurich, 07 with 7."""
    word = unicodedata.normalize("NFKD", normalize_text(name)).casefold()
    return word.lstrip("0") if word.isdigit() else _SLIGHT.sub("", word)


def _deletions(name: str) -> list[str]:
    """Return a name less each letter of its words. Names one slip apart share one."""
    if not 3 <= len(name) <= 60:
        return []
    words = (word for word in _WORD.finditer(name) if not _LABEL.fullmatch(word[0]))
    less = (name[:i] + name[i + 1 :] for word in words for i in range(*word.span()))
    return [_bare(form) for form in (name, *less)]


def _bare(name: str) -> str:
    return name.casefold().replace(" ", "").replace("-", "").replace("_", "")


def _one_edit_apart(one: str, other: str) -> bool:
    """Whether a letter was added, dropped, changed or swapped with the next."""
    one, other = _bare(one), _bare(other)
    pairs = enumerate(zip_longest(one, other))
    start = next((i for i, (x, y) in pairs if x != y), len(one))
    a, b = one[start:], other[start:]
    if a == b:
        return not any(map(str.isdigit, one))
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]
