"""`--skip`: the rows and columns that are not payoffs, such as totals, ranks and probabilities."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from lcpsolve.formats.tables.choices.lcps import GAME, LCP_KIND
from lcpsolve.formats.tables.choices.summaries import find_extras
from lcpsolve.formats.tables.labels import role
from lcpsolve.formats.tables.table import Table
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.questions import Question
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded

_NONE = "none"
_POSITION = re.compile(r"(row|column)([1-9][0-9]{0,8})")
_SPELLABLE = re.compile(r"\w(?:[^\s,]| (?! )){0,40}")


def without_skipped(tables: list[Table], hints: Hints) -> list[Table]:
    if hints.skip in (None, _NONE):
        return tables
    entries = [entry.strip() for entry in str(hints.skip).split(",")]
    found = [[_lines(table, entry) for entry in entries] for table in tables]
    for entry, *in_tables in zip(entries, *found, strict=True):
        if not any(map(any, in_tables)):
            raise InputError(
                f"--skip: no row or column of payoffs is called {quoted(entry)}; give names, or "
                "positions such as row1 and column3"
            )
    return list(map(_without, tables, found))


def _lines(table: Table, entry: str) -> tuple[set[int], set[int]]:
    """The rows and the columns that have this name, or else the one at this position."""
    rows, columns = (
        {k for k, name in enumerate(names) if folded(name) == folded(entry)}
        for names in (table.row_names, table.column_names)
    )
    if not rows and not columns and (position := _POSITION.fullmatch(entry)):
        axis, index = position[1] == "column", int(position[2]) - 1
        if index < table.shape[axis]:
            (columns if axis else rows).add(index)
    return rows, columns


def _without(table: Table, skipped: list[tuple[set[int], set[int]]]) -> Table:
    rows, columns = (
        sorted(set(range(size)).difference(*lines))
        for size, lines in zip(table.shape, zip(*skipped, strict=True), strict=True)
    )
    if not rows or not columns:
        raise InputError("--skip leaves no payoffs; name fewer rows or columns")
    return table.part(rows, columns)


def with_summary_joined(tables: list[Table], hints: Hints) -> list[Table]:
    """A column that stands apart may be q, or a summary of the table beside it."""
    if len(tables) != 2 or hints.kind == "lcp" or not tables[0].line():
        return tables
    table, beside = tables
    (m, n), width = table.shape, beside.shape[1]
    same_lines = (beside.shape[0], beside.line(), beside.sheet) == (m, table.line(), table.sheet)
    if not same_lines or width >= n or beside.rows or "q" in map(role, beside.column_names):
        return tables
    names = beside.column_names or [beside.caption, *[""] * (width - 1)]
    joined = replace(
        table,
        cells=np.hstack([table.cells, beside.cells]),
        origins=np.hstack([table.origins, beside.origins]),
        columns=(table.column_names + names,) if table.columns else (),
    )
    if not (extras := find_extras(joined)) or n not in extras.columns:
        return tables
    if hints.kind is None and m == n and width == 1:
        cause = "the column that stands apart may be q, or a summary"
        raise Question(cause, [GAME, LCP_KIND], LCP_KIND, presumed=True)
    return [joined]


def ask_about_extras(tables: list[Table], hints: Hints) -> None:
    """Raises a question if lines at the edges seem not to be payoffs."""
    has_q = tables[0].headed_q or (len(tables) == 2 and any(1 in each.shape for each in tables))
    if hints.skip or hints.kind == "lcp" or (has_q and not hints.kind):
        return
    found = [find_extras(table, len(tables) == 1) for table in tables]
    # A summary of one block alone is a coincidence, unless it is why the shapes differ.
    if not all(found) and (len({table.shape for table in tables}) == 1 or not any(found)):
        return
    marked = [(table, extras) for table, extras in zip(tables, found, strict=True) if extras]
    flags = [
        skip_flag((table, e.rows * rows, e.columns * columns) for table, e in marked)
        for rows, columns in ((True, True), (False, True), (True, False))
    ]
    answers: list[ReadingOptions] = [{"skip": flag} for flag in dict.fromkeys(flags) if flag]
    literal: ReadingOptions = {"skip": _NONE}
    names = " and ".join(map(quoted, flags[0].split(",")))
    cause = f"{names} may hold something other than payoffs"
    named = all(extras.has_summary_name for _, extras in marked)
    raise Question(cause, [*answers, literal], literal, presumed=not named)


def skip_flag(lines: Iterable[tuple[Table, Sequence[int], Sequence[int]]]) -> str:
    """`--skip` for these rows and columns: each by name if that is unambiguous, else by place."""
    entries = []
    for table, rows, columns in lines:
        margins = ("column", table.column_names, columns), ("row", table.row_names, rows)
        for axis, names, indices in margins:
            for index in indices:
                name = names[index] if names else ""
                hit_rows, hit_columns = _lines(table, name)
                usable = _SPELLABLE.fullmatch(name) and name.isprintable() and name != _NONE
                exact = hit_rows.issubset(rows) and hit_columns.issubset(columns)
                entries.append(name if usable and exact else f"{axis}{index + 1}")
    return ",".join(dict.fromkeys(entries))
