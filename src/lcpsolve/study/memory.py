"""The bytes that live objects hold, big integers included."""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpq, fmpz

# FLINT keeps an integer in one word up to this length, and beyond it in memory of its own.
_WORD_BITS = 62
_GMP_HEADER = 16
_LU_ENTRY = 12


def held_bytes(holder: object, shared: object = None) -> int:
    """The arrays and numbers that `holder` keeps, leaving out `shared`, which it was only lent."""
    return sum(_python_bytes(each) + _native_bytes(each) for each in _contents(holder, shared))


def native_bytes(holder: object) -> int:
    """The part that C libraries hold, which Python's own memory tracing cannot see."""
    return sum(map(_native_bytes, _contents(holder, None)))


def _contents(holder: object, shared: object) -> Iterator[object]:
    waiting, seen = [holder], {id(shared)}
    while waiting:
        if id(item := waiting.pop()) in seen:
            continue
        seen.add(id(item))
        yield item
        waiting.extend(_parts(item))


def _parts(item: Any) -> Any:
    if isinstance(item, np.ndarray):
        return item.ravel().tolist() if item.dtype == object else ()
    if isinstance(item, dict):
        return item.values()
    if isinstance(item, list | tuple | set):
        return item
    return () if callable(item) else getattr(item, "__dict__", {}).values()


def _python_bytes(item: object) -> int:
    if isinstance(item, np.ndarray):
        return item.nbytes
    return sys.getsizeof(item) if isinstance(item, list | set | int | float | fmpq | fmpz) else 0


def _native_bytes(item: Any) -> int:
    if type(item).__name__ == "SuperLU":
        return int(item.nnz) * _LU_ENTRY
    if not isinstance(item, fmpq | fmpz):
        return 0
    lengths = item.numerator.bit_length(), item.denominator.bit_length()
    return sum(_GMP_HEADER + 8 * -(-bits // 64) for bits in lengths if bits > _WORD_BITS)
