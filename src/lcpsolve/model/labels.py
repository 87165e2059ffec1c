"""Labels that disagree are matched by name or refused, and never taken by position.

DataFrames and Series are known by their attributes; pandas is never imported.
"""

import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeGuard

import numpy as np

from lcpsolve.model.errors import InputError

UNNAMED = re.compile(r"^Unnamed: \d+(?:_level_\d+|\.\d+)?$")
"""What `read_csv` calls a column that has no name."""


class Axis(Protocol):
    names: Sequence[Hashable]

    def __iter__(self) -> Iterator[Hashable]: ...
    def __len__(self) -> int: ...
    def get_level_values(self, level: int) -> "Axis": ...


class Frame(Protocol):
    axes: Sequence[Axis]
    shape: tuple[int, int]
    iloc: Any

    def isna(self) -> "Frame": ...


def is_frame(given: object) -> TypeGuard[Frame]:
    return len(getattr(given, "axes", ())) == 2


def folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def is_numbering(axis: Axis) -> bool:
    """Whether the labels are the 0, 1, 2 that pandas gives when it is given none."""
    return axis.names[0] is None and all(
        not isinstance(label, str) and label == k for k, label in enumerate(axis)
    )


def positions(wanted: Iterable[Hashable], given: Iterable[Hashable]) -> list[int] | None:
    """Where each wanted label stands among the given ones, if both have the same labels."""
    own, others = list(map(str, wanted)), list(map(str, given))
    for names, labels in ((own, others), (list(map(folded, own)), list(map(folded, others)))):
        if names == labels:
            return list(range(len(names)))
        place = {label: index for index, label in enumerate(labels)}
        if len(place) == len(labels) and sorted(names) == sorted(place):
            return [place[name] for name in names]
    return None


def _axis_of(given: object, axis: int = 0) -> Axis | None:
    axes: Sequence[Axis] = getattr(given, "axes", ())
    return axes[axis] if axis < len(axes) else None


def _matched(name: str, given: Any, axis: int, *wanted: Axis | None) -> Any:
    """`given` with one axis in the order of the first of the `wanted` that has its labels."""
    own = _axis_of(given, axis)
    known = [each for each in wanted if each is not None]
    if own is None or not (known := [each for each in known if len(each) == len(own)]):
        return given
    # pandas' own numbering yields to any real labels.
    for labels in sorted(known, key=is_numbering):
        if (order := positions(labels, own)) is not None:
            return given.take(order, axis=axis)
    real = [each for each in known if not is_numbering(each)]
    if is_numbering(own) or not real:
        return given
    odd, expected = next(pair for pair in zip(own, real[0], strict=True) if pair[0] != pair[1])
    raise InputError(
        f"{name} has the label {odd!r} where {expected!r} is expected; give it the same labels, "
        f"or pass {name}.to_numpy() to go by position"
    )


def _vector_matched(name: str, given: Any, *wanted: Axis | None) -> Any:
    """The same for a Series, or a DataFrame of one row or one column."""
    if not hasattr(given, "axes"):
        return given
    return _matched(name, given, int(is_frame(given) and given.shape[0] == 1), *wanted)


def payoffs_matched(B: Any, A: object) -> Any:
    """B with A's strategies in A's order, even if it has the column player's as its rows."""
    if not (is_frame(A) and is_frame(B)):
        return B
    rows, columns = A.axes
    straight = positions(rows, B.axes[0]) and positions(columns, B.axes[1])
    named = not (is_numbering(rows) and is_numbering(columns))
    turned: Any = B
    if named and not straight and positions(rows, B.axes[1]) and positions(columns, B.axes[0]):
        turned = turned.T
    return _matched("B", _matched("B", turned, 0, rows), 1, columns)


def lcp_matched(M: Any, q: Any, lower: Any, upper: Any, covering: Any) -> tuple[Any, ...]:
    """All in the order of M's columns, or if M has no labels, in that of q."""
    rows, columns = (M.axes if is_frame(M) else [_axis_of(q)] * 2)[:2]
    if is_frame(M) and (order := positions(M.axes[1], M.axes[0])):
        # Each row goes with the variable of its own name.
        q, covering = (
            _in_order(_vector_matched(name, vector, rows), order)
            for name, vector in (("q", q), ("covering", covering))
        )
        M, rows = M.iloc[order], columns
    return (
        M,
        _vector_matched("q", q, rows, columns),
        _vector_matched("lower", lower, columns, rows),
        _vector_matched("upper", upper, columns, rows),
        _vector_matched("covering", covering, rows, columns),
    )


def _in_order(vector: Any, order: list[int]) -> Any:
    """A vector follows the rows of M when those move."""
    if order == sorted(order):
        return vector
    entries = np.array(vector, dtype=object).reshape(-1)
    return entries[order] if len(entries) == len(order) else vector


def lp_matched(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any) -> tuple[Any, ...]:
    """All in the order of c, or if c has no labels, in that of the first matrix that has."""
    axes = [_axis_of(c, int(is_frame(c) and c.shape[0] == 1))]
    axes += [A.axes[1] for A in (A_ub, A_eq) if is_frame(A)]
    known = [axis for axis in axes if axis is not None]
    variables = min(known, key=is_numbering, default=None)
    return (
        _vector_matched("c", c, variables),
        _matched("A_ub", A_ub, 1, variables),
        _vector_matched("b_ub", b_ub, _axis_of(A_ub)),
        _matched("A_eq", A_eq, 1, variables),
        _vector_matched("b_eq", b_eq, _axis_of(A_eq)),
        _matched("bounds", bounds, 0, variables),
    )
