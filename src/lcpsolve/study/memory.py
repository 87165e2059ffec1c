"""The bytes that live objects hold, that some work allocates, and that the machine has free."""

import math
import os
import sys
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from flint import fmpq, fmpz

from lcpsolve.pivoting.system import System

Outcome = TypeVar("Outcome")

# FLINT keeps an integer in one word up to this length, and beyond it in memory of its own.
_WORD_BITS = 62
_GMP_HEADER = 16
# An array of more exact numbers than this is measured by a sample of them.
_SAMPLE = 10_000
# A container's limit and use, in the second and in the first version of control groups.
_CONTROL_GROUPS = (
    ("memory.max", "memory.current"),
    ("memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes"),
)


class Size(NamedTuple):
    """`native` is the part of `total` that FLINT holds, which Python's tracing cannot see."""

    total: int
    native: int


def size_of(holder: object, borrowed: Iterable[object] = ()) -> Size:
    """Of the arrays and numbers that `holder` keeps, without the `borrowed` or the problem."""
    python = native = 0.0
    for each, copies in _contents(holder, borrowed):
        python += copies * _python_bytes(each)
        native += copies * _native_bytes(each)
    return Size(round(python + native), round(native))


def _contents(holder: object, borrowed: Iterable[object]) -> Iterator[tuple[object, float]]:
    """Each object, with the number of those that it stands for."""
    waiting, seen = [(holder, 1.0)], set(map(id, borrowed))
    while waiting:
        item, copies = waiting.pop()
        if id(item) in seen or _is_problem_data(item):
            continue
        seen.add(id(item))
        yield item, copies
        if isinstance(item, np.ndarray) and item.dtype == object and item.size > _SAMPLE:
            places = np.random.default_rng(0).choice(item.size, _SAMPLE, replace=False)
            item, copies = item.flat[places], copies * item.size / _SAMPLE
        waiting.extend((part, copies) for part in _parts(item))


def _is_problem_data(item: object) -> bool:
    """The dense basis reads the caller's matrix through a view that cannot be written."""
    return isinstance(item, System) or (isinstance(item, np.ndarray) and not item.flags.writeable)


def _parts(item: object) -> Iterable[object]:
    if isinstance(item, np.ndarray):
        return list(item.flat) if item.dtype == object else ()
    if isinstance(item, dict):
        return item.values()
    if isinstance(item, list | tuple | set):
        return item
    return () if callable(item) else getattr(item, "__dict__", {}).values()


def _python_bytes(item: object) -> int:
    if isinstance(item, np.ndarray):
        return item.nbytes
    return sys.getsizeof(item) if isinstance(item, list | set | int | float | fmpq | fmpz) else 0


def _native_bytes(item: object) -> int:
    if not isinstance(item, fmpq | fmpz):
        return 0
    lengths = item.numerator.bit_length(), item.denominator.bit_length()
    return sum(_GMP_HEADER + 8 * -(-bits // 64) for bits in lengths if bits > _WORD_BITS)


def entry_bytes(exact: bool) -> int:
    """The least that one entry of a matrix takes."""
    return 8 + sys.getsizeof(fmpq(0)) * exact


def traced_peak(work: Callable[[], Outcome]) -> tuple[Outcome, int]:
    """What the work returns, and the most that it had allocated at one time."""
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        return work(), tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()


def free_bytes() -> float:
    """The least of what the machine and the container will still give; infinite if unknown."""
    bounds = [math.inf]
    with suppress(AttributeError, OSError, ValueError):
        bounds.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError, ValueError):
        words = Path("/proc/meminfo").read_text().split()
        bounds.append(1024 * int(words[words.index("MemAvailable:") + 1]))
    for names in _CONTROL_GROUPS:
        with suppress(OSError, ValueError):
            limit, used = (int(Path("/sys/fs/cgroup", name).read_text()) for name in names)
            bounds.append(limit - used)
    return min(bound for bound in bounds if bound >= 0)
