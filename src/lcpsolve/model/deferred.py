"""Parts of a result that take long to work out, and so wait until they are read, or are shared."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import cached_property
from typing import TypeVar

Held = TypeVar("Held")
Made = TypeVar("Made")


class Deferred:
    """`work` gives the values of one or more fields, by name."""

    def __init__(self, work: Callable[[], Mapping[str, object]]) -> None:
        self._work = work

    @cached_property
    def fields(self) -> Mapping[str, object]:
        return self._work()


class MayBeDeferred:
    """A field that is `None` by default, and may be given as a `Deferred`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: object, owner: type) -> object:
        value = None if result is None else vars(result).get(self._name)
        return value.fields[self._name] if isinstance(value, Deferred) else value

    def __set__(self, result: object, value: object) -> None:
        vars(result)[self._name] = value


def with_fields(result: Held, **fields: object) -> Held:
    """Like `dataclasses.replace`, which would read every field."""
    vars(changed := copy(result)).update(fields)
    return changed


def once_each(make: Callable[[Held], Made]) -> Callable[[Held], Made]:
    """`make`, remembered by the identity of its argument, since equilibria share arrays."""
    # Holding the argument keeps its id from being used again.
    known: dict[int, tuple[Held, Made]] = {}

    def remembered(given: Held) -> Made:
        if (entry := known.get(id(given))) is None:
            entry = known[id(given)] = given, make(given)
        return entry[1]

    return remembered
