"""A program written against a release, or a chapter saved from one, keeps working."""

import inspect
import json
import pkgutil
from collections import Counter

import pytest
from interface import (
    RECORD,
    arguments,
    breaks,
    commands,
    exercises,
    homework_keys,
    members,
    required,
)

RELEASED = json.loads(RECORD.read_text(encoding="utf-8"))


def released(start):
    return {name: then for name, then in RELEASED.items() if name.startswith(start)}


@pytest.mark.parametrize("name", released("genmcf."))
def test_a_released_name_takes_the_same_calls(name):
    parent, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(parent)
    if RELEASED[name] is not None:
        assert not breaks(RELEASED[name], arguments(pkgutil.resolve_name(name)))
    elif inspect.isclass(owner):
        assert last in members(owner)
    else:
        assert pkgutil.resolve_name(name) is not None


@pytest.mark.parametrize(("start", "find"), [("$ ", commands), ("check ", exercises)])
def test_commands_and_checks_take_all_that_they_took(start, find):
    now = find()
    for name, choices in released(start).items():
        assert set(choices) <= set(now[name]), name


def test_no_command_needs_more_than_it_did():
    now = required()
    for name, needed in released("needed by ").items():
        assert not Counter(now[name]) - Counter(needed), name


def test_a_homework_that_was_handed_out_keeps_its_key():
    then, now = released("key "), homework_keys()
    assert {name: now[name] for name in then} == then


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a, b=1, *, c=2, d=3: None, None),
        (lambda a, *, c=2: None, "b is gone"),
        (lambda a, d=3, b=1, *, c=2: None, "b has moved"),
        (lambda a, b=1, *, c=3: None, "c has another default"),
        (lambda a, b=1, *, c=2, d: None, "d is new and required"),
    ],
)
def test_each_kind_of_break_is_seen(changed, fault):
    old = arguments(lambda a, b=1, *, c=2: None)
    assert breaks(old, arguments(changed)) == ([fault] if fault else [])
