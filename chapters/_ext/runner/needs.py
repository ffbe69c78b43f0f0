"""Choose the earlier statements that some code depends on.

The rest of a chapter draws figures and solves in floats, which would cost a reader tens
of megabytes, or runs an experiment, which would cost a minute.
"""

import ast
import hashlib
from collections import defaultdict
from collections.abc import Iterable

from runner.effects import Effects, Page


class Needs:
    """The statements of a page, each with the earlier ones that it depends on."""

    def __init__(self, code: Iterable[ast.stmt] = ()) -> None:
        self.effects: list[Effects] = []
        self.direct: list[set[int]] = []
        self.missing: list[set[str]] = []  # names that it reads, and nothing assigns
        self.digests: list[str] = []  # of its code, and of all that it depends on
        self._page, self._always = Page(), set[int]()
        # The statements that made a name or an object what it now is.
        self._makers: defaultdict[object, set[int]] = defaultdict(set)
        for statement in code:
            self.add(statement)

    def add(self, statement: ast.stmt) -> None:
        n, makers = len(self.effects), self._makers
        found = self._page.follow(statement)
        direct = self._always.union(*(makers[x] for x in (*found.reads, *found.uses)))
        direct = set(range(n)) if found.reads_any else direct
        self.effects.append(found)
        self.direct.append(direct)
        self.missing.append({name for name in found.reads if not makers[name]})
        earlier = (self.digests[m] for m in sorted(direct))
        self.digests.append(digest(ast.dump(statement), *earlier))
        for name in found.replaces:
            makers[name].clear()
        for made in *found.assigns, *found.changes:
            makers[made].add(n)
        if found.affects_all:
            self._always.add(n)

    def of(self, wanted: Iterable[int]) -> list[int]:
        """Return, in order, the wanted statements and all that they depend on."""
        found, waiting = set(), list(wanted)
        while waiting:
            if (n := waiting.pop()) not in found:
                found.add(n)
                waiting += self.direct[n]
        return sorted(found)


def digest(*texts: str) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:20]
