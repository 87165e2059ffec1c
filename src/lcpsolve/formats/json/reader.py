"""Reads problems in our JSON."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from lcpsolve.formats.arrays.coordinates import from_coordinates
from lcpsolve.formats.arrays.fields import (
    FIELDS,
    NAME_FIELDS,
    kind_of,
    kinds_of,
    problem_from_fields,
)
from lcpsolve.formats.json.syntax import Json, json_kind, json_object
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.limits import MAX_NESTING
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.numerals import Numerals, whole_number
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import Problem, StrategicGame, as_bimatrix
from lcpsolve.model.sparse import SparseMatrix
from lcpsolve.model.tree import GameTree

_MATRICES = ("A", "B", "M", "A_ub", "A_eq")
_BOUNDS = ("lower", "upper", "bounds")
_NAMES_BY_PLAYER = ("strategies", "types", "actions")
_NEVER_NULL = ("a", "m", "q", "c", "lower", "payoffs")


def read_json(content: str, hints: Hints) -> Problem:
    given = json_object(content)
    title, note = (_text(key, given.pop(key, None)) for key in ("title", "note"))
    if "status" in given and "pivots" in given:
        raise InputError("this is a stored result, not a problem; name the problem's file")
    numerals = Numerals(hints.mark)
    if "payoffs" in given and not kinds_of(given):
        fields = _fields(given, ("payoffs", "strategies", "players"), numerals)
        return as_bimatrix(StrategicGame(**fields, title=title or note, exact=True, source="JSON"))
    if "prior" in given:
        return _bayesian(given, title or note, numerals)
    kind = kind_of(given, hints.kind)
    return problem_from_fields(kind, _fields(given, FIELDS[kind], numerals), title or note, "JSON")


def _bayesian(given: dict[str, Json], title: str, numerals: Numerals) -> GameTree:
    from lcpsolve.model.bayesian import bayesian_game  # A small game should not wait for it.

    tables: dict[str, Any] = {}
    for name in "A", "B", "prior":
        if (value := given.pop(name.lower(), None)) is None:
            raise InputError(f"a Bayesian game needs A, B and prior, but {name} is missing")
        tables[name] = _array(name, value, numerals, axes=4)
    names = _fields(given, (*tables, "types", "actions", "players"), numerals)
    tree = bayesian_game(**tables, **names, title=title)
    return replace(tree, source=", ".join(filter(None, ["JSON, a Bayesian game", tree.source])))


def _fields(given: dict[str, Json], names: Sequence[str], numerals: Numerals) -> dict[str, Any]:
    spelling = {name.lower(): name for name in names}
    fields = {}
    for key, value in given.items():
        if key not in spelling:
            known = ", ".join([*names, "title", "note"])
            raise InputError(f"the key {quoted(key)} is not known; the keys here are {known}")
        if value is not None or key in _NEVER_NULL:
            fields[spelling[key]] = _field(spelling[key], value, numerals)
    return fields


def _field(name: str, value: Json, numerals: Numerals) -> object:
    if name in NAME_FIELDS:
        return _names(name, value)
    if name in _NAMES_BY_PLAYER:
        if not isinstance(value, list):
            raise InputError(f"{name} must be a list for each player, not {json_kind(value)}")
        return [_names(f"{name}[{i}]", own) for i, own in enumerate(value)]
    if name == "maximize":
        if not isinstance(value, bool):
            raise InputError(f"maximize must be true or false, not {json_kind(value)}")
        return value
    if name in _MATRICES and isinstance(value, dict):
        return _sparse(name, value, numerals)
    if name == "M" and value == []:
        return np.zeros((0, 0), dtype=np.int64)
    return _array(name, value, numerals, MAX_NESTING if name == "payoffs" else 2)


def _names(name: str, value: Json) -> list[str]:
    if not isinstance(value, list):
        raise InputError(f"{name} must be a list of names, not {json_kind(value)}")
    return [_text(f"{name}[{i}]", entry) for i, entry in enumerate(value)]


def _text(name: str, value: Json) -> str:
    if not isinstance(value, str | None):
        raise InputError(f"{name} must be text in quotes, not {json_kind(value)}")
    return value or ""


def _flattened(name: str, value: Json, axes: int) -> tuple[list[Json], tuple[int, ...]]:
    """The entries of a number or of nested lists, and its shape."""
    entries, shape = [value], tuple[int, ...]()
    while entries and isinstance(first := entries[0], list) and len(shape) < axes:
        rows, entries, length = entries, [], len(first)
        for i, row in enumerate(rows):
            if not isinstance(row, list) or len(row) != length:
                found = (
                    f"has length {len(row)}" if isinstance(row, list) else f"is {json_kind(row)}"
                )
                raise InputError(
                    f"row {_place(name, i, shape)} {found}, but row {_place(name, 0, shape)} has "
                    f"length {length}; give every row the same number of entries"
                )
            entries += row
        shape += (length,)
    return entries, shape


def _place(name: str, index: int, shape: tuple[int, ...]) -> str:
    return name + "".join(f"[{i}]" for i in np.unravel_index(index, shape))


def _array(name: str, value: Json, numerals: Numerals, axes: int = 2) -> Array:
    entries, shape = _flattened(name, value, axes)

    def error_at(index: int, cause: str) -> InputError:
        return InputError(f"{_place(name, index, shape)}: {cause}")

    absent = [i for i, entry in enumerate(entries) if entry is None] if name in _BOUNDS else []
    for index in absent:
        entries[index] = "0"
    if set(map(type, entries)) - {str}:
        index = next(i for i, entry in enumerate(entries) if not isinstance(entry, str))
        raise error_at(index, f"expected a number but found {json_kind(entries[index])}")
    parse = numerals.bounds if name in _BOUNDS else numerals.array
    numbers = parse(cast(list[str], entries), error_at)
    if absent:
        numbers[absent] = None
    return numbers.reshape(shape)


def _sparse(name: str, value: dict[str, Json], numerals: Numerals) -> SparseMatrix:
    shape = value.get("shape")
    sizes = [whole_number(str(size)) for size in shape] if isinstance(shape, list) else []
    entries = _array(f"{name}.entries", value.get("entries", []), numerals)
    triples = entries.shape == (0,) or entries.shape[1:] == (3,)
    match sizes:
        case [int(m), int(n)] if triples and value.keys() == {"shape", "entries"}:
            rows, columns, values = entries.reshape(-1, 3).T
            return from_coordinates(
                (m, n),
                rows,
                columns,
                values.copy(),
                lambda index, cause: InputError(f"{name}.entries[{index}]: {cause}"),
            )
    raise InputError(
        f'{name} must be a list of rows, or {{"shape": [m, n], "entries": [[row, column, value], '
        "...]} with indices from 0"
    )
