"""Equilibria that have a strategy in common share its array, so its text can be shared too."""

from collections.abc import Callable
from typing import TypeVar

Given = TypeVar("Given")
Made = TypeVar("Made")


def once_each(make: Callable[[Given], Made]) -> Callable[[Given], Made]:
    """`make`, remembered by the identity of its argument, which need not be hashable."""
    # Holding the argument keeps its id from being used again.
    known: dict[int, tuple[Given, Made]] = {}

    def remembered(given: Given) -> Made:
        if (entry := known.get(id(given))) is None:
            entry = known[id(given)] = given, make(given)
        return entry[1]

    return remembered
