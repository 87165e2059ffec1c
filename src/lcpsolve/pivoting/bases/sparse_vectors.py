"""Vectors that know where they may be nonzero, and the rows or columns that are added to them."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray
from lcpsolve.pivoting.jit.marks import inlined, state
from lcpsolve.pivoting.tolerances import NEGLIGIBLE_IN_SOLVE

# A word of marks has 32 bits, so that no shift reaches its sign.
_SHIFT, _LAST_BIT = 5, 31


@state
class SparseVector(NamedTuple):
    """`marks` has a bit for each place that may be nonzero, so a pass skips 32 zeros at a time.

    A triangular solve only marks places ahead of itself, and so meets them in order with no search.
    """

    values: FloatArray
    marks: IntArray


@state
class Lines(NamedTuple):
    """Rows or columns. Line k has `entries[p]` at `places[p]`, from `starts[k]` to the next."""

    starts: IntArray
    places: IntArray
    entries: FloatArray


def zero_vector(length: int) -> SparseVector:
    return SparseVector(np.zeros(length), np.zeros((length >> _SHIFT) + 1, np.int64))


@inlined
def add_at(vector: SparseVector, place: int | np.int64, value: float) -> None:
    vector.values[np.uint64(place)] += value
    vector.marks[np.uint64(place >> _SHIFT)] |= 1 << (place & _LAST_BIT)


def lowest_bit(word: int) -> int:
    return int(word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    return int(word).bit_length() - 1


def next_place(vector: SparseVector, start: int) -> int:
    """The first marked place from `start` on, or -1."""
    marks, word = vector.marks, start >> _SHIFT
    bits = marks[np.uint64(word)] & -(1 << (start & _LAST_BIT))
    while bits == 0:
        word += 1
        if word == len(marks):
            return -1
        bits = marks[np.uint64(word)]
    return (word << _SHIFT) + lowest_bit(bits)


def previous_place(vector: SparseVector, end: int) -> int:
    """The last marked place before `end`, or -1."""
    marks, word = vector.marks, end >> _SHIFT
    bits = marks[np.uint64(word)] & ((1 << (end & _LAST_BIT)) - 1)
    while bits == 0:
        word -= 1
        if word < 0:
            return -1
        bits = marks[np.uint64(word)]
    return (word << _SHIFT) + highest_bit(bits)


def clear(vector: SparseVector) -> None:
    values, marks = vector.values, vector.marks
    for word in range(len(marks)):
        while marks[word]:
            values[np.uint64((word << _SHIFT) + lowest_bit(marks[word]))] = 0
            marks[word] &= marks[word] - 1


def subtract_line(target: SparseVector, multiple: float, lines: Lines, k: int) -> None:
    places, entries = lines.places, lines.entries
    for p in range(lines.starts[np.uint64(k)], lines.starts[np.uint64(k + 1)]):
        add_at(target, np.int64(places[p]), -multiple * entries[p])


@inlined
def dot_line(vector: SparseVector, lines: Lines, k: int) -> float:
    total = 0.0
    for p in range(lines.starts[np.uint64(k)], lines.starts[np.uint64(k + 1)]):
        total += lines.entries[p] * vector.values[lines.places[p]]
    return total


def store_line(vector: SparseVector, left_out: int, lines: Lines, k: int) -> float:
    """Returns the largest magnitude in the new line."""
    end, place, largest = np.int64(lines.starts[k]), next_place(vector, 0), 0.0
    while place >= 0:
        if abs(vector.values[place]) > NEGLIGIBLE_IN_SOLVE and place != left_out:
            lines.places[end], lines.entries[end] = place, vector.values[place]
            end, largest = end + 1, max(largest, abs(vector.values[place]))
        place = next_place(vector, place + 1)
    lines.starts[k + 1] = end
    return largest


@inlined
def has_room(lines: Lines, k: int, length: int) -> bool:
    return k + 1 < len(lines.starts) and int(lines.starts[k]) + length <= len(lines.entries)
