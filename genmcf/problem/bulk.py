"""Make very many small objects quickly, or not until they are needed."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar, cast

_Value = TypeVar("_Value")


@contextmanager
def in_bulk() -> Iterator[None]:
    """Pause the search for reference cycles, in a block or a function that makes none.

    Python would otherwise go through all the arcs or chains again and again as they
    pile up, which takes about as long as making them.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class _Deferred(partial[Any]):
    """What will make a field's value."""


def later(make: Callable[..., _Value], *arguments: Any) -> _Value:
    """Stand in for ``make(*arguments)``, as the value of a :func:`lazy_field`."""
    return cast(_Value, _Deferred(make, *arguments))


def lazy_field() -> Any:
    """Return a field of a dataclass, which makes a :func:`later` value when first read.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Squares:
    ...     values: list[int] = lazy_field()
    >>> squares = Squares(later(lambda n: print("made") or [n * n], 3))
    >>> squares.values
    made
    [9]
    >>> squares
    Squares(values=[9])
    """
    return _Lazy()


class _Lazy:
    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, record: object, owner: type) -> Any:
        if record is None:  # which tells a dataclass that the field has no default
            raise AttributeError(self.name)
        if isinstance(value := vars(record)[self.name], _Deferred):
            with in_bulk():
                value = vars(record)[self.name] = value()
        return value

    def __set__(self, record: object, value: object) -> None:
        vars(record)[self.name] = value
